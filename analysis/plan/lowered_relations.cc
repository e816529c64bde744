#include "analysis/plan/lowered_relations.h"

#include <algorithm>

#include "analysis/model/values.h"
#include "analysis/plan/unparse.h"

namespace delprop::plan {
namespace {

ColumnRead::Use use_within(const Expr& parent) {
  using enum Expr::Shape;
  const bool orders = parent.shape == Between || (parent.shape == Compare && is_ordering(parent.comparator));
  const bool has_number = std::ranges::any_of(
      parent.operands, [](const Expr& each) { return each.shape == Literal && each.literal.numeric; });
  if (parent.shape == Arithmetic || (orders && has_number)) return ColumnRead::Use::AsNumber;
  return parent.shape == NullIf ? ColumnRead::Use::InNullIf : ColumnRead::Use::Plain;
}

}  // namespace

Column column_for(const Expr& value, ValueType read_as) {
  if (value.is_stored_column()) return {value.column.name, read_as, ColumnKind::Named, {}, value.span};
  Column column{unparse(value, Naming::Shown), read_as, ColumnKind::Computed,
                unparse(value, Naming::Unqualified), value.span};
  for_each_part(value, [&](const Expr& part) {
    for (const Expr& operand : part.operands) {
      if (operand.shape != Expr::Shape::Column) continue;
      ColumnRead read{operand.column.name, use_within(part)};
      if (std::ranges::count(column.reads, read) == 0) column.reads.push_back(std::move(read));
    }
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

/// A declared key says more than the row id only if the query reads all its columns.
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
