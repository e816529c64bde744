#include "analysis/datalog/syntax/token.h"

#include <algorithm>
#include <array>

#include "analysis/datalog/syntax/characters.h"
#include "analysis/datalog/syntax/keywords.h"
#include "analysis/datalog/syntax/sign_context.h"
#include "analysis/model/limits.h"
#include "base/unicode.h"

namespace delprop {
namespace {

using enum TokenKind;

struct Sign {
  std::string_view text;
  TokenKind kind;
};

// The first match wins, so a sign must come before any sign that is a prefix of it. The commonest come first.
constexpr auto kSigns = std::to_array<Sign>({
    {",", Comma},       {"(", Open},      {")", Close},      {":-", Neck},       {":−", Neck},
    {":–", Neck},       {":", Colon},     {";", Semicolon},  {"=", Comparator},  {"!=", Comparator},
    {"<=", Comparator}, {"<:", Operator}, {"<", Comparator}, {">=", Comparator}, {">", Comparator},
    {"[", Open},        {"]", Close},     {"{", Open},       {"}", Close},       {"!", Operator},
    {"+", Operator},    {"->", Operator}, {"-", Operator},   {"*", Operator},    {"/", Operator},
    {"%", Operator},    {"^", Operator},  {"|", Operator},   {"$", Operator},    {"@@", Operator},
    {"@", Operator},    {"←", Neck},      {"⟵", Neck},       {"⇐", Neck},        {"∧", Comma},
    {"∨", Semicolon},   {"¬", Operator},  {"−", Operator},   {"≠", Comparator},  {"≤", Comparator},
    {"≥", Comparator},  {"…", Ellipsis},  {"⋯", Ellipsis},
});

bool ends_line(char32_t code) {
  return code == '\n' || code == '\r';
}

class Scanner {
 public:
  explicit Scanner(std::string_view text) : text_(text) {}

  std::vector<Token> scan() {
    std::vector<Token> tokens;
    std::size_t run_length = 0;  // Tokens since the last line start, full stop or directive.
    while (skip_space()) {
      const std::uint32_t begin = at_;
      unclosed_ = false;
      if (starts_line_) run_length = 0;
      ++run_length;
      // A line far past the limit on a statement is refused anyway; its tail need not fill the memory.
      const TokenKind kind = run_length > 2 * kMaxStatementTokens ? take_line(Stray) : take_token();
      tokens.push_back({{begin, at_}, kind, starts_line_, unclosed_});
      starts_line_ = false;
      if (kind == FullStop || kind == Directive) run_length = 0;
      if (kind != Comment) context_.advance(kind, text_.substr(begin, at_ - begin));
    }
    return tokens;
  }

 private:
  /// The character that starts `ahead` bytes from here; an invalid one past the end of the text.
  Character peek(std::uint32_t ahead = 0) const {
    const std::size_t at = at_ + ahead;
    if (at >= text_.size()) return {};
    const auto byte = static_cast<unsigned char>(text_[at]);
    return byte < 0x80 ? Character{byte, 1} : first_character(text_.substr(at));
  }
  bool done() const { return at_ >= text_.size(); }
  bool sees(std::string_view text) const { return text_.substr(at_).starts_with(text); }

  bool skip(std::string_view text) {
    if (!sees(text)) return false;
    at_ += text.size();
    return true;
  }

  template <typename Predicate>
  void skip_while(Predicate wanted) {
    for (Character next = peek(); !done() && wanted(next.code); next = peek()) at_ += next.size;
  }

  bool skip_space() {
    const std::uint32_t begin = at_;
    skip_while([&](char32_t code) {
      starts_line_ |= ends_line(code);
      return is_space(code);
    });
    after_space_ = at_ > begin || at_ == 0;
    return !done();
  }

  TokenKind take_token() {
    const Character first = peek();
    if (starts_word(first.code)) return take_word();
    if (is_digit(first.code)) return take_number();
    if (first.code == '.') return take_dot();
    if (first.code == '#') return take_preprocessor_line();
    if (first.code == '/' && sees("//")) return take_line(Comment);
    if (first.code == '/' && skip("/*")) return take_block_comment();
    if (first.code == '@' && skip_annotation()) return Comment;
    if (first.code == '<' && context_.follows_head() && skip("<-")) return Neck;
    if (first.code == '%' && (starts_line_ || !context_.percent_is_modulo(text_.substr(at_ + 1)))) {
      return take_line(Comment);
    }
    for (const Sign& sign : kSigns) {
      if (sign.text[0] == text_[at_] && skip(sign.text)) return sign.kind;
    }
    at_ += first.size;
    const std::u32string_view quotes = closing_quotes(first.code);
    return quotes.empty() ? Stray : take_string(quotes);
  }

  TokenKind take_word() {
    if (text_[at_] == 'c' && skip("choice-domain")) return Word;
    do {
      skip_while(continues_word);
    } while (peek().code == '.' && starts_word(peek(1).code) && skip("."));
    return Word;
  }

  bool skip_dotted_digits() {
    if (peek().code != '.' || !is_digit(peek(1).code)) return false;
    ++at_;
    skip_while(is_digit);
    return true;
  }

  TokenKind take_number() {
    const auto is_hex = [](char32_t code) {
      return is_digit(code) || ((code | 0x20U) >= 'a' && (code | 0x20U) <= 'f');
    };
    if (is_hex(peek(2).code) && (skip("0x") || skip("0b"))) {
      skip_while(is_hex);
      skip("u");
      return Number;
    }
    skip_while(is_digit);
    if (skip("u")) return Number;
    while (skip_dotted_digits()) {  // More than once in an IPv4 address.
    }
    const std::uint32_t sign = peek(1).code == '+' || peek(1).code == '-' ? 1 : 0;
    if ((peek().code | 0x20U) == 'e' && is_digit(peek(1 + sign).code)) {
      at_ += 1 + sign;
      skip_while(is_digit);
    }
    return Number;
  }

  /// Scans an ellipsis, a directive or a full stop. In `R(x).input(y)` the dot is a full stop, and an unknown
  /// word after a dot counts as a directive only at the start of a line.
  TokenKind take_dot() {
    if (skip("...")) return Ellipsis;
    const std::uint32_t begin = at_++;
    if (!starts_word(peek().code)) return FullStop;
    skip_while(continues_word);
    const bool known = find_directive(text_.substr(begin, at_ - begin)) != nullptr;
    const bool begins_atom = peek().code == '(';
    if (known ? after_space_ || !begins_atom : starts_line_ && !begins_atom) return Directive;
    at_ = begin + 1;
    return FullStop;
  }

  TokenKind take_line(TokenKind kind) {
    while (!done() && !ends_line(text_[at_])) ++at_;
    return kind;
  }

  /// Scans a `#` line as a comment. A `#define`, `#if` or `#elif` continues after a line that ends with a
  /// backslash.
  TokenKind take_preprocessor_line() {
    const std::size_t word = std::min(text_.size(), text_.find_first_not_of(" \t", at_ + 1));
    const bool may_continue = text_.substr(word).starts_with("define") || sees("#if") || sees("#elif");
    do {
      take_line(Comment);
    } while (may_continue && text_[at_ - 1] == '\\' && (skip("\r\n") || skip("\n")));
    return Comment;
  }

  TokenKind take_block_comment() {
    const std::size_t end = text_.find("*/", at_);
    unclosed_ = end == std::string_view::npos;
    at_ = static_cast<std::uint32_t>(unclosed_ ? text_.size() : end + 2);
    return Comment;
  }

  /// Soufflé's `@[...]` and `@![...]` mean nothing here, so they pass as comments.
  bool skip_annotation() {
    if (!skip("@[") && !skip("@![")) return false;
    for (int depth = 1; depth > 0 && !done();) {
      const char next = text_[at_++];
      if (next == '"') take_string(U"\"");
      depth += static_cast<int>(next == '[') - static_cast<int>(next == ']');
      unclosed_ = depth > 0;
    }
    return true;
  }

  TokenKind take_string(std::u32string_view quotes) {
    while (!done() && !ends_line(text_[at_])) {
      const Character next = peek();
      at_ += next.size;
      if (quotes.find(next.code) != std::u32string_view::npos) return String;
      if (next.code == '\\' && !done() && !ends_line(text_[at_])) at_ += peek().size;
    }
    unclosed_ = true;
    return String;
  }

  std::string_view text_;
  std::uint32_t at_ = 0;
  bool starts_line_ = true;
  bool after_space_ = true;
  bool unclosed_ = false;
  SignContext context_;
};

/// A backslash before a character of kEscapeLetters stands for the character at the same index of kEscaped.
constexpr std::string_view kEscapeLetters = "tnr\\\"'";
constexpr std::string_view kEscaped = "\t\n\r\\\"'";

}  // namespace

std::vector<Token> tokenize(std::string_view text) {
  return Scanner(text).scan();
}

std::span<const Token> tokens_starting_in(std::span<const Token> tokens, Span span) {
  const auto begin_of = [](const Token& token) { return token.span.begin; };
  const auto first = std::ranges::lower_bound(tokens, span.begin, {}, begin_of);
  return {first, std::ranges::lower_bound(first, tokens.end(), span.end, {}, begin_of)};
}

bool is_name(std::string_view text) {
  const std::vector<Token> tokens = tokenize(text);
  return tokens.size() == 1 && tokens[0].kind == Word && slice(text, tokens[0].span) == text && text != "_" &&
         text != "choice-domain";
}

std::string quote(std::string_view value) {
  std::string literal = "\"";
  for (const char byte : value) {
    const std::size_t escape = byte == '\'' ? std::string_view::npos : kEscaped.find(byte);
    if (escape != std::string_view::npos) literal += '\\';
    literal += escape == std::string_view::npos ? byte : kEscapeLetters[escape];
  }
  return literal + '"';
}

std::string unquote(std::string_view literal) {
  const Character opening = first_character(literal);
  const std::u32string_view quotes = closing_quotes(opening.code);
  std::string value;
  for (std::size_t at = opening.size; at < literal.size();) {
    Character next = first_character(literal.substr(at));
    if (quotes.find(next.code) != std::u32string_view::npos) break;
    if (next.code == '\\' && at + 1 < literal.size()) {
      if (const std::size_t escape = kEscapeLetters.find(literal[at + 1]); escape != std::string_view::npos) {
        value += kEscaped[escape];
        at += 2;
        continue;
      }
      next.size += first_character(literal.substr(at + 1)).size;  // Any other backslash is itself.
    }
    value += literal.substr(at, next.size);
    at += next.size;
  }
  return value;
}

}  // namespace delprop
