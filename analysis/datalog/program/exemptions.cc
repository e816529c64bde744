#include "analysis/datalog/program/exemptions.h"

#include <algorithm>

#include "base/spelling.h"

namespace delprop {
namespace {

bool is_exemption(std::string_view comment) {
  if (comment.find("delprop") == std::string_view::npos) return false;
  std::string words = folded(comment);
  std::erase_if(
      words, [](char byte) { return std::string_view(" \t\r\n/*%#").find(byte) != std::string_view::npos; });
  return words.starts_with("delprop:allownp-hard");
}

}  // namespace

std::vector<std::string_view> exempt_queries(std::string_view text, const Syntax& syntax) {
  std::vector<std::string_view> names;
  const std::vector<Statement>& statements = syntax.statements();
  for (const Token& token : syntax.tokens()) {
    if (token.kind != TokenKind::Comment || !is_exemption(slice(text, token.span))) continue;
    auto statement = std::ranges::upper_bound(statements, token.span.begin, {},
                                              [](const Statement& each) { return each.span.end; });
    const bool inside = statement != statements.end() && statement->span.begin < token.span.begin;
    if (!inside && statement != statements.begin() &&
        slice(text, {statement[-1].span.end, token.span.begin}).find_first_of("\r\n") ==
            std::string_view::npos) {
      --statement;
    }
    if (statement == statements.end() || statement->depth > 0) continue;
    for (const Mention& mention : statement->mentions) {
      if (mention.role == Role::HeadRelation || mention.role == Role::DeclaredRelation)
        names.push_back(mention.text);
    }
  }
  return names;
}

}  // namespace delprop
