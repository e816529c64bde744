#include "engine/protected_rows.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/phrases.h"
#include "base/spelling.h"
#include "engine/result.h"
#include "engine/saved_result.h"

namespace delprop {
namespace {

/// The tuples whose shown columns have the named values.
std::vector<Row> tuples_showing(const NamedTuple& named, const Relation& relation, const Table& table,
                                const Database& database) {
  const std::vector<std::size_t> shown = shown_columns(relation);
  if (shown.size() != named.values.size())
    throw Fault(fmt::format("cannot protect a row of {} by {}: its deletions have {}", relation.name,
                            counted(named.values.size(), "value"), shown.size()));
  std::vector<ValueId> ids;
  for (std::size_t i = 0; i < shown.size(); ++i) {
    std::optional<ValueId> id = std::ranges::count(named.nulls, i) > 0
                                    ? kNullValue
                                    : database.find(named.values[i], relation.columns[shown[i]].type);
    // SQLite lets a column of numbers hold text.
    if (!id) id = database.find(named.values[i], ValueType::Symbol);
    if (!id) return {};
    ids.push_back(*id);
  }
  std::vector<Row> tuples;
  for (Row tuple = 0; tuple < table.size; ++tuple) {
    if (std::ranges::equal(shown, ids, {}, [&](std::size_t column) { return table.columns[column][tuple]; }))
      tuples.push_back(tuple);
  }
  return tuples;
}

}  // namespace

void protect_rows(Database& database, const Query& query, const std::vector<std::string>& texts) {
  for (const std::string& text : texts) {
    const NamedTuple named = parse_named_tuple(text).value();
    const auto relation = std::ranges::find_if(query.relations, [&](const Relation& other) {
      return other.table.empty() ? other.name == named.relation
                                 : folded(other.name) == folded(named.relation);
    });
    if (relation == query.relations.end())
      throw Fault(fmt::format("cannot protect {}: {} does not read {}", text, query.name, named.relation));
    const auto id = static_cast<RelationId>(relation - query.relations.begin());
    const std::vector<Row> tuples = tuples_showing(named, *relation, database.table(id), database);
    if (tuples.empty())
      throw Fault(
          fmt::format("cannot protect {}: no row has those values; write them as a result does", text));
    database.protect(id, tuples);
  }
}

}  // namespace delprop
