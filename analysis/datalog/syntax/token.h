// The scanner, which cuts a Datalog file into tokens. Every byte but white space is in exactly one token.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/diagnostic.h"

namespace delprop {

enum class TokenKind : std::uint8_t {
  Word,       ///< A name (dotted ones and `_` too), or a keyword such as `choice-domain`.
  Number,     ///< A number, without its sign.
  String,     ///< A string, with its straight or curly quotes.
  Directive,  ///< A word such as `.decl`, with its dot.
  Comment,    ///< A comment, without the line end. Soufflé's annotations count as comments.
  Neck,       ///< The `:-` between a rule's head and body, or an arrow in its place.
  FullStop,
  Ellipsis,
  Comma,      ///< `,` or `∧`.
  Semicolon,  ///< `;` or `∨`.
  Colon,
  Comparator,
  Operator,  ///< Any other sign of the language: `!`, `+`, `<:`, `|`, `@`, `$`.
  Open,      ///< `(`, `[` or `{`.
  Close,
  Stray,  ///< A character that the language has no use for.
};

struct Token {
  Span span;
  TokenKind kind = TokenKind::Stray;
  bool starts_line = false;
  /// The token is a string that runs to the end of its line, or a comment that runs to the end of the text,
  /// without being closed.
  bool unclosed = false;
};

std::vector<Token> tokenize(std::string_view text);
/// The part of `tokens`, which are in order, that starts inside `span`.
std::span<const Token> tokens_starting_in(std::span<const Token> tokens, Span span);

/// Whether the text can name a relation or a variable.
bool is_name(std::string_view text);
/// The string literal that stands for `value`.
std::string quote(std::string_view value);
/// The value of a string literal, without its quotes and escapes.
std::string unquote(std::string_view literal);

inline std::string_view slice(std::string_view text, Span span) {
  return text.substr(span.begin, span.end - span.begin);
}

}  // namespace delprop
