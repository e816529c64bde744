// A plan as a union of joins of stored tables, which is the kind of query that the paper treats.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "analysis/plan/plan.h"
#include "analysis/plan/written.h"

namespace delprop::plan {

/// A scan, with the place where the statement names its table.
struct TableUse : Scan {
  Span span;
};

/// One component of an answer's identity.
struct AnswerPart {
  enum class Kind {
    Row,    ///< The row of the scan `node`.
    Value,  ///< The key at `place` of the aggregate `node`.
    Side,   ///< The fact that the answer comes from the input at `place` of the union `node`.
  };
  Kind kind = Kind::Row;
  NodeId node = 0;
  std::uint32_t place = 0;
  Expr value;  ///< The key's expression, if the kind is Value.
};

/// One join. Its expressions read only the columns of scans, and hold no subquery.
struct FlatJoin {
  std::vector<NodeId> scans;
  std::vector<Expr> conditions;
  /// The joins under NOT EXISTS or NOT IN, which must have no match.
  std::vector<FlatJoin> absent;
  /// The identity of a match's answer. Two matches, of this join or of others, are one answer if they agree
  /// in all these parts.
  std::vector<AnswerPart> answer;
  bool is_bag = true;          ///< Each match is an answer of its own.
  std::optional<Expr> weight;  ///< What an answer adds, if the measure is a sum.
};

struct FlatQuery {
  std::map<NodeId, TableUse> scans;
  std::vector<FlatJoin> joins;
  /// The index of the result's column whose total is the measure. If it is empty, the measure is the number
  /// of rows.
  std::optional<std::size_t> measured_column;
  WrittenSelect written;  ///< The statement as the user wrote it. The caller of `flatten` fills it in.
};

/// Calls `visit` for each part of each expression of the join.
void for_each_part(const FlatJoin& join, const std::function<void(const Expr&)>& visit);

/// Rewrites the plan as a union of joins. The measure is the first COUNT or SUM of the result, added over its
/// groups, or else the number of the result's rows. Throws Unsupported.
FlatQuery flatten(const Plan& plan);

}  // namespace delprop::plan
