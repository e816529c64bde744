// Finds what stands at or before a cursor. It reads tokens, so it works in half-typed statements too.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "analysis/document.h"

namespace delprop::editor {

/// Whether the cursor is in the span or at its end: a cursor just after a name is still on it.
inline bool touches(Span span, std::uint32_t offset) {
  return span.begin <= offset && offset <= span.end;
}

inline bool encloses(Span outer, Span inner) {
  return outer.begin <= inner.begin && inner.end <= outer.end;
}

/// The token that holds the byte at `offset`; null in white space.
const Token* token_at(const Document& document, std::uint32_t offset);
/// The tokens that start inside the span, comments too.
std::span<const Token> tokens_in(const Document& document, Span span);
/// The statement that the cursor touches, or null.
const Statement* statement_at(const Document& document, std::uint32_t offset);

struct OpenBracket {
  const Token* callee = nullptr;  ///< The word before the bracket, if any.
  std::uint32_t argument = 0;     ///< The index of the current argument: the commas since the bracket.
};

/// The part of a statement that comes before a cursor.
struct Prefix {
  const Statement* statement = nullptr;  ///< Null where a new statement would start.
  std::vector<const Token*> tokens;      ///< Its tokens before the cursor, without comments.
  std::vector<OpenBracket> brackets;     ///< The brackets that are still open, outermost first.

  bool has(TokenKind kind) const;
};

Prefix prefix_before(const Document& document, std::uint32_t offset);

}  // namespace delprop::editor
