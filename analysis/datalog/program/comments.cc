#include "analysis/datalog/program/comments.h"

#include <algorithm>
#include <iterator>

namespace delprop {
namespace {

/// The statement that a comment is about: the one around it, else the one that ends on its line before it,
/// else the next one. Null if there is none.
const Statement* subject_of(std::string_view text, const std::vector<Statement>& statements, Span comment) {
  auto statement = std::ranges::upper_bound(statements, comment.begin, {},
                                            [](const Statement& each) { return each.span.end; });
  const bool inside = statement != statements.end() && statement->span.begin < comment.begin;
  if (!inside && statement != statements.begin() &&
      slice(text, {statement[-1].span.end, comment.begin}).find_first_of("\r\n") == std::string_view::npos) {
    --statement;
  }
  return statement == statements.end() ? nullptr : &*statement;
}

}  // namespace

std::vector<std::vector<Setting>> settings_of_queries(std::string_view text, const Syntax& syntax,
                                                      const Catalog& catalog,
                                                      std::vector<Diagnostic>& diagnostics) {
  std::vector<std::vector<Setting>> settings(catalog.queries().size());
  for (const Token& token : syntax.tokens()) {
    std::vector<Setting> read;
    if (token.kind == TokenKind::Comment) read_settings(text, token.span, read);
    if (read.empty()) continue;
    const Statement* const subject = subject_of(text, syntax.statements(), token.span);
    if (subject != nullptr && subject->depth > 0) continue;
    bool applies = subject != nullptr && subject->broken;
    for (std::size_t i = 0; subject != nullptr && i < subject->mentions.size(); ++i) {
      const Mention& mention = subject->mentions[i];
      if (mention.role != Role::HeadRelation && mention.role != Role::DeclaredRelation) continue;
      const Definition* definition = catalog.find(mention.text);
      if (definition == nullptr || definition->rules.empty()) continue;
      std::ranges::copy(read, std::back_inserter(settings[definition->query]));
      applies = true;
    }
    if (applies || find_setting(read[0].name) == nullptr) continue;
    diagnostics.push_back(
        {Severity::Warning, "setting",
         "This comment applies to no query, and is ignored. Put it right above the query's rule.",
         read[0].name_span});
  }
  return settings;
}

}  // namespace delprop
