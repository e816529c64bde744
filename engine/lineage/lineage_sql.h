// What the statements that ask a database for lineage have in common.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "analysis/plan/unparse.h"
#include "base/decimal.h"
#include "data/connection.h"

namespace delprop {

/// A SQL query's tables as its database describes them. The connection must be in a snapshot.
class StoredTables {
 public:
  /// Throws Fault if a table is gone.
  StoredTables(const Query& query, data::Connection& connection, const Control& control);

  RelationId relation_of(const plan::FlatQuery& flat, plan::NodeId scan) const;
  const data::StoredTable& operator[](RelationId relation) const { return tables_[relation]; }

  /// Expressions whose values tell a row from all others, in every statement of one snapshot. They start with
  /// those of its data::RowIdentity. If that is the whole row, a last one numbers equal rows from 1.
  std::vector<std::string> stable_identity(RelationId relation) const;

 private:
  const data::Connection& connection_;
  std::vector<data::StoredTable> tables_;
};

/// The pattern once for each number from 1 to `count`, which takes the place of `{0}`.
std::vector<std::string> numbered(std::string_view pattern, std::size_t count);

/// An expression that is 1 if the value is a floating-point number, and else 0.
std::string is_float_sql(const std::string& value, const Dialect& dialect);
/// The number in a cell, rounded to drop the noise of floating point if `is_float`. Returns nothing if the
/// cell holds no number.
std::optional<Decimal> read_amount(const data::CellView& cell, bool is_float);

}  // namespace delprop
