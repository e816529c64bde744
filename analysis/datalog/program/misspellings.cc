#include "analysis/datalog/program/misspellings.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "analysis/text/fingerprint.h"
#include "base/spelling.h"

namespace delprop {
namespace {

/// Enough of a name to rule out most others at a glance, since this runs on every keystroke.
struct Outline {
  std::uint64_t digits = 0;  ///< R1 and R2 are different relations, not a typo.
  std::uint32_t letters = 0;
  const Definition* definition = nullptr;
};

Outline outline_of(std::string_view name) {
  Outline outline;
  Fingerprint digits;
  for (const unsigned char byte : name) {
    if (byte >= '0' && byte <= '9') digits.add(byte);
    outline.letters |= 1U << (byte % 32U);
  }
  outline.digits = digits.value();
  return outline;
}

Diagnostic misspelt(const Name& typed, std::string_view meant) {
  return {.severity = Severity::Warning,
          .code = "unknown-relation",
          .message = fmt::format(
              "{0} has no `.decl`, `.input`, facts or rules. Did you mean {1}? If not, add `.input {0}`.",
              typed.text, meant),
          .span = typed.span,
          .fixes = {{fmt::format("Change to {}", meant), {{typed.span, std::string(meant)}}}}};
}

}  // namespace

void check_spelling(const Catalog& catalog, const std::vector<Statement>& statements,
                    std::vector<Diagnostic>& diagnostics) {
  std::vector<Outline> known;
  for (const Definition& definition : catalog.definitions()) {
    if (!definition.in_component) known.emplace_back(outline_of(definition.name)).definition = &definition;
  }
  std::ranges::stable_sort(known, {}, &Outline::digits);
  constexpr int kMostLettersApart = 4;
  std::size_t comparisons_left = 5'000'000;  // Keeps a generated file of many thousand names linear.
  for (const Statement& statement : statements) {
    if (statement.depth > 0 || statement.clause() == nullptr) continue;
    for (const AtomSyntax& atom : statement.clause()->atoms) {
      const Outline typed = outline_of(atom.relation.text);
      const auto candidates = std::ranges::equal_range(known, typed.digits, {}, &Outline::digits);
      if (candidates.empty() || candidates.size() > comparisons_left ||
          catalog.find(atom.relation.text) != nullptr)
        continue;
      comparisons_left -= candidates.size();
      std::vector<std::string_view> close;
      for (const Outline& candidate : candidates) {
        const Definition& other = *candidate.definition;
        if (std::popcount(candidate.letters ^ typed.letters) <= kMostLettersApart &&
            is_near(atom.relation.text, other.name) &&
            other.name != statement.clause()->heads.front().relation.text) {
          close.push_back(other.name);
        }
      }
      if (const auto meant = nearest(atom.relation.text, close))
        diagnostics.push_back(misspelt(atom.relation, *meant));
    }
  }
}

}  // namespace delprop
