#include "analysis/datalog/program/misspellings.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "analysis/text/fingerprint.h"
#include "base/spelling.h"

namespace delprop {
namespace {

/// A summary of a name that rules out most other names without an edit distance, since the check runs on
/// every keystroke.
struct NameSummary {
  std::uint64_t digits = 0;   ///< A hash of the digits, which must agree: R1 is not a typo for R2.
  std::uint32_t letters = 0;  ///< A bit for each byte modulo 32, which ignores the case of letters.
  const Definition* definition = nullptr;
};

NameSummary summarise(std::string_view name) {
  NameSummary summary;
  Fingerprint digits;
  for (const unsigned char byte : name) {
    if (byte >= '0' && byte <= '9') digits.add(byte);
    summary.letters |= 1U << (byte % 32U);
  }
  summary.digits = digits.value();
  return summary;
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
  std::vector<NameSummary> known;
  for (const Definition& definition : catalog.definitions()) {
    if (definition.in_component) continue;
    known.push_back(summarise(definition.name));
    known.back().definition = &definition;
  }
  std::ranges::stable_sort(known, {}, &NameSummary::digits);
  constexpr int kMaxLettersApart = 4;
  std::size_t comparisons_left = 5'000'000;  // Keeps a generated file of many thousand names linear.
  for (const Statement& statement : statements) {
    if (statement.depth > 0 || statement.clause() == nullptr) continue;
    for (const AtomSyntax& atom : statement.clause()->atoms) {
      const NameSummary typed = summarise(atom.relation.text);
      const auto candidates = std::ranges::equal_range(known, typed.digits, {}, &NameSummary::digits);
      if (candidates.empty() || candidates.size() > comparisons_left ||
          catalog.find(atom.relation.text) != nullptr)
        continue;
      comparisons_left -= candidates.size();
      std::vector<std::string_view> close;
      for (const NameSummary& candidate : candidates) {
        const Definition& other = *candidate.definition;
        if (std::popcount(candidate.letters ^ typed.letters) <= kMaxLettersApart &&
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
