// Splits SQL into tokens and statements. PostgreSQL's own scanner cannot serve: it gives up on an unfinished
// text, and knows no other dialect's quotes.
#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/model/schema.h"
#include "base/spelling.h"

namespace delprop::sql {

struct Token {
  enum class Kind { Word, QuotedName, String, Number, Sign, Unclosed };
  Kind kind = Kind::Sign;
  std::string_view text;
  Span span;

  bool is_name() const { return kind == Kind::Word || kind == Kind::QuotedName; }
  /// Whether the token is this sign, or this word in any letter case. Give words in lower case.
  bool is(std::string_view word) const;
  bool is_any(std::initializer_list<std::string_view> words) const;
  /// A name or a plain string without its quotes.
  std::string unquoted() const;
  /// The text without its quotes, or in lower case if it is a word.
  std::string name() const;
  /// The text, with any quoted name in the double quotes that every dialect reads.
  std::string standard_text() const;
  /// 1 if the token opens a bracket of any kind, -1 if it closes one, and else 0.
  int depth_change() const;
};

/// What stands between two semicolons.
struct StatementText {
  std::vector<Token> tokens;
  std::vector<Span> comments;  ///< The comments above the statement, in it, and after it on its last line.
  std::vector<Span> commands;  ///< The lines above the statement that are commands of a client.
  Span reach;                  ///< The text from the previous statement's semicolon to this one's.

  Span span() const { return {tokens.front().span.begin, tokens.back().span.end}; }
};

/// Splits the text into statements, of which there is at least one. Only the last can be without tokens. The
/// tokens point into the text, which must outlive them.
std::vector<StatementText> split_statements(std::string_view text, const Dialect& dialect);

}  // namespace delprop::sql
