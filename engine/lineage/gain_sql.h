// The statements that have a database add up the gain of each row of a pivot: what deleting that row removes.
#pragma once

#include <string>
#include <vector>

#include "engine/lineage/lineage_sql.h"

namespace delprop {

// The indices of the columns that every such statement starts with. The cells of the pivot's row follow them.
inline constexpr std::size_t kGain = 0;
/// The sum of all the gains, or NULL if the statement's own rows add up to that.
inline constexpr std::size_t kTotal = 1;
/// The lowest term that went into the gain, or into any gain.
inline constexpr std::size_t kLowest = 2;
/// 1 if the terms are floating-point numbers.
inline constexpr std::size_t kIsFloat = 3;
/// How many of the pivot's rows have this gain. With 0, the row stands for all the others, or for the total.
inline constexpr std::size_t kMembers = 4;
inline constexpr std::size_t kFirstCell = 5;

class GainSql {
 public:
  /// `cells` are expressions over the unqualified columns of the pivot.
  GainSql(const Query& query, RelationId pivot, const StoredTables& tables, const Dialect& dialect,
          std::vector<std::string> cells);

  /// A statement for the rows with the largest gains, best first. It gives at least enough for the goal at
  /// unit costs.
  std::string best_rows(const Goal& goal) const;
  /// A statement for the rows that join and meet the condition, which may be empty. One more row has the
  /// total gain of those that fail it.
  std::string rows_where(const std::string& condition) const;
  /// A statement for each different gain and its number of rows, the largest gain first, without cells.
  std::string histogram() const;

 private:
  std::vector<std::string> identity(RelationId relation) const;
  std::string matches(const plan::FlatJoin& join, const std::string& condition) const;
  std::string gains(const std::string& condition = {}, bool with_total = false) const;
  std::string cell_order() const;
  std::string gain_order() const;
  std::string streamed_best_rows() const;

  const Query& query_;
  RelationId pivot_;
  const StoredTables& tables_;
  const Dialect& dialect_;
  std::vector<std::string> cells_;
  std::string cell_names_;  ///< ", v1, v2" and so on, to end a select list.
};

}  // namespace delprop
