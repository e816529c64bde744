#include "analysis/datalog/syntax/typical_errors.h"

#include <fmt/core.h>

#include "analysis/datalog/syntax/foreign.h"
#include "analysis/datalog/syntax/keywords.h"
#include "analysis/datalog/syntax/syntax_errors.h"
#include "base/phrases.h"

namespace delprop {
namespace {

using enum TokenKind;
using MaybeError = std::optional<Diagnostic>;

/// Each check looks at token `i` together with the one before it. `i` may be one past the last token.
class TypicalErrorFinder {
 public:
  explicit TypicalErrorFinder(const TokenRun& tokens)
      : tokens_(tokens), directive_(tokens.is(0, Directive)), neck_(tokens.find(Neck)) {}

  MaybeError find(std::size_t end) {
    if (tokens_.is(0, FullStop))
      return replacement_error("This full stop ends nothing.", tokens_[0].span, "");
    if (!directive_ && !tokens_.is(0, Word)) {
      return error(
          0, fmt::format("Unexpected {}: a statement begins with a relation's name, as in `Q(x) :- R(x).`, "
                         "or with a directive such as `.decl`.",
                         shown(0)));
    }
    for (std::size_t i = 1; i < end; ++i) {
      if (tokens_.is(i - 1, Open)) in_arguments_.push_back(tokens_.is(i - 2, Word));
      if (tokens_.is(i - 1, Close) && !in_arguments_.empty()) in_arguments_.pop_back();
      if (MaybeError found = directive_ ? directive_error(i) : clause_error(i)) return found;
    }
    return std::nullopt;
  }

 private:
  std::string shown(std::size_t i) const { return quoted_text(tokens_.text(i)); }
  Diagnostic error(std::size_t i, std::string message) const {
    return syntax_error(std::move(message), tokens_[i].span);
  }
  Span span_with_previous(std::size_t i) const { return {tokens_[i - 1].span.begin, tokens_[i].span.end}; }
  bool at_top() const { return in_arguments_.empty(); }
  bool in_arguments() const { return !at_top() && in_arguments_.back(); }
  bool ends_part(std::size_t i) const {
    return i == tokens_.size() || tokens_.is(i, Comma, Semicolon, Close, FullStop);
  }

  MaybeError clause_error(std::size_t i) const {
    for (const auto check : {&TypicalErrorFinder::missing_neck, &TypicalErrorFinder::foreign_sign,
                             &TypicalErrorFinder::misplaced_sign, &TypicalErrorFinder::missing_operand,
                             &TypicalErrorFinder::missing_arguments, &TypicalErrorFinder::missing_comma,
                             &TypicalErrorFinder::nested_atom}) {
      if (MaybeError found = (this->*check)(i)) return found;
    }
    return std::nullopt;
  }

  MaybeError directive_error(std::size_t i) {
    in_keys_ |= tokens_.text(i) == "choice-domain";
    if (!in_arguments()) return std::nullopt;
    if (tokens_.is(i - 1, Word) && tokens_.is(i - 2, Open, Comma) && !in_keys_) {
      if (tokens_.text(0) == ".decl") return column_error(i);
      if (tokens_.text(0) == ".input") return option_error(i);
    }
    if (tokens_.text(i - 2) == "=" && !ends_part(i) && tokens_.text(i + 1) != "=") {
      return error(i - 1, "Put the option's value in quotes, as in `filename=\"data/r.csv\"`.");
    }
    if (MaybeError found = missing_operand(i)) return found;
    return tokens_.is(i - 2, Open, Comma) ? std::nullopt : missing_comma(i);
  }

  MaybeError column_error(std::size_t i) const {
    const Span name = tokens_[i - 1].span;
    if (tokens_.is(i, Word) && tokens_.is(i + 1, Colon)) {
      return replacement_error("A column's name is one word.", span_with_previous(i),
                               fmt::format("{}_{}", tokens_.text(i - 1), tokens_.text(i)));
    }
    if (tokens_.is(i, Word)) {
      return replacement_error("Expected `:` between a column's name and its type.", name,
                               fmt::format("{}:", tokens_.text(i - 1)));
    }
    if (!tokens_.is(i, Comma, Close)) return std::nullopt;
    return replacement_error(
        "A column has a name and a type, as in `a: symbol`. The types are `symbol`, `number`, `unsigned` and "
        "`float`.",
        name, fmt::format("{}: symbol", tokens_.text(i - 1)));
  }

  MaybeError option_error(std::size_t i) const {
    if (tokens_.is(i, Colon))
      return replacement_error("An option is written `key=value`.", tokens_[i].span, "=");
    if (!tokens_.is(i, Comma, Close)) return std::nullopt;
    return error(i - 1,
                 "`.input` takes options such as `filename=\"r.csv\"`. Columns are named in a `.decl`.");
  }

  MaybeError foreign_sign(std::size_t i) const { return find_foreign_sign(tokens_, i); }

  MaybeError misplaced_sign(std::size_t i) const {
    const std::string_view sign = tokens_.text(i);
    if (in_arguments() && sign == ";") {
      return replacement_error("Arguments have `,` between them.", tokens_[i].span, ",");
    }
    if (in_arguments() && sign == "*" && tokens_.text(i - 2) != "count" && tokens_.is(i - 1, Open, Comma) &&
        ends_part(i + 1)) {
      return neck_ > i ? replacement_error("For all the variables, write `...`.", tokens_[i].span, "...")
                       : replacement_error("For any value, write `_`.", tokens_[i].span, "_");
    }
    if (tokens_.is(i, Comparator) && tokens_.is(i - 2, Comparator) && tokens_.ends_value(i - 1)) {
      return error(i, "Comparisons do not chain. Write two, as in `1 < x, x < 5`.");
    }
    if (at_top() && sign == "-" && tokens_.is(i - 1, Word) && tokens_.starts_call(i + 1) &&
        tokens_[i - 1].span.end + 1 == tokens_[i + 1].span.begin && !is_functor_word(tokens_.text(i + 1))) {
      return replacement_error("A name cannot hold `-`. Use `_`.", tokens_[i].span, "_");
    }
    return std::nullopt;
  }

  MaybeError missing_neck(std::size_t i) const {
    if (neck_ || !at_top() || i == tokens_.size() || tokens_.is(i, FullStop) || !tokens_.is(i - 1, Close)) {
      return std::nullopt;
    }
    if (tokens_.text(i) == "->") return std::nullopt;  // Which side is the head is not sure.
    if (tokens_.is(i, Colon, Comparator, Operator)) {
      const bool two_signs = tokens_.is(i + 1, Colon, Comparator, Operator) && tokens_.text(i + 1) != "!";
      return replacement_error("A rule's head is followed by `:-`.",
                               two_signs ? span_with_previous(i + 1) : tokens_[i].span, ":-");
    }
    if (tokens_.is(i, Comma)) {
      return error(i,
                   "A fact ends with `.`. If these atoms belong to the rule before, remove its full stop.");
    }
    return error(
        i, fmt::format("Expected `:-` to begin a rule's body, or `.` to end a fact, before {}.", shown(i)));
  }

  MaybeError missing_operand(std::size_t i) const {
    const bool wants_more = tokens_.is(i - 1, Comma, Semicolon, Neck, Comparator, Colon) ||
                            (tokens_.is(i - 1, Operator) && tokens_.text(i - 1) != "$" &&
                             !(tokens_.text(i - 3) == "count" && tokens_.is(i - 2, Open))) ||
                            (tokens_.is(i - 1, Open) && tokens_.is(i, Comma));
    if (!wants_more || !(ends_part(i) || tokens_.is(i, Neck))) return std::nullopt;
    const bool separator = tokens_.is(i - 1, Comma, Semicolon, Neck, Open) || tokens_.text(i - 1) == "!";
    std::string_view wanted = !separator       ? "a value"
                              : in_arguments() ? "an argument"
                                               : "an atom such as `R(x)`";
    if (directive_ && tokens_.is(i - 1, Colon)) wanted = "a type";
    if (directive_ && separator) wanted = tokens_.text(0) == ".input" ? "an option" : "a column";
    std::string message = fmt::format("Expected {} after {}.", wanted, shown(i - 1));
    return tokens_.is(i - 1, Comma, Semicolon)
               ? replacement_error(std::move(message), tokens_[i - 1].span, "")
               : error(i - 1, std::move(message));
  }

  MaybeError missing_arguments(std::size_t i) const {
    const std::string_view word = tokens_.text(i - 1);
    const bool begins_literal = i == 1 || tokens_.is(i - 2, Neck, Comma, Semicolon);
    if (at_top() && begins_literal && tokens_.is(i - 1, Number, String) && ends_part(i)) {
      return error(i - 1, "A constant cannot stand alone. Put it in an atom, or compare it with a variable.");
    }
    if (!at_top() || !begins_literal || !tokens_.is(i - 1, Word) || word == "true" || word == "false" ||
        is_aggregator_word(word) || is_operator_word(word) || is_operator_word(tokens_.text(i)) ||
        !(ends_part(i) || tokens_.is(i, Word, Number, String) || tokens_.text(i) == "[")) {
      return std::nullopt;
    }
    for (std::size_t earlier = 1; earlier + 1 < i; ++earlier) {
      if (tokens_.text(earlier) != word || tokens_.starts_call(earlier)) continue;
      return error(i - 1, fmt::format("Expected a comparison such as `=` or `<` after the variable {}.",
                                      shown(i - 1)));
    }
    return error(i - 1,
                 fmt::format("Expected arguments in parentheses after {}, as in `R(x, y)`.", shown(i - 1)));
  }

  MaybeError missing_comma(std::size_t i) const {
    if (!tokens_.ends_value(i - 1) || !tokens_.is(i, Word, Number, String, Ellipsis) ||
        is_operator_word(tokens_.text(i)) || is_operator_word(tokens_.text(i - 1)) ||
        is_aggregator_word(tokens_.text(i - 1)) || tokens_.text(i - 2) == "@@") {
      return std::nullopt;
    }
    const std::uint32_t end = tokens_[i - 1].span.end;
    if (tokens_.is(i - 1, Number) && tokens_.is(i, Word) && tokens_[i].span.begin == end) {
      return replacement_error("A constant that begins with a digit and is not a number needs quotes.",
                               span_with_previous(i), quote(slice(tokens_.source(), span_with_previous(i))));
    }
    const std::string_view advice = directive_ ? ""
                                    : at_top() ? " If the rule ends before it, add a full stop."
                                               : " A constant of several words needs quotes.";
    return syntax_error(fmt::format("Expected `,` before {}.{}", shown(i), advice), tokens_[i].span,
                        {{"Add the missing comma", {{{end, end}, ","}}}});
  }

  MaybeError nested_atom(std::size_t i) const {
    const std::string_view word = tokens_.text(i - 1);
    if (!tokens_.starts_call(i - 1) || !(in_arguments() || tokens_.is(i - 2, Comparator)) ||
        tokens_.is(i - 2, Colon) || tokens_.text(i - 2) == "@" || tokens_.text(i - 2) == "$" ||
        is_functor_word(word) || is_operator_word(word) || (neck_ > i && tokens_.text(i - 2) == "<=")) {
      return std::nullopt;
    }
    return error(i - 1,
                 fmt::format("{} is not a built-in function, and an atom cannot stand inside another or in a "
                             "comparison. Is a `)` or a `,` missing before it?",
                             shown(i - 1)));
  }

  const TokenRun& tokens_;
  bool directive_;
  bool in_keys_ = false;  ///< The search has passed `choice-domain`.
  std::optional<std::size_t> neck_;
  std::vector<bool> in_arguments_;  ///< For each open bracket, whether a name precedes it.
};

}  // namespace

std::optional<Diagnostic> find_typical_error(const TokenRun& tokens, std::size_t end) {
  return TypicalErrorFinder(tokens).find(end);
}

}  // namespace delprop
