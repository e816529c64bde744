#include "analysis/sql/identifying_columns.h"

#include <algorithm>

#include "analysis/model/relations.h"
#include "analysis/plan/expr.h"

namespace delprop::sql {
namespace {

/// The stored columns that the relation reads already or that identify a row, in the table's order.
std::vector<Column> identifying_columns(const Relation& relation, const TableSchema& table,
                                        const Dialect& dialect) {
  const auto first_text = std::ranges::find(table.columns, SqlType::Text, &ColumnSchema::type);
  std::vector<Column> columns;
  for (std::uint32_t i = 0; i < table.columns.size(); ++i) {
    const ColumnSchema& column = table.columns[i];
    const auto is_it = [&](const Column& each) {
      return each.kind == ColumnKind::Named && each.name == column.name;
    };
    const auto reads_it = [&](const Column& each) { return std::ranges::count(each.reads, column.name) > 0; };
    const bool is_key = table.keys.empty() ? i == 0 : std::ranges::count(table.keys.front(), i) > 0;
    // A server may be unable to group or sort a type such as JSON.
    const bool is_plain =
        column.type != SqlType::Unknown || dialect.is_dynamically_typed || (is_key && !table.keys.empty());
    if (const auto read = std::ranges::find_if(relation.columns, is_it); read != relation.columns.end()) {
      columns.push_back(*read);
    } else if (is_plain && (is_key || first_text - table.columns.begin() == i ||
                            std::ranges::any_of(relation.columns, reads_it))) {
      const ValueType type =
          plan::Typing{.type = column.type}.is_number() ? ValueType::Float : ValueType::Symbol;
      columns.push_back({column.name, type, ColumnKind::Named, {}, relation.span});
    }
  }
  return columns;
}

}  // namespace

void add_identifying_columns(Query& query, const Schema& schema) {
  std::vector<Relation> relations = query.relations;
  for (Relation& relation : relations) {
    const auto known = std::ranges::find_if(
        schema.tables, [&](const auto& each) { return each.second && each.second->name == relation.table; });
    if (relation.is_protected || known == schema.tables.end()) continue;
    // The old columns are merged into the new ones, and not the reverse, to keep the table's order.
    const Relation read = relation;
    relation.columns = identifying_columns(read, *known->second, schema.dialect);
    relation.keys.clear();
    merge_columns(relation, read);
  }
  move_onto(query, relations);
  for (SideQuery& side : query.sides) move_onto(side.query, relations);
}

}  // namespace delprop::sql
