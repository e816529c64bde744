#include "analysis/plan/cascades.h"

#include <algorithm>

#include "base/spelling.h"

namespace delprop::plan {
namespace {

/// A foreign key that may be NULL splits a join in two, so many of them would give too many joins.
constexpr std::size_t kMaxJoinsWithParents = 1'000;

/// The column of the scan's table that a foreign key calls `name`.
Expr stored_column(const FlatQuery& query, NodeId scan, const std::string& name) {
  const TableUse& use = query.scans.at(scan);
  const auto column = std::ranges::min_element(use.table->columns, {}, [&](const ColumnSchema& each) {
    // SQLite gives the name as the foreign key spells it, which may be in another case.
    return std::pair(each.name != name, folded(each.name) != folded(name));
  });
  return scanned_column(scan, *use.table, column - use.table->columns.begin(), use.span);
}

/// The conditions under which the scan `parent` holds the row that the scan `child` refers to.
std::vector<Expr> key_conditions(const FlatQuery& query, const ForeignKey& key, NodeId child, NodeId parent) {
  std::vector<Expr> conditions;
  conditions.reserve(key.columns.size());
  for (std::size_t i = 0; i < key.columns.size(); ++i) {
    conditions.push_back(comparison(stored_column(query, child, key.columns[i]), Comparator::Equal,
                                    stored_column(query, parent, key.parent_columns[i]),
                                    query.scans.at(child).span));
  }
  return conditions;
}

/// Whether the join already equates the foreign key of the scan `child` with a scan of its parent.
bool joins_parent(const FlatQuery& query, const FlatJoin& join, const ForeignKey& key, NodeId child) {
  const auto is_required = [&](const Expr& wanted) { return contains_same(join.conditions, wanted); };
  return std::ranges::any_of(join.scans, [&](NodeId scan) {
    return query.scans.at(scan).table->name == key.parent &&
           std::ranges::all_of(key_conditions(query, key, child, scan), is_required);
  });
}

/// Joins the scan `child`, in the join at index `place`, to a new scan of its parent. Matches whose foreign
/// key has a NULL have no parent, so they become a separate join at the end of the query.
void join_parent(FlatQuery& query, std::size_t place, const Cascade& cascade, NodeId child) {
  const Span span = query.scans.at(child).span;
  std::vector<Expr> nulls;
  for (const std::string& name : cascade.key.columns) {
    if (const Expr column = stored_column(query, child, name); column.may_be_null())
      nulls.push_back(null_test(column));
  }
  if (!nulls.empty()) {
    const Expr is_orphan = junction(Expr::Shape::Or, std::move(nulls), span);
    if (contains_same(query.joins[place].conditions, is_orphan)) return;
    if (query.joins.size() >= kMaxJoinsWithParents)
      throw Unsupported{"so many foreign keys with ON DELETE CASCADE",
                        "Protect the tables that they lead to.", span};
    query.joins.emplace_back(FlatJoin(query.joins[place])).conditions.push_back(is_orphan);
  }
  const NodeId parent = query.scans.rbegin()->first + 1;
  query.scans[parent] = {{cascade.parent, cascade.parent->name.back()}, span};
  FlatJoin& join = query.joins[place];
  join.scans.push_back(parent);
  std::ranges::move(key_conditions(query, cascade.key, child, parent), std::back_inserter(join.conditions));
  // A key has one parent, so counting the parent's row too leaves each match an answer of its own.
  if (join.is_bag) join.answer.push_back({AnswerPart::Kind::Row, parent});
}

}  // namespace

bool misses_cascade(const FlatQuery& query, const std::vector<Cascade>& cascades) {
  for (const FlatJoin& join : query.joins) {
    for (const NodeId scan : join.scans) {
      const auto is_missed = [&](const Cascade& each) {
        return each.key.child == query.scans.at(scan).table->name &&
               !joins_parent(query, join, each.key, scan);
      };
      if (std::ranges::any_of(cascades, is_missed)) return true;
    }
  }
  return false;
}

void join_cascading_parents(FlatQuery& query, const Schema& schema) {
  // Both loops also reach the joins and the scans that they add.
  for (std::size_t place = 0; place < query.joins.size(); ++place) {
    for (std::size_t i = 0; i < query.joins[place].scans.size(); ++i) {
      const NodeId scan = query.joins[place].scans[i];
      for (const Cascade& cascade : schema.cascades) {
        if (cascade.key.child == query.scans.at(scan).table->name &&
            !joins_parent(query, query.joins[place], cascade.key, scan))
          join_parent(query, place, cascade, scan);
      }
    }
  }
}

}  // namespace delprop::plan
