#include "analysis/sql/completion.h"

#include <algorithm>

#include "analysis/sql/mentions.h"
#include "analysis/sql/scope.h"
#include "base/spelling.h"

namespace delprop::sql {
namespace {

/// The statement around the offset, or an empty one if the offset is in a comment.
StatementText statement_at(std::string_view text, std::uint32_t offset, const Dialect& dialect) {
  std::vector<StatementText> statements = split_statements(text, dialect);
  for (StatementText& statement : statements) {
    for (const Span comment : statement.comments) {
      if (comment.begin < offset && offset < comment.end + (text[comment.begin] == '-' ? 1 : 0)) return {};
    }
    if (offset <= statement.reach.end) return std::move(statement);
  }
  return {};
}

/// The schema of the mentioned table, or null if it is unknown.
const TableSchema* described(const TableMention& mention, const Schema& schema) {
  const auto found = schema.tables.find(mention.name);
  return found != schema.tables.end() && found->second ? &*found->second : nullptr;
}

}  // namespace

Suggestions complete(std::string_view text, std::uint32_t offset, const Schema& schema) {
  const std::vector<Token> tokens = statement_at(text, offset, schema.dialect).tokens;
  Suggestions result{.replaced = {offset, offset}};
  std::size_t before =
      std::ranges::partition_point(tokens, [&](const Token& each) { return each.span.begin < offset; }) -
      tokens.begin();
  if (before > 0 && offset <= tokens[before - 1].span.end && tokens[before - 1].kind != Token::Kind::Sign) {
    const Token& typed = tokens[--before];
    if (!typed.is_name() && typed.text.find_first_of("\"`[") != 0) return result;
    result.replaced = {typed.span.begin, typed.kind == Token::Kind::QuotedName ? typed.span.end : offset};
  }
  if (before == 0) return result;
  const auto add = [&](const std::string& name, bool is_column, std::string detail) {
    result.items.push_back({name, is_column, std::move(detail), spell_name(name, schema.dialect)});
  };
  if (expects_table(tokens, before)) {
    for (const std::string& name : schema.names) add(name, false, {});
    return result;
  }
  const bool is_qualified = before > 1 && tokens[before - 1].is(".");
  const std::vector<TableMention> mentions = table_mentions(tokens);
  for (const TableMention& mention : mentions) {
    const TableSchema* table = described(mention, schema);
    if (table == nullptr || (is_qualified && folded(mention.alias) != folded(tokens[before - 2].unquoted())))
      continue;
    for (const ColumnSchema& column : table->columns)
      add(column.name, true,
          mention.alias + (column.declared_type.empty() ? "" : ": " + column.declared_type));
  }
  for (const TableMention& mention : mentions) {
    if (const TableSchema* table = described(mention, schema); table != nullptr && !is_qualified)
      add(mention.alias, false, table->name.back());
  }
  return result;
}

std::optional<NamedTable> table_at(std::string_view text, std::uint32_t offset, const Schema& schema) {
  const std::vector<Token> tokens = statement_at(text, offset, schema.dialect).tokens;
  const auto token = std::ranges::find_if(
      tokens, [&](const Token& each) { return each.is_name() && offset <= each.span.end; });
  if (token == tokens.end() || offset < token->span.begin) return std::nullopt;
  const bool qualifies = token + 1 != tokens.end() && token[1].is(".");
  for (const TableMention& mention : table_mentions(tokens)) {
    const TableSchema* table = described(mention, schema);
    if (table == nullptr) continue;
    if (mention.span.begin <= offset && offset <= mention.span.end) return NamedTable{table, mention.span};
    if (qualifies && folded(mention.alias) == folded(token->unquoted()))
      return NamedTable{table, token->span};
  }
  return std::nullopt;
}

}  // namespace delprop::sql
