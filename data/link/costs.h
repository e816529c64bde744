#pragma once

#include <optional>
#include <span>
#include <vector>

#include "data/link/link.h"
#include "data/store/duplicates.h"
#include "data/store/table.h"

namespace delprop::data {

/// What one input says about the costs of its rows.
struct RowCosts {
  const Link* link = nullptr;  ///< Null for inline facts.
  const LineMap* lines = nullptr;
  std::vector<ValueId> costs;       ///< Empty without a `cost` column.
  std::vector<ValueId> protection;  ///< Empty without a `protected` column.
};

/// Turns decimal costs into integers of one common unit, and keeps their sum within what a double holds
/// exactly. Throws Fault.
class CostScale {
 public:
  /// Chooses the unit for the costs of all the relations. If their sum would have too many digits, the costs
  /// are rounded, with a notice.
  CostScale(const std::vector<std::vector<RowCosts>>& relations, const Dictionary& dictionary,
            std::vector<Notice>& notices);

  int decimals() const { return decimals_; }
  /// Sets the costs of the table's tuples. A tuple costs the sum of its rows, and is protected if one of them
  /// is.
  void set_costs(Table& table, std::span<const RowCosts> inputs, const std::vector<Duplicate>& duplicates);

 private:
  long double value_of(ValueId cost) const;
  Cost scaled(ValueId cost) const;
  bool is_protected(const RowCosts& rows, Row row) const;
  Cost add_to_total(Cost each, Row count = 1);

  const Dictionary& dictionary_;
  int decimals_ = 0;
  long double unit_ = 1;  ///< The scaled value of a cost of 1, which is 10^decimals_.
  Cost total_ = 0;
};

}  // namespace delprop::data
