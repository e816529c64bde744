#include "analysis/plan/lowered_relations.h"

#include <algorithm>

#include "analysis/plan/unparse.h"

namespace delprop::plan {

Column column_for(const Expr& value, ValueType read_as) {
  if (value.is_stored_column()) return {value.column.name, read_as, ColumnKind::Named, {}, value.span};
  Column column{unparse(value, Naming::Shown), read_as, ColumnKind::Computed,
                unparse(value, Naming::Unqualified), value.span};
  for_each_part(value, [&](const Expr& part) {
    if (part.shape == Expr::Shape::Column) column.reads.push_back(part.column.name);
  });
  return column;
}

RelationId LoweredRelations::id(NodeId scan) {
  const TableUse& use = query_.scans.at(scan);
  const TableName& name = use.table->name;
  auto found = std::ranges::find(relations_, name, &Relation::table);
  if (found == relations_.end()) {
    found =
        relations_.insert(found, {.name = name.back(), .declared = true, .span = use.span, .table = name});
    tables_.push_back(use.table.get());
  }
  if (use.alias != found->name && std::ranges::count(found->aliases, use.alias) == 0)
    found->aliases.push_back(use.alias);
  return found - relations_.begin();
}

std::optional<std::uint32_t> LoweredRelations::find(NodeId scan, const Column& column) {
  const std::vector<Column>& all = columns(scan);
  const auto found = std::ranges::find_if(all, [&](const Column& each) {
    return each.kind == column.kind && each.type == column.type && each.sql == column.sql &&
           (each.kind == ColumnKind::Computed || each.name == column.name);
  });
  return found == all.end() ? std::nullopt : std::optional<std::uint32_t>(found - all.begin());
}

std::uint32_t LoweredRelations::add(NodeId scan, Column column) {
  if (const auto found = find(scan, column)) return *found;
  std::vector<Column>& all = relations_[id(scan)].columns;
  all.push_back(std::move(column));
  return all.size() - 1;
}

void LoweredRelations::add_keys_and_row_ids() {
  for (RelationId id = 0; id < relations_.size(); ++id) {
    Relation& relation = relations_[id];
    for (const std::vector<std::uint32_t>& declared : tables_[id]->keys) {
      std::vector<std::uint32_t> key;
      for (const std::uint32_t stored : declared) {
        const ColumnSchema& column = tables_[id]->columns[stored];
        const auto read = std::ranges::find_if(relation.columns, [&](const Column& each) {
          return each.kind == ColumnKind::Named && each.name == column.name;
        });
        const auto place = static_cast<std::uint32_t>(read - relation.columns.begin());
        if (read != relation.columns.end() && (!column.nullable || !unjoined_.contains({id, place})))
          key.push_back(place);
      }
      if (key.size() == declared.size()) relation.keys.push_back(std::move(key));
    }
    relation.keys.push_back({static_cast<std::uint32_t>(relation.columns.size())});
    relation.columns.push_back({.kind = ColumnKind::RowId, .span = relation.span});
  }
}

}  // namespace delprop::plan
