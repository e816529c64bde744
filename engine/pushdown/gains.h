// The statements that have a database join, and work out what deleting each row of the pivot removes: its
// gain.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "base/decimal.h"
#include "data/connection.h"
#include "solver/goal.h"

namespace delprop {

struct Gain {
  Decimal amount;
  Decimal total;            ///< Of all the rows.
  bool is_rounded = false;  ///< The database added floating-point numbers.
  std::uint64_t rows = 1;   ///< How many have this gain.
  std::span<const data::CellView> cells;
};

/// Returning false ends the query.
using OnGain = std::function<bool(const Gain&)>;

class GainQueries {
 public:
  /// `tables` describes each relation of the query.
  GainQueries(const Query& query, RelationId pivot, std::vector<data::StoredTable> tables,
              data::Connection& connection)
      : query_(query), pivot_(pivot), tables_(std::move(tables)), connection_(connection) {}

  /// The rows with the largest gains, best first, with the `wanted` expressions as their cells: at least
  /// enough for the goal. Neither function yields anything if some term of a sum is negative or no number.
  void best_rows(const Goal& goal, const std::vector<std::string>& wanted, const OnGain& on_gain,
                 const Control& control) const;
  /// Each gain once, the largest first.
  void histogram(const OnGain& on_gain, const Control& control) const;

 private:
  std::vector<std::string> row_identity(RelationId relation) const;
  std::string matches(const Rule& rule, const std::vector<std::string>& wanted) const;
  std::string gains(const std::vector<std::string>& wanted, bool has_total = false) const;
  std::string order(const std::vector<std::string>& wanted) const;
  void stream_best_rows(const std::vector<std::string>& wanted, const OnGain& on_gain,
                        const Control& control) const;
  std::string is_float(const std::string& value) const;
  void run(const std::string& sql, const OnGain& on_gain, const Control& control) const;

  const Query& query_;
  RelationId pivot_;
  std::vector<data::StoredTable> tables_;
  data::Connection& connection_;
};

}  // namespace delprop
