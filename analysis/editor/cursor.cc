#include "analysis/editor/cursor.h"

#include <algorithm>

namespace delprop::editor {
namespace {

/// The last statement that begins at or before `offset`, or null.
const Statement* last_statement_from(const Document& document, std::uint32_t offset) {
  const auto& statements = document.statements();
  const auto after =
      std::ranges::upper_bound(statements, offset, {}, [](const Statement& s) { return s.span.begin; });
  return after == statements.begin() ? nullptr : &*(after - 1);
}

/// Whether the statement of `prefix` is complete, so that a new one would start at `offset`. A directive has
/// no full stop, so it ends with its line unless something is plainly missing.
bool is_finished(const Document& document, const Prefix& prefix, std::uint32_t offset) {
  const Token& last = *prefix.tokens.back();
  if (last.kind == TokenKind::FullStop) return true;
  const StatementKind kind = prefix.statement->kind;
  if (kind == StatementKind::ComponentBegin) return slice(document.text(), last.span) == "{";
  if (kind == StatementKind::ComponentEnd) return true;
  if (offset < prefix.statement->span.end || !prefix.brackets.empty()) return false;
  const bool same_line =
      document.lines().position(last.span.end).line == document.lines().position(offset).line;
  return !same_line && (last.kind == TokenKind::Close || last.kind == TokenKind::Word);
}

}  // namespace

std::span<const Token> tokens_in(const Document& document, Span span) {
  return tokens_starting_in(document.tokens(), span);
}

const Token* token_at(const Document& document, std::uint32_t offset) {
  const auto before = tokens_in(document, {0, offset + 1});
  return !before.empty() && offset < before.back().span.end ? &before.back() : nullptr;
}

const Statement* statement_at(const Document& document, std::uint32_t offset) {
  const Statement* statement = last_statement_from(document, offset);
  return statement != nullptr && touches(statement->span, offset) ? statement : nullptr;
}

bool Prefix::has(TokenKind kind) const {
  return std::ranges::find(tokens, kind, &Token::kind) != tokens.end();
}

Prefix prefix_before(const Document& document, std::uint32_t offset) {
  Prefix prefix{.statement = offset == 0 ? nullptr : last_statement_from(document, offset - 1)};
  if (prefix.statement == nullptr) return {};
  for (const Token& token : tokens_in(document, {prefix.statement->span.begin, offset})) {
    if (token.kind == TokenKind::Comment) continue;
    if (token.kind == TokenKind::Open) {
      const bool called = !prefix.tokens.empty() && prefix.tokens.back()->kind == TokenKind::Word;
      prefix.brackets.push_back({.callee = called ? prefix.tokens.back() : nullptr});
    } else if (!prefix.brackets.empty()) {
      if (token.kind == TokenKind::Close) prefix.brackets.pop_back();
      if (token.kind == TokenKind::Comma) ++prefix.brackets.back().argument;
    }
    prefix.tokens.push_back(&token);
  }
  return prefix.tokens.empty() || is_finished(document, prefix, offset) ? Prefix{} : prefix;
}

}  // namespace delprop::editor
