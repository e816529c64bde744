#include "analysis/sql/transcribe.h"

#include <algorithm>

#include "base/spelling.h"

namespace delprop::sql {
namespace {

bool casts_to_time(const Node& node) {
  return (node.type == "TypeCast" && is_listed(folded(node["typeName"].last("names")),
                                               " date datetime time timestamp timestamptz timetz ")) ||
         std::ranges::any_of(node.children, casts_to_time);
}

/// Marks the tokens that are no part of the SELECT, or that are its LIMIT and OFFSET.
std::vector<bool> tokens_left_out(const Statement& statement) {
  const std::vector<Token>& tokens = statement.tokens();
  const Node& root = statement.root();
  std::vector<bool> is_left_out(tokens.size());
  for (std::size_t i = 0; root.type == "ViewStmt" && i < tokens.size() && (i == 0 || !tokens[i - 1].is("as"));
       ++i)
    is_left_out[i] = true;
  for (const char* clause : {"limitCount", "limitOffset"}) {
    if (!root[clause]) continue;
    // `FETCH FIRST ROW ONLY` has no token for its number.
    std::size_t i = statement.first_token(root[clause]);
    if (i == 0) i = tokens.size() - 1;
    while (i > 0 && !tokens[i].is_any({"limit", "offset", "fetch"})) --i;
    for (int depth = 0; i > 0 && i < tokens.size(); ++i) {
      depth += tokens[i].depth_change();
      if (depth < 0) break;
      is_left_out[i] = true;
    }
  }
  return is_left_out;
}

/// Marks the `shop.` of `shop.orders.id` as left out. A table that is replaced gains an alias, and a name
/// with the schema would not find it.
void leave_out_schemas(const Node& node, const Statement& statement, const std::set<std::string>& unaliased,
                       std::vector<bool>& is_left_out) {
  for (const Node& child : node.children) leave_out_schemas(child, statement, unaliased, is_left_out);
  if (node.type != "ColumnRef") return;
  const std::vector<Token> parts = statement.name_parts(node);
  if (parts.size() > 2 && unaliased.contains(parts[parts.size() - 2].name()))
    std::fill_n(is_left_out.begin() + statement.first_token(node), 2 * (parts.size() - 2), true);
}

/// Copies a table's name and its alias into the mention, and returns the place of their last token.
std::size_t copy_mention(const Node& range, const Statement& statement,
                         plan::WrittenSelect::Mention& mention) {
  const std::vector<Token>& tokens = statement.tokens();
  const std::vector<Token> parts = statement.name_parts(range);
  for (const Token& part : parts) mention.text += (mention.text.empty() ? "" : ".") + part.standard_text();
  mention.alias = parts.back().standard_text();
  std::size_t last = statement.first_token(range) + 2 * (parts.size() - 1);
  const auto next_is = [&](std::string_view word) {
    return last + 1 < tokens.size() && tokens[last + 1].is(word);
  };
  const auto copy_next = [&] { mention.alias_clause += " " + tokens.at(++last).standard_text(); };
  // PostgreSQL's `t *` is `t`, and only a table's name may have the star.
  if (next_is("*")) ++last;
  if (!range["alias"]) return last;
  if (next_is("as")) copy_next();
  copy_next();
  mention.alias = tokens[last].standard_text();
  while (range["alias"]["colnames"] && !tokens[last].is(")")) copy_next();
  return last;
}

void add_grouped_names(const Node& node, bool is_grouped, const Statement& statement,
                       std::set<std::string>& names) {
  if (node.field == "groupClause" && node["ival"]) names.insert("*");
  is_grouped |= node.field == "groupClause";
  if (is_grouped && node.type == "ColumnRef") names.insert(folded(statement.name_parts(node).back().name()));
  for (const Node& child : node.children) add_grouped_names(child, is_grouped, statement, names);
}

}  // namespace

plan::WrittenSelect transcribe(const Statement& statement, const ResolvedNames& resolved,
                               std::vector<std::string> columns) {
  const std::vector<Token>& tokens = statement.tokens();
  plan::WrittenSelect select{
      .text = {""}, .columns = std::move(columns), .casts_to_time = casts_to_time(statement.root())};
  std::map<std::size_t, const Node*> mention_at;
  std::set<std::string> unaliased;
  for (const auto& [node, mention] : resolved) {
    mention_at[statement.first_token(*node)] = node;
    if (!(*node)["alias"]) unaliased.insert(statement.name_parts(*node).back().name());
    // A list of new names for the columns goes by their places.
    if ((*node)["alias"]["colnames"]) select.names.insert("*");
    if (!mention.view) continue;
    select.names.insert(mention.view->names.begin(), mention.view->names.end());
    select.calls.insert(mention.view->calls.begin(), mention.view->calls.end());
    select.grouped_names.insert(mention.view->grouped_names.begin(), mention.view->grouped_names.end());
    select.casts_to_time |= mention.view->casts_to_time;
  }
  add_grouped_names(statement.root(), false, statement, select.grouped_names);
  std::vector<bool> is_left_out = tokens_left_out(statement);
  leave_out_schemas(statement.root(), statement, unaliased, is_left_out);

  for (std::size_t i = 0; i < tokens.size(); ++i) {
    if (i > 0 && tokens[i - 1].span.end != tokens[i].span.begin) select.text.back() += ' ';
    if (is_left_out[i]) continue;
    if (const auto found = mention_at.find(i); found != mention_at.end()) {
      i = copy_mention(*found->second, statement, select.mentions.emplace_back(resolved.at(found->second)));
      select.text.emplace_back();
      continue;
    }
    select.text.back() += tokens[i].standard_text();
    const bool is_star = tokens[i].is("*") && tokens[i - 1].is_any({"select", "distinct", "all", ",", "."});
    if (tokens[i].is_name() || (i > 0 && tokens[i - 1].is(".")))
      select.names.insert(folded(tokens[i].name()));
    if (tokens[i].is("(") && i > 0 && tokens[i - 1].is_name())
      select.calls.insert(folded(tokens[i - 1].name()));
    if (tokens[i].kind == Token::Kind::Sign) select.calls.insert(tokens[i].name());
    if (is_star || tokens[i].is("natural")) select.names.insert("*");
  }
  return select;
}

}  // namespace delprop::sql
