#include "data/client/select_guard.h"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "base/fault.h"
#include "base/phrases.h"
#include "base/unicode.h"

namespace delprop::data {
namespace {

[[noreturn]] void refuse_sql(std::string_view cause) {
  throw Fault(fmt::format("refusing to send SQL that holds {}; delprop only reads", cause));
}

struct SqlToken {
  enum class Kind { Word, QuotedName, String, Sign };
  Kind kind = Kind::Sign;
  std::string text;

  bool is(std::string_view word) const { return (kind == Kind::Word || kind == Kind::Sign) && text == word; }
  bool is_any(std::initializer_list<std::string_view> words) const {
    return std::ranges::any_of(words, [&](std::string_view word) { return is(word); });
  }
};

/// Splits SQL into tokens. Strings and comments must end just where the engine ends them, so the scanner
/// refuses any text on which the engines differ.
class SqlScanner {
 public:
  SqlScanner(std::string_view sql, const Dialect& dialect)
      : rest_(sql), has_postgres_tokens_(dialect.has_postgres_tokens) {}

  std::vector<SqlToken> tokens() {
    std::vector<SqlToken> tokens;
    while (!rest_.empty()) {
      if (rest_.starts_with("--")) {
        take(rest_.find_first_of("\r\n"));
      } else if (rest_.starts_with("/*")) {
        if (take_through("*/", 2).find("/*", 2) != std::string_view::npos) refuse_sql("a nested comment");
      } else if (static_cast<unsigned char>(rest_[0]) <= ' ') {
        take(1);
      } else {
        tokens.push_back(next(tokens.empty() ? SqlToken{} : tokens.back()));
      }
    }
    return tokens;
  }

 private:
  static bool is_letter(char byte) {
    return byte == '_' || ((byte | ' ') >= 'a' && (byte | ' ') <= 'z') ||
           static_cast<unsigned char>(byte) > 127;
  }
  static bool is_letter_or_digit(char byte) { return is_letter(byte) || (byte >= '0' && byte <= '9'); }

  std::string_view take(std::size_t size) {
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(taken.size());
    return taken;
  }

  std::string_view take_through(std::string_view end, std::size_t from) {
    const std::size_t at = rest_.find(end, from);
    if (at == std::string_view::npos) refuse_sql("an unclosed quote or comment");
    return take(at + end.size());
  }

  /// Takes a quoted string or name, and returns its content. With `has_escapes`, a backslash escapes a byte.
  std::string take_quoted(bool has_escapes) {
    const char quote = take(1)[0];
    std::string text;
    while (!rest_.empty()) {
      const char byte = take(1)[0];
      if (byte == quote && !rest_.starts_with(quote)) return text;
      const bool escapes_next = byte == quote || (byte == '\\' && has_escapes);
      text += escapes_next ? take(1) : std::string_view(&byte, 1);
    }
    refuse_sql("an unclosed quote or comment");
  }

  SqlToken next(const SqlToken& last) {
    using enum SqlToken::Kind;
    if (rest_[0] == '"') return {QuotedName, fold_case(take_quoted(false))};
    if (rest_[0] == '\'') {
      std::string text = take_quoted(false);
      // In PostgreSQL, a string that continues an E'...' string has backslash escapes too.
      if (last.kind == String && text.find('\\') != std::string::npos) refuse_sql("a string in two parts");
      return {String, std::move(text)};
    }
    if (has_postgres_tokens_ && (rest_.starts_with("e'") || rest_.starts_with("E'"))) {
      take(1);
      return {String, take_quoted(true)};
    }
    if (rest_.starts_with("u&\"") || rest_.starts_with("U&\"")) refuse_sql("a name with Unicode escapes");
    if (rest_[0] == '$') {
      const std::size_t size =
          std::find_if_not(rest_.begin() + 1, rest_.end(), is_letter_or_digit) - rest_.begin();
      const bool is_tag = rest_.substr(size).starts_with('$') && (size == 1 || is_letter(rest_[1]));
      if (!has_postgres_tokens_ || !is_tag) refuse_sql("a parameter");
      return {String, std::string(take_through(rest_.substr(0, size + 1), size + 1))};
    }
    if (!is_letter(rest_[0])) return {Sign, std::string(take(1))};
    const auto is_inside = [](char byte) { return is_letter_or_digit(byte) || byte == '$'; };
    const std::string_view word = take(std::ranges::find_if_not(rest_, is_inside) - rest_.begin());
    // DuckDB takes an invisible character or a Unicode space for a blank, and PostgreSQL for a letter.
    for (std::string_view tail = word; !tail.empty(); tail.remove_prefix(first_character(tail).size)) {
      const Character character = first_character(tail);
      if (is_invisible(character.code) || trim(tail.substr(0, character.size)).empty() ||
          is_wide_blank(character.code))
        refuse_sql("an invisible character");
    }
    return {Word, fold_case(word)};
  }

  static bool is_wide_blank(char32_t code) {
    return (code >= 0x2000 && code <= 0x200F) || code == 0x202F || code == 0x205F || code == 0x3000;
  }

  std::string_view rest_;
  bool has_postgres_tokens_;
};

/// Whether `token` starts a clause that writes or locks. `last` precedes it, and `before` precedes `last`.
bool starts_write(const SqlToken& before, const SqlToken& last, const SqlToken& token) {
  if (token.is("into")) return !last.is_any({".", "as"});
  if (last.is("for")) return token.is_any({"update", "share", "no", "key"});
  const bool starts_statement = last.is(")") || (last.is("(") && before.is_any({"as", "materialized"}));
  return starts_statement && token.is_any({"insert", "update", "delete", "merge", "truncate", "copy"});
}

}  // namespace

Mentions require_select(std::string_view sql, const Dialect& dialect) {
  if (sql.find('\0') != std::string_view::npos) refuse_sql("a zero byte");
  std::vector<SqlToken> tokens = SqlScanner(sql, dialect).tokens();
  const auto first = std::ranges::find_if(tokens, [](const SqlToken& token) { return !token.is("("); });
  if (first == tokens.end() || !first->is_any({"select", "with"})) refuse_sql("no SELECT");
  // Empty tokens at both ends let the loop look two tokens back and one ahead.
  tokens.insert(tokens.begin(), 2, {});
  tokens.emplace_back();
  Mentions mentions;
  int depth = 0;
  for (std::size_t i = 2; i + 1 < tokens.size(); ++i) {
    const SqlToken& token = tokens[i];
    if (token.is(";")) refuse_sql("a second statement");
    if (starts_write(tokens[i - 2], tokens[i - 1], token)) refuse_sql(quoted_text(token.text));
    depth += static_cast<int>(token.is("(")) - static_cast<int>(token.is(")"));
    if (depth < 0) refuse_sql("an unopened parenthesis");
    if (token.kind != SqlToken::Kind::Word && token.kind != SqlToken::Kind::QuotedName) continue;
    mentions.names.insert(token.text);
    // PostgreSQL reads (x).f as f(x).
    if (tokens[i + 1].is("(") || (tokens[i - 1].is(".") && tokens[i - 2].is_any({")", "]"})))
      mentions.calls.insert(token.text);
  }
  return mentions;
}

void refuse_call(std::string_view function) {
  throw Fault(fmt::format(
      "refusing to call {}, which can do more than read the query's tables; take it out of the query",
      quoted_text(function)));
}

}  // namespace delprop::data
