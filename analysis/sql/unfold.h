// A SELECT as a union of joins of stored tables: its subqueries, WITH clauses and views unfolded.
#pragma once

#include <string>
#include <vector>

#include "analysis/sql/scope.h"

namespace delprop::sql {

struct TableUse {
  const TableSchema* table = nullptr;
  std::string alias;  ///< Or the table's own name.
  Span span;
};

/// One join.
struct Block {
  std::vector<UseId> uses;
  std::vector<Value> conditions;
  std::vector<Block> absent;  ///< Each of NOT EXISTS or NOT IN: it must have no match.
  /// What tells its rows apart, and from those of the other blocks: row ids, the values under a DISTINCT, and
  /// a constant for each side of a UNION ALL.
  std::vector<Value> identity;
  bool is_bag = true;  ///< Each match is a row of its own.
  std::vector<Field> fields;
};

struct Unfolded {
  std::vector<TableUse> uses;
  std::vector<Block> blocks;
  bool is_sum = false;  ///< Then each block's one field is what it adds.
  std::vector<Diagnostic> warnings;
};

/// Thrown when the schema has no answer for these names yet.
struct WantedTables {
  std::vector<TableName> names;
};

/// `views` are the CREATE VIEW statements above it in the file. Throws Mistake, Obstacle or WantedTables.
Unfolded unfold(const Statement& statement, const Schema& schema, const std::vector<const Statement*>& views);

}  // namespace delprop::sql
