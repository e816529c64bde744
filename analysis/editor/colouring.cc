#include "analysis/editor/colouring.h"

#include <algorithm>
#include <optional>
#include <unordered_set>

#include "analysis/editor/cursor.h"
#include "analysis/editor/names.h"

namespace delprop::editor {
namespace {

/// Colours the names of one statement.
class NameColours {
 public:
  NameColours(const Document& document, const Statement& statement, const QueryIndex& queries)
      : queries_(queries) {
    const std::uint32_t body = body_start(document, statement);
    const auto head = tokens_in(document, {statement.span.begin, body});
    head_has_all_ = std::ranges::find(head, TokenKind::Ellipsis, &Token::kind) != head.end();
    for (const Mention& mention : statement.mentions) {
      if (mention.role == Role::Variable && mention.span.begin < body) head_.insert(mention.text);
    }
  }

  Colour of(const Mention& mention) const {
    switch (kind_of(mention.role)) {
      case NameKind::Relation:
        return queries_.contains(mention.text) ? Colour::Query : Colour::Relation;
      case NameKind::Variable:
        return head_has_all_ || head_.contains(mention.text) ? Colour::HeadVariable : Colour::Variable;
      case NameKind::Column:
      case NameKind::Option:
        return Colour::Column;
      case NameKind::Type:
        return Colour::Type;
      case NameKind::Component:
        return Colour::Component;
      case NameKind::Functor:
        return Colour::Functor;
      case NameKind::Constant:
        break;
    }
    return Colour::Constant;
  }

 private:
  const QueryIndex& queries_;
  std::unordered_set<std::string_view> head_;
  bool head_has_all_ = false;
};

std::optional<Colour> colour_of(TokenKind kind) {
  if (kind == TokenKind::Directive) return Colour::Keyword;
  if (kind == TokenKind::Comment) return Colour::Comment;
  if (kind == TokenKind::String) return Colour::String;
  if (kind == TokenKind::Number) return Colour::Number;
  return std::nullopt;
}

void add_by_line(const LineIndex& lines, Span span, Colour colour, std::vector<ColouredSpan>& found) {
  const std::uint32_t last = lines.position(span.end).line;
  for (std::uint32_t line = lines.position(span.begin).line; line <= last; ++line) {
    const Span whole = lines.line_span(line);
    const Span part{std::max(whole.begin, span.begin), std::min(whole.end, span.end)};
    if (part.begin < part.end) found.push_back({part, colour});
  }
}

}  // namespace

std::vector<ColouredSpan> colouring(const Document& document, Span range) {
  const QueryIndex queries = index_queries(document);
  std::vector<ColouredSpan> found;
  for (const Statement& statement : document.statements()) {
    if (statement.span.end <= range.begin || statement.span.begin >= range.end) continue;
    const NameColours colours(document, statement, queries);
    for (const Mention& mention : statement.mentions) {
      if (mention.span.begin < range.begin || mention.span.begin >= range.end) continue;
      const bool declares = mention.role == Role::DeclaredRelation || mention.role == Role::DeclaredType;
      found.push_back({mention.span, colours.of(mention), declares});
    }
  }
  const auto names = std::ssize(found);
  for (const Token& token : tokens_in(document, range)) {
    if (const auto colour = colour_of(token.kind)) add_by_line(document.lines(), token.span, *colour, found);
  }
  std::ranges::inplace_merge(found, found.begin() + names, {}, &ColouredSpan::span);
  return found;
}

}  // namespace delprop::editor
