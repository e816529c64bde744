// The relations of a query that is being lowered. Each gains a column whenever a rule reads something new.
#pragma once

#include <optional>
#include <set>
#include <vector>

#include "analysis/plan/flatten.h"

namespace delprop::plan {

/// The column that holds the value of an expression over one table.
Column column_for(const Expr& value, ValueType read_as);

class LoweredRelations {
 public:
  explicit LoweredRelations(const FlatQuery& query) : query_(query) {}

  /// The relation of the scan's table, which is added if it is new.
  RelationId id(NodeId scan);
  const std::vector<Column>& columns(NodeId scan) { return relations_[id(scan)].columns; }
  std::optional<std::uint32_t> find(NodeId scan, const Column& column);
  /// The index of the column in the scan's relation, to which it is added if it is new.
  std::uint32_t add(NodeId scan, Column column);

  /// Notes that some rule does not join on the column. Many rows may have NULL in a unique column, so a
  /// nullable column is a key only if every rule joins on it.
  void note_unjoined(NodeId scan, std::uint32_t column) { unjoined_.insert({id(scan), column}); }
  /// Gives each relation a row id as its last column, and the declared keys whose columns the query all
  /// reads. Call it once no relation will gain another column.
  void add_keys_and_row_ids();
  std::vector<Relation> take() { return std::move(relations_); }

 private:
  const FlatQuery& query_;
  std::vector<Relation> relations_;
  std::vector<const TableSchema*> tables_;  ///< The table of each relation.
  std::set<std::pair<RelationId, std::uint32_t>> unjoined_;
};

}  // namespace delprop::plan
