// The words and signs of a query file. Every byte but white space is in exactly one token.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "base/diagnostic.h"

namespace delprop {

enum class TokenKind : std::uint8_t {
  Word,       ///< A name (dotted ones and `_` too), or a keyword such as `choice-domain`.
  Number,     ///< Without its sign.
  String,     ///< With its quotes, straight or curly.
  Directive,  ///< `.decl`
  Comment,    ///< Without the line end. Soufflé's annotations count as comments.
  Neck,       ///< `:-`, or an arrow.
  FullStop,
  Ellipsis,
  Comma,      ///< Or `∧`.
  Semicolon,  ///< Or `∨`.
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
  bool unclosed = false;  ///< A string that meets the end of its line, or a comment the end of the text.
};

std::vector<Token> tokenize(std::string_view text);

/// Whether the text can name a relation or a variable.
bool is_name(std::string_view text);
/// The string literal that stands for `value`.
std::string quote(std::string_view value);
/// What a string literal stands for.
std::string unquote(std::string_view literal);

inline std::string_view slice(std::string_view text, Span span) {
  return text.substr(span.begin, span.end - span.begin);
}

}  // namespace delprop
