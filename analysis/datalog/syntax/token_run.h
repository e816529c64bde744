#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string_view>

#include "analysis/datalog/syntax/token.h"

namespace delprop {

/// A view of consecutive tokens with their text. `text`, `is` and the tests built on them accept any index,
/// and return "" or false outside the run, so `i - 1` and `i + 1` need no bounds check.
class TokenRun {
 public:
  TokenRun(std::string_view text, std::span<const Token> tokens) : text_(text), tokens_(tokens) {}

  std::size_t size() const { return tokens_.size(); }
  const Token& operator[](std::size_t i) const { return tokens_[i]; }
  /// The text of the whole file, which the tokens' spans index.
  std::string_view source() const { return text_; }
  Span span() const { return {tokens_.front().span.begin, tokens_.back().span.end}; }
  TokenRun part(std::size_t begin, std::size_t end) const {
    return {text_, tokens_.subspan(begin, end - begin)};
  }

  std::string_view text(std::size_t i) const { return i < size() ? slice(text_, tokens_[i].span) : ""; }
  template <typename... Kinds>
  bool is(std::size_t i, Kinds... kinds) const {
    return i < size() && ((tokens_[i].kind == kinds) || ...);
  }
  /// Whether token `i` is a word with `(` after it.
  bool starts_call(std::size_t i) const {
    return is(i, TokenKind::Word) && is(i + 1, TokenKind::Open) && text(i + 1) == "(";
  }
  bool ends_value(std::size_t i) const {
    return is(i, TokenKind::Word, TokenKind::Number, TokenKind::String, TokenKind::Ellipsis,
              TokenKind::Close);
  }
  /// The index of the first token of that kind.
  std::optional<std::size_t> find(TokenKind kind) const {
    for (std::size_t i = 0; i < size(); ++i) {
      if (tokens_[i].kind == kind) return i;
    }
    return std::nullopt;
  }

 private:
  std::string_view text_;
  std::span<const Token> tokens_;
};

}  // namespace delprop
