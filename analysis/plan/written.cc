#include "analysis/plan/written.h"

#include <fmt/format.h>

#include <cassert>

#include "base/phrases.h"

namespace delprop::plan {
namespace {

std::string write_select(const WrittenSelect& select, const Replacements& replaced, int depth);

/// The SQL that replaces the mention, or "" if it stays as written. `depth` counts the views around it.
std::string stand_in(const WrittenSelect::Mention& mention, const Replacements& replaced, int depth) {
  if (!mention.view && replaced.contains(mention.name)) {
    const Replacement& replacement = replaced.at(mention.name);
    return replacement.key.empty() ? replacement.name : quote_name(mention.name);
  }
  bool unfolds = mention.name.empty();
  if (mention.view)
    for_each_table(*mention.view, [&](const TableName& table) { unfolds |= replaced.contains(table); });
  if (unfolds) {
    assert(mention.view);
    std::vector<std::string> columns;
    columns.reserve(mention.view->columns.size());
    for (const std::string& name : mention.view->columns)
      columns.push_back(quote_name(name.empty() ? fmt::format("column{}", columns.size()) : name));
    return fmt::format("(WITH delprop_view{0}({1}) AS ({2}) SELECT * FROM delprop_view{0})", depth,
                       comma_list(columns), write_select(*mention.view, replaced, depth + 1));
  }
  if (depth == 0) return {};
  // A name in a view must mean what it means there, and not a WITH query of the statement around it.
  return (mention.name.size() == 1 ? "main." : "") + quote_name(mention.name);
}

std::string write_select(const WrittenSelect& select, const Replacements& replaced, int depth) {
  assert(select.text.size() == select.mentions.size() + 1);
  std::string sql = select.text.front();
  for (std::size_t i = 0; i < select.mentions.size(); ++i) {
    const WrittenSelect::Mention& mention = select.mentions[i];
    const std::string other = stand_in(mention, replaced, depth);
    const bool gains_alias = !other.empty() && mention.alias_clause.empty();
    std::string item = (other.empty() ? mention.text : other) +
                       (gains_alias ? " AS " + mention.alias : mention.alias_clause);
    if (const auto found = replaced.find(mention.name);
        found != replaced.end() && !found->second.key.empty()) {
      // A SELECT without columns adds none to a `*`.
      const auto& [name, key] = found->second;
      item = fmt::format("({} JOIN (SELECT) delprop_kept{} ON ({}.{}) IN (SELECT {} FROM {}))", item, i,
                         mention.alias, joined(key, ", " + mention.alias + "."), comma_list(key), name);
    }
    sql += item;
    sql += select.text[i + 1];
  }
  return sql;
}

}  // namespace

std::string written_sql(const WrittenSelect& select, const Replacements& replaced) {
  return write_select(select, replaced, 0);
}

void for_each_table(const WrittenSelect& select, const std::function<void(const TableName&)>& visit) {
  for (const WrittenSelect::Mention& mention : select.mentions) {
    if (mention.view) {
      for_each_table(*mention.view, visit);
    } else {
      visit(mention.name);
    }
  }
}

}  // namespace delprop::plan
