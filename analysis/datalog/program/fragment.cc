#include "analysis/datalog/program/fragment.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <string>
#include <unordered_set>
#include <utility>

#include "analysis/datalog/program/stored_checks.h"
#include "base/phrases.h"

namespace delprop {
namespace {

constexpr std::size_t kManyUndefinedRelations = 5;
constexpr int kMinMacroCapitals = 3;

const Statement* statement_at(const Syntax& syntax, Span span) {
  const auto end_of = [](const Statement& statement) { return statement.span.end; };
  const auto found = std::ranges::upper_bound(syntax.statements(), span.begin, {}, end_of);
  return found != syntax.statements().end() && found->span.begin <= span.begin ? &*found : nullptr;
}

bool is_spelt_like_a_macro(std::string_view word) {
  const auto is_capital = [](char byte) { return byte >= 'A' && byte <= 'Z'; };
  return word.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_") == std::string_view::npos &&
         std::ranges::count_if(word, is_capital) >= kMinMacroCapitals;
}

/// A word of the statement that may be a macro, and so explain the fault.
std::optional<Span> suspected_macro(std::string_view text, const Syntax& syntax, const Statement& statement,
                                    const Diagnostic& fault) {
  std::optional<Span> suspect;
  for (const Token& token : tokens_starting_in(syntax.tokens(), statement.span)) {
    if (token.kind != TokenKind::Word) continue;
    const std::string_view word = slice(text, token.span);
    if (syntax.preprocessing().find_macro(word) != nullptr) return token.span;
    const bool at_fault = token.span == fault.span;
    const bool is_called = at_fault && fault.code == "syntax" && text.substr(token.span.end).starts_with('(');
    if ((is_called || is_spelt_like_a_macro(word)) && (!suspect || at_fault)) suspect = token.span;
  }
  return suspect;
}

/// Whether the file has Soufflé's constructs and uses many relations that it does not define. Soufflé wants
/// every relation declared, so other files must declare them.
bool uses_foreign_relations(const Syntax& syntax, const Catalog& catalog) {
  const auto is_souffle = [](const Statement& statement) {
    return statement.kind == StatementKind::Output || statement.kind == StatementKind::Instance ||
           (statement.kind == StatementKind::Other && !statement.broken) ||
           std::ranges::any_of(statement.mentions,
                               [](const Mention& name) { return name.text.starts_with('?'); });
  };
  if (std::ranges::none_of(syntax.statements(), is_souffle)) return false;
  std::unordered_set<std::string_view> undefined;
  for (const Statement& statement : syntax.statements()) {
    for (const Mention& mention : statement.mentions) {
      if (mention.role == Role::Relation && catalog.find(mention.text) == nullptr)
        undefined.insert(mention.text);
    }
  }
  return undefined.size() >= kManyUndefinedRelations;
}

class CaveatFinder {
 public:
  CaveatFinder(std::string_view text, const Syntax& syntax, const Catalog& catalog)
      : text_(text), syntax_(syntax), catalog_(catalog) {}

  std::vector<Diagnostic> find(const std::vector<const Statement*>& statements) && {
    if (const std::vector<Span>& includes = syntax_.preprocessing().includes(); !includes.empty()) {
      warn("preprocessor", includes.front(),
           "Other files are not included, so any facts, rules and macros that they hold are left out. "
           "Copy them in, or run `cpp -P` on the file first.");
    }
    for (const Statement* statement : statements) {
      check_preprocessing(*statement);
      if (statement->declaration() != nullptr) check_types(*statement->declaration());
    }
    return std::move(caveats_);
  }

 private:
  void warn(std::string code, Span span, std::string message) {
    if (!said_.insert(message).second || caveats_.size() == kMaxCaveats) return;
    caveats_.push_back({Severity::Warning, std::move(code), std::move(message), span});
  }

  void check_preprocessing(const Statement& statement) {
    const Preprocessing& preprocessing = syntax_.preprocessing();
    if (!preprocessing.is_used()) return;
    if (const std::optional<Span> condition = preprocessing.condition_on(statement.span)) {
      warn("preprocessor", *condition,
           fmt::format("{} is not evaluated, so all its branches are read. Run `cpp -P` on the file first.",
                       quoted_text(slice(text_, *condition))));
    }
    for (const Token& token : tokens_starting_in(syntax_.tokens(), statement.span)) {
      const std::string_view word = slice(text_, token.span);
      if (word == "nil" && statement.kind == StatementKind::Rule) {
        warn("record", token.span,
             "`nil` is read as a variable, since this file defines no record type. If it is one, rename it.");
      }
      if (token.kind != TokenKind::Word || preprocessing.find_macro(word) == nullptr) continue;
      warn("preprocessor", token.span,
           fmt::format(
               "The `#define` of {} is not expanded, so it is read as an ordinary name. Write its value, "
               "or run `cpp -P` on the file first.",
               word));
    }
  }

  void check_types(const Declaration& declaration) {
    for (const auto& [name, type] : declaration.columns) {
      if (!catalog_.types().find(type.text)) {
        Diagnostic unknown = unknown_type(type);
        if (unknown.severity != Severity::Warning || syntax_.preprocessing().is_used())
          warn(std::move(unknown.code), type.span, std::move(unknown.message));
      } else if (catalog_.types().is_record(type.text)) {
        warn("record", type.span,
             fmt::format(
                 "Values of the record or sum type {} compare as text, so `[1,2]` differs from `[1, 2]`. "
                 "Spell them alike in all the data, and declare the column as `symbol`.",
                 type.text));
      }
    }
  }

  static constexpr std::size_t kMaxCaveats = 20;
  std::string_view text_;
  const Syntax& syntax_;
  const Catalog& catalog_;
  std::set<std::string> said_;
  std::vector<Diagnostic> caveats_;
};

}  // namespace

bool is_fragment(const Syntax& syntax, const Catalog& catalog) {
  return syntax.preprocessing().is_used() || catalog.types().has_foreign_types() ||
         uses_foreign_relations(syntax, catalog);
}

void soften_diagnostics(std::string_view text, const Syntax& syntax, std::vector<Diagnostic>& diagnostics) {
  const Preprocessing& preprocessing = syntax.preprocessing();
  std::set<std::string> said;
  std::vector<Diagnostic> kept;
  for (Diagnostic& each : diagnostics) {
    const Statement* statement = statement_at(syntax, each.span);
    const bool is_fault = each.severity <= Severity::Warning && each.code != "limit" &&
                          each.code != verdict_name(Verdict::NpHard) && statement != nullptr;
    const auto in_a_branch = [&](Span span) { return preprocessing.condition_on(span).has_value(); };
    if (!is_fault) {
      kept.push_back(std::move(each));
    } else if (const std::optional<Span> macro = suspected_macro(text, syntax, *statement, each)) {
      std::string message = fmt::format(
          "{} seems to be a macro, and the C preprocessor is not run, so a statement that uses it may be "
          "misread. Run `cpp -P` on the file first.",
          slice(text, *macro));
      if (said.insert(message).second)
        kept.push_back({Severity::Hint, "preprocessor", std::move(message), *macro});
    } else {
      const bool may_be_right = each.code == "unknown-relation" || slice(text, each.span) == "nil" ||
                                (each.code == "unknown-type" && preprocessing.is_used()) ||
                                in_a_branch(statement->span) ||
                                std::ranges::any_of(each.related, in_a_branch, &RelatedPlace::span);
      if (may_be_right) each.severity = Severity::Hint;
      kept.push_back(std::move(each));
    }
  }
  diagnostics = std::move(kept);
  std::ranges::stable_sort(diagnostics, {}, [](const Diagnostic& each) { return each.span.begin; });
}

std::vector<Diagnostic> find_caveats(std::string_view text, const Syntax& syntax, const Catalog& catalog,
                                     const std::vector<const Statement*>& statements) {
  return CaveatFinder(text, syntax, catalog).find(statements);
}

}  // namespace delprop
