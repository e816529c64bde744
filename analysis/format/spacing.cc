#include "analysis/format/spacing.h"

#include <cassert>

#include "analysis/datalog/syntax/keywords.h"

namespace delprop {
namespace {

using enum TokenKind;

/// Whether token `i` may be either a name or a keyword that takes an operand, such as `min` or `bnot`.
bool is_ambiguous_word(const TokenRun& tokens, std::size_t i) {
  return tokens.is(i, Word) && (is_operator_word(tokens.text(i)) || is_aggregator_word(tokens.text(i)));
}

/// Whether the sign may be part of an unquoted date such as `2020-01-31`, which spaces would make harder to
/// quote.
bool may_be_in_date(const TokenRun& tokens, std::size_t sign) {
  return tokens.is(sign - 1, Number) && tokens.is(sign + 1, Number) &&
         (tokens.text(sign) == "-" || tokens.text(sign) == "/");
}

/// Whether the word before a colon names a column. In `count : R(x)` and `count : { ... }` it is an
/// aggregate.
bool names_a_column(const TokenRun& tokens, std::size_t i) {
  return tokens.is(i, Word, String) && tokens.is(i - 1, Open, Comma) && !tokens.starts_call(i + 2) &&
         tokens.text(i + 2) != "{";
}

/// Whether a space goes before token `i` of a directive. Empty where the general rules decide.
std::optional<bool> space_in_directive(const TokenRun& tokens, std::size_t i, StatementKind kind) {
  const std::string_view before = tokens.text(i - 1);
  const std::string_view text = tokens.text(i);
  if (before == "choice-domain") return true;
  if (tokens.is(i, Colon)) return kind == StatementKind::ComponentBegin;
  if (before == "<" || text == "<" || text == ">") return false;
  if ((kind == StatementKind::Input || kind == StatementKind::Output) && (before == "=" || text == "="))
    return false;
  return std::nullopt;
}

}  // namespace

bool takes_space(const TokenRun& tokens, std::size_t i, StatementKind kind) {
  assert(0 < i && i < tokens.size());
  const std::string_view before = tokens.text(i - 1);
  const std::string_view text = tokens.text(i);
  const bool as_written = tokens[i - 1].span.end < tokens[i].span.begin;
  if (tokens.is(i, Comma, Semicolon)) return text.size() > 1;  // `∧` and `∨` stand apart.
  if (tokens.is(i, FullStop)) return false;
  if (tokens.is(i, Close)) return text == "}" && before != "{";
  if (tokens.is(i - 1, Open)) return before == "{";
  if (tokens.is(0, Directive)) {
    if (const auto space = space_in_directive(tokens, i, kind)) return *space;
  }
  if (tokens.is(i, Colon) && names_a_column(tokens, i - 1)) return false;
  if (may_be_in_date(tokens, i) || may_be_in_date(tokens, i - 1)) return as_written;
  if (tokens.starts_call(i - 1)) return is_ambiguous_word(tokens, i - 1) && as_written;
  if (before == "!" || before == "¬" || before == "@" || before == "@@") return false;
  if (before == "$") return !tokens.is(i, Word) || as_written;
  if (before == "-" || before == "−" || before == "+") {
    return is_ambiguous_word(tokens, i - 2) ? as_written : tokens.ends_value(i - 2);
  }
  return true;
}

}  // namespace delprop
