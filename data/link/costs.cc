#include "data/link/costs.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/phrases.h"
#include "base/unicode.h"
#include "data/text/limits.h"

namespace delprop::data {
namespace {

constexpr std::array<std::string_view, 6> kTrueWords = {"true", "t", "yes", "y", "x", "1"};
constexpr std::array<std::string_view, 6> kFalseWords = {"false", "f", "no", "n", "", "0"};

int decimals_in(const std::string& number) {
  if (number.find("e-") != std::string::npos) return kMaxCostDecimals + 1;
  const std::size_t point = number.find('.');
  return point == std::string::npos ? 0 : static_cast<int>(number.size() - point - 1);
}

/// Appends a digit, stopping just past the limit.
Cost shifted(Cost value, int digit) {
  return std::min(10 * value + digit, kMaxTotalCost + 1);
}

Place place_of(const RowCosts& rows, Row row) {
  return {rows.link->name, rows.lines->line_of(row)};
}

}  // namespace

int decimals_of(const RowCosts& rows, const Dictionary& dictionary) {
  int most = 0;
  for (Row row = 0; row < rows.costs.size(); ++row) {
    if (rows.costs[row] > 0 && rows.costs[row] < kFirstTextId) continue;
    const std::string cost = dictionary.text(rows.costs[row]);
    if (cost == "0" || cost[0] == '-') {
      throw Fault(fmt::format("the cost {} in {} is not positive; give the row a price above 0, or remove it",
                              cost, rows.link->cost->label),
                  place_of(rows, row));
    }
    most = std::max(most, decimals_in(cost));
    if (most > kMaxCostDecimals) {
      throw Fault(fmt::format("the cost {} in {} has more than {} decimals; round the costs", cost,
                              rows.link->cost->label, kMaxCostDecimals),
                  place_of(rows, row));
    }
  }
  return most;
}

Cost CostScale::scaled(ValueId cost) const {
  Cost value = cost;
  int decimals = 0;
  if (cost >= kFirstTextId) {
    const std::string number = dictionary_.text(cost);
    if (number.find('e') != std::string::npos) return kMaxTotalCost + 1;
    value = 0;
    for (const char digit : number) value = digit == '.' ? value : shifted(value, digit - '0');
    decimals = decimals_in(number);
  }
  for (; decimals < decimals_; ++decimals) value = shifted(value, 0);
  return value;
}

bool CostScale::is_protected(const RowCosts& rows, Row row) const {
  const ValueId value = rows.protection[row];
  if (value <= 1 || value == kNullValue) return value == 1;
  const std::string word = fold_case(trim(dictionary_.text(value)));
  if (std::ranges::count(kTrueWords, word) > 0) return true;
  if (std::ranges::count(kFalseWords, word) > 0) return false;
  throw Fault(fmt::format("{} in {} does not say whether the row is protected; write true or false",
                          quote_value(dictionary_.text(value)), rows.link->protection->label),
              place_of(rows, row));
}

Cost CostScale::spend(Cost each, Row count) {
  if (count > 0 && each > (kMaxTotalCost - total_) / count) {
    throw Fault(
        fmt::format("the costs add up to more than 2^53 of their smallest unit (they have {}), which is the "
                    "limit; round them, or use a larger unit",
                    counted(decimals_, "decimal")));
  }
  total_ += each * count;
  return each;
}

void CostScale::set_costs(Table& table, std::span<const RowCosts> inputs,
                          const std::vector<Duplicate>& duplicates) {
  const Cost unit = scaled(1);
  const auto is_plain = [](const RowCosts& rows) { return rows.costs.empty() && rows.protection.empty(); };
  if (std::ranges::all_of(inputs, is_plain)) {
    table.uniform_cost = spend(unit, table.size);
    return;
  }
  table.costs.resize(table.size);
  auto duplicate = duplicates.begin();
  Row overall = 0;
  Row next_tuple = 0;
  for (const RowCosts& rows : inputs) {
    for (Row row = 0; row < rows.lines->size(); ++row, ++overall) {
      const bool repeats = duplicate != duplicates.end() && duplicate->row == overall;
      Cost& cost = table.costs[repeats ? (duplicate++)->tuple : next_tuple++];
      if (!rows.protection.empty() && is_protected(rows, row)) cost = kProtected;
      if (cost != kProtected && !rows.costs.empty()) cost += spend(scaled(rows.costs[row]));
    }
  }
  for (Cost& cost : table.costs) cost = cost == 0 ? spend(unit) : cost;
  if (std::ranges::adjacent_find(table.costs, std::not_equal_to()) == table.costs.end()) {
    table.uniform_cost = table.costs[0];
    table.costs = std::vector<Cost>();
  }
}

}  // namespace delprop::data
