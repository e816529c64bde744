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

/// Sets the costs of tables one after another, and keeps their sum within what a double holds exactly. Throws
/// Fault.
class CostScale {
 public:
  /// Picks the decimals for all the costs; it rounds them, with a note, if their sum would have too many
  /// digits.
  CostScale(const std::vector<std::vector<RowCosts>>& relations, const Dictionary& dictionary,
            std::vector<Notice>& notices);

  int decimals() const { return decimals_; }
  void set_costs(Table& table, std::span<const RowCosts> inputs, const std::vector<Duplicate>& duplicates);

 private:
  long double value_of(ValueId cost) const;
  Cost scaled(ValueId cost) const;
  bool is_protected(const RowCosts& rows, Row row) const;
  Cost spend(Cost each, Row count = 1);

  const Dictionary& dictionary_;
  int decimals_ = 0;
  long double unit_ = 1;
  Cost total_ = 0;
};

}  // namespace delprop::data
