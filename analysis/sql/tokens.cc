#include "analysis/sql/tokens.h"

#include <algorithm>
#include <ranges>

#include "base/spelling.h"

namespace delprop::sql {
namespace {

constexpr std::size_t kNowhere = std::string_view::npos;

bool is_digit(char byte) {
  return byte >= '0' && byte <= '9';
}

bool starts_word(char byte) {
  return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') || byte == '_' || (byte & 0x80) != 0;
}

bool is_among(char byte, std::string_view bytes) {
  return bytes.find(byte) != kNowhere;
}

/// Each `..._end` function takes the offset at which something starts, and returns the offset just past it,
/// or kNowhere if it is never closed.
class Scanner {
 public:
  Scanner(std::string_view text, const Dialect& dialect)
      : text_(text),
        dialect_(dialect),
        comment_ends_(text.find('\n') == kNowhere ? "\r" : dialect.comment_ends) {}

  std::vector<StatementText> split() {
    std::vector<StatementText> statements(1);
    bool on_last_line = false;  // Whether the scanner is still on the last line of the statement before.
    for (std::uint32_t at = text_.starts_with("\xEF\xBB\xBF") ? 3 : 0; at < text_.size();) {
      if (is_among(text_[at], " \t\r\n\f\v")) {
        on_last_line &= !is_among(text_[at], "\r\n");
        ++at;
        continue;
      }
      const std::size_t comment = comment_end(at);
      const std::size_t command = command_end(at, statements.back().tokens.empty());
      auto [kind, end] = comment == at && command == at
                             ? scan(at, statements.back().tokens)
                             : std::pair(Token::Kind::Sign, std::max(comment, command));
      if (end == kNowhere) kind = Token::Kind::Unclosed;
      Span span{at, static_cast<std::uint32_t>(std::min(end, text_.size()))};
      // psql's `\g` and its kin send the statement, as a semicolon does.
      const bool ends_statement = command == at ? text_[at] == ';' && open_blocks_ == 0 : has(at, "\\g");
      if (comment != at && end != kNowhere) {
        statements[statements.size() - (on_last_line ? 2 : 1)].comments.push_back(span);
      } else if (!ends_statement && command == at) {
        statements.back().tokens.push_back({kind, text_.substr(at, span.end - at), span});
        count_blocks(statements.back().tokens);
        on_last_line = false;
      } else if (!ends_statement) {
        statements.back().commands.push_back(span);
      } else if (!statements.back().tokens.empty()) {
        statements.back().reach.end = at;
        span.end = data_end(span.end, statements.back().tokens);
        statements.push_back({.reach = {span.end, span.end}});
        on_last_line = true;
      }
      at = span.end;
    }
    statements.back().reach.end = text_.size();
    return statements;
  }

 private:
  char byte(std::size_t at) const { return at < text_.size() ? text_[at] : '\0'; }
  bool has(std::size_t at, std::string_view part) const { return text_.substr(at).starts_with(part); }

  /// The end of the line if a client's own command starts at this place, and else the place itself. psql's
  /// start with a backslash, and those of the SQLite and DuckDB shells with a dot, between two statements.
  std::size_t command_end(std::size_t at, bool is_between_statements) const {
    const bool is_command = (text_[at] == '\\' && (starts_word(byte(at + 1)) || byte(at + 1) == '!')) ||
                            (text_[at] == '.' && starts_word(byte(at + 1)) && is_between_statements);
    return is_command ? std::min(text_.find_first_of("\r\n", at), text_.size()) : at;
  }

  /// The end of the rows that follow a `COPY ... FROM stdin` up to a line `\.`, or else `at` itself.
  std::size_t data_end(std::size_t at, const std::vector<Token>& statement) const {
    const bool has_data = statement.front().is("copy") &&
                          std::ranges::any_of(statement, [](const Token& each) { return each.is("stdin"); });
    return has_data ? std::min(end_after("\n\\.", at), text_.size()) : at;
  }

  /// Updates `open_blocks_` for the last token. The body of a trigger or a function has semicolons of its
  /// own, between BEGIN and END.
  void count_blocks(const std::vector<Token>& tokens) {
    if (!tokens.front().is("create")) return;
    const Token& last = tokens.back();
    const auto is_routine = [](const Token& each) {
      return each.is_any({"trigger", "function", "procedure"});
    };
    if (last.is("begin") && std::ranges::any_of(tokens | std::views::take(5), is_routine)) ++open_blocks_;
    if (open_blocks_ > 0)
      open_blocks_ += static_cast<int>(last.is("case")) - static_cast<int>(last.is("end"));
  }

  /// The end of the comment that starts at `at`, or `at` itself if none starts there.
  std::size_t comment_end(std::size_t at) const {
    if (has(at, "--")) return std::min(text_.find_first_of(comment_ends_, at), text_.size());
    if (!has(at, "/*")) return at;
    for (std::size_t depth = 1, i = at + 2; i < text_.size(); ++i) {
      if (has(i, "*/")) {
        if (--depth == 0) return i + 2;
        ++i;
      } else if (dialect_.has_postgres_tokens && has(i, "/*")) {
        ++depth;
        ++i;
      }
    }
    return kNowhere;
  }

  std::size_t quoted_end(std::size_t at, bool backslashes = false) const {
    for (std::size_t i = at + 1; i < text_.size(); ++i) {
      if (text_[i] == text_[at] && byte(i + 1) != text_[at]) {
        // PostgreSQL continues a string on a later line.
        const std::size_t next = text_.find_first_not_of(" \t\r\n", i + 1);
        if (!dialect_.has_postgres_tokens || text_[at] != '\'' || byte(next) != '\'' ||
            text_.substr(i, next - i).find('\n') == kNowhere)
          return i + 1;
        i = next;
      } else if (text_[i] == text_[at] || (backslashes && text_[i] == '\\')) {
        ++i;
      }
    }
    return kNowhere;
  }

  std::size_t word_end(std::size_t at, bool dollars) const {
    while (starts_word(byte(at)) || is_digit(byte(at)) || (dollars && byte(at) == '$')) ++at;
    return at;
  }

  std::size_t number_end(std::size_t at) const {
    at = word_end(at, false);
    if (byte(at) == '.') at = word_end(at + 1, false);
    const bool signed_exponent =
        is_among(byte(at - 1), "eE") && is_among(byte(at), "+-") && is_digit(byte(at + 1));
    return signed_exponent ? word_end(at + 1, false) : at;
  }

  std::size_t sign_end(std::size_t at) const {
    if (!dialect_.has_postgres_tokens || !is_among(text_[at], "+-*/<>=~!@#%^&|?")) {
      for (const std::string_view sign :
           {"->>", "->", "<=", ">=", "<>", "!=", "==", "||", "<<", ">>", "::", "=>", ":="}) {
        if (has(at, sign)) return at + sign.size();
      }
      return at + 1;
    }
    // PostgreSQL takes the longest run of symbols, up to the length of a name, but `<-` is two signs.
    constexpr std::size_t kMaxNameBytes = 63;
    std::size_t end = at + 1;
    while (end < at + kMaxNameBytes && is_among(byte(end), "+-*/<>=~!@#%^&|?") && !has(end, "--") &&
           !has(end, "/*"))
      ++end;
    if (text_.substr(at, end - at).find_first_of("~!@#%^&|?") != kNowhere) return end;
    while (end > at + 1 && is_among(text_[end - 1], "+-")) --end;
    return end;
  }

  /// Whether the `[` at `at` opens a quoted name. Outside SQLite it may also open a subscript or a list.
  bool opens_name(std::size_t at, const std::vector<Token>& before_it) const {
    if (!dialect_.has_subscripts) return true;
    if (dialect_.has_list_literals) {
      // Names in brackets are still taken where no list can stand, or if they are several words.
      const std::size_t close =
          text_.find_first_not_of("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ ", at + 1);
      const std::string_view inside = text_.substr(at + 1, close - at - 1);
      const bool is_phrase = byte(close) == ']' && std::ranges::count(inside, ' ') == 1 &&
                             !inside.ends_with(' ') && !folded(inside).starts_with("not ");
      if (!is_phrase && (before_it.empty() || !before_it.back().is_any({"from", "join", "as", "."})))
        return false;
    }
    const std::size_t end = at == 0 ? kNowhere : text_.find_last_not_of(" \t", at - 1);
    if (end != kNowhere && end >= 4 && folded(text_.substr(end - 4, 5)) == "array") return false;
    const char before = at == 0 ? ' ' : text_[at - 1];
    return starts_word(byte(at + 1)) && !starts_word(before) && !is_digit(before) &&
           !is_among(before, ")]\"");
  }

  std::size_t end_after(std::string_view mark, std::size_t from) const {
    const std::size_t found = text_.find(mark, from);
    return found == kNowhere ? kNowhere : found + mark.size();
  }

  /// The kind and the end of the token that starts at `at`. `before` has the statement's earlier tokens.
  std::pair<Token::Kind, std::size_t> scan(std::size_t at, const std::vector<Token>& before) const {
    using enum Token::Kind;
    const char first = text_[at];
    if (first == '\'') return {String, quoted_end(at)};
    if (first == '"' || first == '`') return {QuotedName, quoted_end(at)};
    if (first == '[' && opens_name(at, before)) return {QuotedName, end_after("]", at)};
    if (byte(at + 1) == '\'' && is_among(first, dialect_.has_postgres_tokens ? "xXbBeE" : "xX"))
      return {String, quoted_end(at + 1, is_among(first, "eE"))};
    if (dialect_.has_unicode_strings && is_among(first, "uU") && has(at + 1, "&'"))
      return {String, quoted_end(at + 2)};
    if (starts_word(first)) return {Word, word_end(at, true)};
    if (is_digit(first) || (first == '.' && is_digit(byte(at + 1)))) return {Number, number_end(at)};
    if (first != '$') return {Sign, sign_end(at)};
    const std::size_t tag = word_end(at + 1, false);
    if (!dialect_.has_postgres_tokens || byte(tag) != '$' || is_digit(byte(at + 1))) return {Sign, tag};
    return {String, end_after(text_.substr(at, tag + 1 - at), tag + 1)};
  }

  std::string_view text_;
  const Dialect& dialect_;
  /// The bytes that end a `--` comment. In a file without line feeds, that is the carriage return.
  std::string_view comment_ends_;
  int open_blocks_ = 0;  ///< How many of a routine's BEGINs and CASEs still wait for their ENDs.
};

}  // namespace

bool Token::is(std::string_view word) const {
  return text.size() == word.size() && (kind == Kind::Word ? folded(text) == word : text == word);
}

bool Token::is_any(std::initializer_list<std::string_view> words) const {
  return std::ranges::any_of(words, [&](std::string_view word) { return is(word); });
}

std::string Token::unquoted() const {
  if (kind != Kind::QuotedName && kind != Kind::String) return std::string(text);
  std::string plain;
  for (std::size_t i = 1; i + 1 < text.size(); ++i) {
    // A quote within is either doubled, or ends one line of a continued string.
    if (text[i] != text.back() || text[i + 1] == text.back()) plain += text[i];
    if (text[i] == text.back()) i = text.find(text.back(), i + 1);
  }
  return plain;
}

std::string Token::name() const {
  return kind == Kind::Word ? folded(text) : unquoted();
}

std::string Token::standard_text() const {
  return kind == Kind::QuotedName ? quote_name(unquoted()) : std::string(text);
}

int Token::depth_change() const {
  if (kind != Kind::Sign || text.size() != 1) return 0;
  return static_cast<int>(is_among(text[0], "([{")) - static_cast<int>(is_among(text[0], ")]}"));
}

std::vector<StatementText> split_statements(std::string_view text, const Dialect& dialect) {
  return Scanner(text, dialect).split();
}

}  // namespace delprop::sql
