// SQL's tokens. PostgreSQL's scanner gives up on an unfinished text, and knows no other dialect's quotes.
#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/model/schema.h"

namespace delprop::sql {

struct Token {
  enum class Kind { Word, QuotedName, String, Number, Sign, Unclosed };
  Kind kind = Kind::Sign;
  std::string_view text;
  Span span;

  bool is_name() const { return kind == Kind::Word || kind == Kind::QuotedName; }
  /// Whether it is this sign, or this word in any letter case. Give words in lower case.
  bool is(std::string_view word) const;
  bool is_any(std::initializer_list<std::string_view> words) const;
  /// A name or a plain string without its quotes.
  std::string unquoted() const;
  /// The text without its quotes, or in lower case if it is a word.
  std::string name() const;
};

/// What stands between two semicolons.
struct StatementText {
  std::vector<Token> tokens;
  std::vector<Span> comments;  ///< Above it, in it, and after it on its last line.
  Span reach;                  ///< From the semicolon before it to its own.

  Span span() const { return {tokens.front().span.begin, tokens.back().span.end}; }
};

/// Only the last one can be without tokens. The tokens point into the text, which must outlive them.
std::vector<StatementText> split_statements(std::string_view text, const Dialect& dialect);

/// Whether the word is among these, which have a blank on either side of each.
bool is_listed(std::string_view word, std::string_view words);

}  // namespace delprop::sql
