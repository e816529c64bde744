// A SELECT as a tree of relational operators, with its views and WITH queries in place.
//
// An expression names a column by the operator that makes it, so columns pass through the other operators
// without being listed. That also lets a subquery read the columns of the query around it.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "analysis/plan/expr.h"

namespace delprop::plan {

/// The rows of a stored table. Its columns are the table's.
struct Scan {
  std::shared_ptr<const TableSchema> table;
  std::string alias;  ///< The table's own name if the query gives it none.
};

/// The combinations of one row from each input that meet the conditions. An input may read the columns of
/// those before it.
struct Join {
  std::vector<Expr> conditions;
};

/// The rows of its input that meet the conditions.
struct Filter {
  std::vector<Expr> conditions;
};

/// Yields a row for each row of its input, with these values as its columns.
struct Project {
  std::vector<Expr> values;
};

struct AggregateCall {
  std::string function;         ///< The function's name, in lower case.
  std::vector<Expr> arguments;  ///< Empty for `COUNT(*)`.
  bool is_distinct = false;
  bool takes_row = false;  ///< The arguments are the fields of one row value, which is never NULL.
  std::optional<Expr> filter;
  Span span;
};

/// A row for each different combination of the keys. Its columns are the results of the calls. DISTINCT and
/// UNION are aggregates without calls.
struct Aggregate {
  std::vector<Expr> keys;
  std::vector<AggregateCall> calls;
};

/// The rows of every input. Its columns are those of each input, by their places.
struct UnionAll {};

struct Plan {
  NodeId id = 0;
  std::variant<Scan, Join, Filter, Project, Aggregate, UnionAll> op;
  std::vector<Plan> inputs;
  /// The columns of a SELECT's result, if this is its topmost operator.
  std::vector<Expr> outputs;
  Span span;
};

}  // namespace delprop::plan
