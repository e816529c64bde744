#include "analysis/syntax/slips.h"

#include <fmt/core.h>

#include "analysis/syntax/keywords.h"
#include "analysis/text/phrases.h"
#include "analysis/text/spelling.h"

namespace delprop {
namespace {

using enum TokenKind;
using Slip = std::optional<Diagnostic>;

/// Looks at each token together with the one before it.
class SlipFinder {
 public:
  explicit SlipFinder(const TokenRun& tokens)
      : tokens_(tokens), directive_(tokens.is(0, Directive)), neck_(tokens.find(Neck)) {}

  Slip find(std::size_t end) {
    if (!directive_ && !tokens_.is(0, Word)) {
      return error(
          0, fmt::format("Unexpected {}: a statement begins with a relation's name, as in `Q(x) :- R(x).`, "
                         "or with a directive such as `.decl`.",
                         shown(0)));
    }
    for (std::size_t i = 1; i < end; ++i) {
      if (tokens_.is(i - 1, Open)) in_arguments_.push_back(tokens_.is(i - 2, Word));
      if (tokens_.is(i - 1, Close) && !in_arguments_.empty()) in_arguments_.pop_back();
      if (Slip slip = directive_ ? directive_slip(i) : clause_slip(i)) return slip;
    }
    return std::nullopt;
  }

 private:
  std::string shown(std::size_t i) const { return quoted_text(tokens_.text(i)); }
  Diagnostic error(std::size_t i, std::string message) const {
    return syntax_error(std::move(message), tokens_[i].span);
  }
  static Diagnostic replace(Span span, std::string message, const std::string& replacement) {
    const std::string title = replacement.empty() ? "Remove it" : "Write " + quoted_text(replacement);
    return syntax_error(std::move(message), span, {{title, {{span, replacement}}}});
  }
  Span both(std::size_t i) const { return {tokens_[i - 1].span.begin, tokens_[i].span.end}; }
  bool at_top() const { return in_arguments_.empty(); }
  bool in_arguments() const { return !at_top() && in_arguments_.back(); }
  bool ends_part(std::size_t i) const {
    return i == tokens_.size() || tokens_.is(i, Comma, Semicolon, Close, FullStop);
  }

  Slip clause_slip(std::size_t i) const {
    for (const auto check :
         {&SlipFinder::foreign_sign, &SlipFinder::missing_neck, &SlipFinder::missing_operand,
          &SlipFinder::missing_arguments, &SlipFinder::missing_comma, &SlipFinder::nested_atom}) {
      if (Slip slip = (this->*check)(i)) return slip;
    }
    return std::nullopt;
  }

  Slip directive_slip(std::size_t i) const {
    const bool declaration =
        tokens_.text(0) == ".decl" && in_arguments() && tokens_.text(i - 2) != "choice-domain";
    if (declaration && tokens_.is(i - 1, Word) && tokens_.is(i - 2, Open, Comma) &&
        tokens_.is(i, Comma, Close)) {
      return replace(
          tokens_[i - 1].span,
          fmt::format("The column {} needs a type: `symbol`, `number`, `unsigned` or `float`.", shown(i - 1)),
          fmt::format("{}: symbol", tokens_.text(i - 1)));
    }
    if (!in_arguments()) return std::nullopt;
    if (tokens_.text(i - 2) == "=" && !ends_part(i) && tokens_.text(i + 1) != "=") {
      return error(i - 1, "Put the option's value in quotes, as in `filename=\"data/r.csv\"`.");
    }
    if (Slip slip = missing_operand(i)) return slip;
    return tokens_.is(i - 2, Open, Comma) ? std::nullopt : missing_comma(i);
  }

  Slip foreign_sign(std::size_t i) const {
    const std::string pair = fmt::format("{}{}", tokens_.text(i - 1), tokens_.text(i));
    if (pair == "==") return replace(both(i), "Equality is written `=`.", "=");
    if (pair == "<>") return replace(both(i), "Inequality is written `!=`.", "!=");
    if (tokens_.is(i - 1, Colon) && (pair == ":=" || pair == ":-"))
      return replace(both(i), "A rule's head is followed by `:-`.", ":-");
    if (tokens_.is(i - 1, Word) && folded(tokens_.text(i - 1)) == "not" && tokens_.starts_call(i)) {
      return replace(tokens_[i - 1].span, "Negation is written `!`.", "!");
    }
    const std::string word = tokens_.is(i, Word) && tokens_.ends_value(i - 1) ? folded(tokens_.text(i)) : "";
    if (word == "and") return replace(tokens_[i].span, "Conjunction is written `,`.", ",");
    if (word == "or") return replace(tokens_[i].span, "Disjunction is written `;`.", ";");
    return std::nullopt;
  }

  Slip missing_neck(std::size_t i) const {
    if (neck_ || !at_top() || i == tokens_.size() || tokens_.is(i, FullStop) || !tokens_.is(i - 1, Close)) {
      return std::nullopt;
    }
    if (tokens_.is(i, Colon, Comparator, Operator)) {
      const bool two_signs = tokens_.is(i + 1, Comparator, Operator) && tokens_.text(i + 1) != "!";
      return replace(two_signs ? both(i + 1) : tokens_[i].span, "A rule's head is followed by `:-`.", ":-");
    }
    return error(
        i, fmt::format("Expected `:-` to begin a rule's body, or `.` to end a fact, before {}.", shown(i)));
  }

  Slip missing_operand(std::size_t i) const {
    const bool wants_more = tokens_.is(i - 1, Comma, Semicolon, Neck, Comparator, Colon) ||
                            (tokens_.is(i - 1, Operator) && tokens_.text(i - 1) != "$") ||
                            (tokens_.is(i - 1, Open) && tokens_.is(i, Comma));
    if (!wants_more || !(ends_part(i) || tokens_.is(i, Neck))) return std::nullopt;
    const bool separator = tokens_.is(i - 1, Comma, Semicolon, Neck, Open);
    std::string_view wanted = !separator       ? "a value"
                              : in_arguments() ? "an argument"
                                               : "an atom such as `R(x)`";
    if (directive_ && tokens_.is(i - 1, Colon)) wanted = "a type";
    std::string message = fmt::format("Expected {} after {}.", wanted, shown(i - 1));
    return tokens_.is(i - 1, Comma, Semicolon) ? replace(tokens_[i - 1].span, std::move(message), "")
                                               : error(i - 1, std::move(message));
  }

  Slip missing_arguments(std::size_t i) const {
    const std::string_view word = tokens_.text(i - 1);
    const bool begins_literal = i == 1 || tokens_.is(i - 2, Neck, Comma, Semicolon);
    if (at_top() && begins_literal && tokens_.is(i - 1, Number, String) && ends_part(i)) {
      return error(i - 1, "A constant cannot stand alone. Put it in an atom, or compare it with a variable.");
    }
    if (!at_top() || !begins_literal || !tokens_.is(i - 1, Word) || word == "true" || word == "false" ||
        is_aggregator_word(word) || is_operator_word(word) || is_operator_word(tokens_.text(i)) ||
        !(ends_part(i) || tokens_.is(i, Word, Number, String))) {
      return std::nullopt;
    }
    return error(i - 1,
                 fmt::format("Expected arguments in parentheses after {}, as in `R(x, y)`.", shown(i - 1)));
  }

  Slip missing_comma(std::size_t i) const {
    if (!tokens_.ends_value(i - 1) || !tokens_.is(i, Word, Number, String, Ellipsis) ||
        is_operator_word(tokens_.text(i)) || is_operator_word(tokens_.text(i - 1)) ||
        is_aggregator_word(tokens_.text(i - 1)) || tokens_.text(i - 2) == "@@") {
      return std::nullopt;
    }
    const std::uint32_t end = tokens_[i - 1].span.end;
    if (tokens_.is(i - 1, Number) && tokens_.is(i, Word) && tokens_[i].span.begin == end) {
      return replace(both(i), "A constant that begins with a digit and is not a number needs quotes.",
                     quote(slice(tokens_.source(), both(i))));
    }
    const std::string_view cure = !neck_ && !directive_ ? " A constant of several words needs quotes."
                                  : at_top()            ? " If the rule ends before it, add a full stop."
                                                        : "";
    return syntax_error(fmt::format("Expected `,` before {}.{}", shown(i), cure), tokens_[i].span,
                        {{"Add the missing comma", {{{end, end}, ","}}}});
  }

  Slip nested_atom(std::size_t i) const {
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
  std::optional<std::size_t> neck_;
  std::vector<bool> in_arguments_;  ///< For each open bracket, whether a name precedes it.
};

}  // namespace

std::optional<Diagnostic> find_slip(const TokenRun& tokens, std::size_t end) {
  return SlipFinder(tokens).find(end);
}

Diagnostic syntax_error(std::string message, Span span, std::vector<Fix> fixes) {
  return {.code = "syntax", .message = std::move(message), .span = span, .fixes = std::move(fixes)};
}

}  // namespace delprop
