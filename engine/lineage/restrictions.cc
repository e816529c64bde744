#include "engine/lineage/restrictions.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cassert>

#include "analysis/plan/conjuncts.h"
#include "analysis/plan/own_join.h"
#include "analysis/plan/unparse.h"
#include "base/phrases.h"

namespace delprop {
namespace {

using plan::Naming;

/// Deeper semi-joins cost the database's planner more than they save.
constexpr int kMaxSemiJoinDepth = 4;

/// One place where a query reads a table.
struct TableReading {
  const plan::FlatQuery* query = nullptr;
  const plan::FlatJoin* join = nullptr;
  plan::NodeId scan = 0;
  bool is_negated = false;

  std::string filter() const { return unparse(filters_of(*join, scan), Naming::Unqualified); }
};

void find_readings(const Query& query, std::map<TableName, std::vector<TableReading>>& readings) {
  assert(query.sql);
  const auto add = [&](const plan::FlatJoin& join, bool is_negated) {
    for (const plan::NodeId scan : join.scans)
      readings[query.sql->scans.at(scan).table->name].push_back({query.sql.get(), &join, scan, is_negated});
  };
  for (const plan::FlatJoin& join : query.sql->joins) {
    add(join, false);
    for (const plan::FlatJoin& absent : join.absent) add(absent, true);
  }
  for (const SideQuery& side : query.sides) find_readings(side.query, readings);
}

/// The AND of the scan's filters and of semi-joins along a tree of the scans that have not been `reached`
/// yet. Beyond the first scan's neighbours, only the branches that end in a filter are followed.
std::string with_semi_joins(const TableReading& reading, const Dialect& dialect,
                            std::set<plan::NodeId>& reached, int depth) {
  std::vector<std::pair<const plan::Expr*, const plan::Expr*>> edges;
  for (const plan::Expr& condition : reading.join->conditions) {
    if (depth == kMaxSemiJoinDepth || !is_equijoin(condition)) continue;
    const plan::Expr* own = &condition.operands.front();
    const plan::Expr* other = &condition.operands.back();
    // IN may swap the sides of the `=`, which is safe only if both compare by the same rules.
    if (!comparable_form(std::array{own->typing, other->typing}, plan::ComparisonKind::Equality, dialect))
      continue;
    if (nodes_read(*other).contains(reading.scan)) std::swap(own, other);
    if (nodes_read(*own).contains(reading.scan) && reached.insert(*nodes_read(*other).begin()).second)
      edges.emplace_back(own, other);
  }
  std::vector<std::string> conditions;
  if (const std::string filter = reading.filter(); !filter.empty()) conditions.push_back("(" + filter + ")");
  for (const auto& [own, other] : edges) {
    const plan::NodeId scan = *nodes_read(*other).begin();
    const std::string inner =
        with_semi_joins({reading.query, reading.join, scan}, dialect, reached, depth + 1);
    if (inner.empty() && depth > 0) continue;
    conditions.push_back(fmt::format("({}) IN (SELECT {} FROM {}{}{})", unparse(*own, Naming::Unqualified),
                                     unparse(*other, Naming::Unqualified),
                                     quote_name(reading.query->scans.at(scan).table->name),
                                     inner.empty() ? "" : " WHERE ", inner));
  }
  return joined(conditions, " AND ");
}

/// The condition for one table, which keeps every row that any of its readings needs.
std::string restriction(const std::vector<TableReading>& readings, const Dialect& dialect) {
  // A table that is read twice would need an OR of semi-joins, which no database runs well.
  if (readings.size() == 1 && !readings.front().is_negated && !dialect.joins_slowly) {
    std::set reached{readings.front().scan};
    return with_semi_joins(readings.front(), dialect, reached, 0);
  }
  std::vector<std::string> choices;
  for (const TableReading& reading : readings) {
    const std::string filter = reading.filter();
    if (filter.empty()) return {};
    if (std::ranges::count(choices, "(" + filter + ")") == 0) choices.push_back("(" + filter + ")");
  }
  return joined(choices, " OR ");
}

}  // namespace

std::vector<std::string> restrictions(const Query& query, const Dialect& dialect) {
  std::map<TableName, std::vector<TableReading>> readings;
  find_readings(query, readings);
  std::vector<std::string> conditions;
  conditions.reserve(query.relations.size());
  for (const Relation& relation : query.relations)
    conditions.push_back(restriction(readings.at(relation.table), dialect));
  return conditions;
}

}  // namespace delprop
