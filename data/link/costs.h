#pragma once

#include <optional>
#include <span>
#include <vector>

#include "data/link/link.h"
#include "data/load/database.h"
#include "data/store/duplicates.h"

namespace delprop::data {

/// What one input says about the costs of its rows.
struct RowCosts {
  const Link* link = nullptr;  ///< Null for inline facts.
  const LineMap* lines = nullptr;
  std::vector<ValueId> costs;       ///< Empty without a `cost` column.
  std::vector<ValueId> protection;  ///< Empty without a `protected` column.
};

/// The decimals that the costs need. Throws Fault for one that is not positive or has too many.
int decimals_of(const RowCosts& rows, const Dictionary& dictionary);

/// Sets the costs of tables one after another, and keeps their sum within what a double holds exactly. Throws
/// Fault.
class CostScale {
 public:
  CostScale(const Dictionary& dictionary, int decimals) : dictionary_(dictionary), decimals_(decimals) {}

  void set_costs(Table& table, std::span<const RowCosts> inputs, const std::vector<Duplicate>& duplicates);

 private:
  Cost scaled(ValueId cost) const;
  bool is_protected(const RowCosts& rows, Row row) const;
  Cost spend(Cost each, Row count = 1);

  const Dictionary& dictionary_;
  int decimals_;
  Cost total_ = 0;
};

}  // namespace delprop::data
