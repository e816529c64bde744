// Writes a flattened plan as SQL. All of the user's expressions and joins that delprop's own statements hold
// come from here.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "analysis/plan/flatten.h"

namespace delprop::plan {

/// How an expression names a column.
enum class Naming {
  Qualified,    ///< `t3."price"`, for use in the select list of a JoinSql.
  Unqualified,  ///< `"price"`, for a statement that reads only the column's table.
  Shown,        ///< `price`, for the user to read.
};

/// The expression as SQL. It must be flattened, so that it has no subquery and no unsupported part.
std::string unparse(const Expr& expr, Naming naming);
/// The AND of the conditions as SQL, or "" if there are none.
std::string unparse(const std::vector<Expr>& conditions, Naming naming);

/// The conditions of the join that read this scan and no other.
std::vector<Expr> filters_of(const FlatJoin& join, NodeId scan);

/// A SELECT for each join, which holds every expression of that join. Two queries give the same SELECTs only
/// if they mean the same.
std::vector<std::string> match_selects(const FlatQuery& query, const Dialect& dialect);

/// Writes a SELECT with a row for each match of a join.
class JoinSql {
 public:
  JoinSql(const FlatQuery& query, const FlatJoin& join, const Dialect& dialect)
      : query_(query), join_(join), dialect_(dialect) {}

  /// Has a scan compute `sql`, over the unqualified columns of its table. Returns a name for the select list.
  std::string compute(NodeId scan, std::string sql);
  /// The SELECT with this select list, which may use the names from `compute`, and the join's weight and
  /// answer with Naming::Qualified.
  std::string select(const std::string& list) const;

 private:
  std::string scan_sql(NodeId scan, const FlatJoin& join) const;
  std::string from_and_where(const FlatJoin& join, std::vector<std::string>& with_queries) const;

  const FlatQuery& query_;
  const FlatJoin& join_;
  const Dialect& dialect_;
  std::map<NodeId, std::vector<std::string>> computed_;
};

}  // namespace delprop::plan
