#include "analysis/sql/tokens.h"

#include <algorithm>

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

class Scanner {
 public:
  Scanner(std::string_view text, const Dialect& dialect) : text_(text), dialect_(dialect) {}

  std::vector<StatementText> split() {
    std::vector<StatementText> statements(1);
    bool on_last_line = false;  // Whether the scanner is still on the last line of the statement before.
    for (std::uint32_t at = text_.starts_with("\xEF\xBB\xBF") ? 3 : 0; at < text_.size();) {
      if (is_among(text_[at], " \t\r\n\f\v")) {
        on_last_line &= !is_among(text_[at++], "\r\n");
        continue;
      }
      const std::size_t comment = comment_end(at);
      auto [kind, end] = comment == at ? scan(at) : std::pair(Token::Kind::Sign, comment);
      if (end == kNowhere) kind = Token::Kind::Unclosed;
      const Span span{at, static_cast<std::uint32_t>(std::min(end, text_.size()))};
      if (comment != at && end != kNowhere) {
        statements[statements.size() - (on_last_line ? 2 : 1)].comments.push_back(span);
      } else if (text_[at] != ';') {
        statements.back().tokens.push_back({kind, text_.substr(at, span.end - at), span});
        on_last_line = false;
      } else if (!statements.back().tokens.empty()) {
        statements.back().reach.end = at;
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

  /// `at` itself if no comment starts there.
  std::size_t comment_end(std::size_t at) const {
    if (has(at, "--")) return std::min(text_.find_first_of(dialect_.comment_ends, at), text_.size());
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
      if (text_[i] == text_[at] && byte(i + 1) != text_[at]) return i + 1;
      if (text_[i] == text_[at] || (backslashes && text_[i] == '\\')) ++i;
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
    // PostgreSQL's rule: the longest run, up to the 63 bytes of a name, but `<-` is two signs.
    std::size_t end = at + 1;
    while (end < at + 63 && is_among(byte(end), "+-*/<>=~!@#%^&|?") && !has(end, "--") && !has(end, "/*"))
      ++end;
    if (text_.substr(at, end - at).find_first_of("~!@#%^&|?") != kNowhere) return end;
    while (end > at + 1 && is_among(text_[end - 1], "+-")) --end;
    return end;
  }

  /// Outside SQLite a bracket may also open a subscript or a list.
  bool opens_name(std::size_t at) const {
    if (!dialect_.has_subscripts) return true;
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

  std::pair<Token::Kind, std::size_t> scan(std::size_t at) const {
    using enum Token::Kind;
    const char first = text_[at];
    if (first == '\'') return {String, quoted_end(at)};
    if (first == '"' || first == '`') return {QuotedName, quoted_end(at)};
    if (first == '[' && opens_name(at)) return {QuotedName, end_after("]", at)};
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
  for (std::size_t i = 1; i + 1 < text.size(); i += text[i] == text.back() ? 2 : 1) plain += text[i];
  return plain;
}

std::string Token::name() const {
  return kind == Kind::Word ? folded(text) : unquoted();
}

std::vector<StatementText> split_statements(std::string_view text, const Dialect& dialect) {
  return Scanner(text, dialect).split();
}

bool is_listed(std::string_view word, std::string_view words) {
  return word.find(' ') == kNowhere && words.find(" " + std::string(word) + " ") != kNowhere;
}

}  // namespace delprop::sql
