#include "data/link/costs.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "analysis/model/values.h"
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

Place place_of(const RowCosts& rows, Row row) {
  return {rows.link->name, rows.lines->line_of(row)};
}

}  // namespace

CostScale::CostScale(const std::vector<std::vector<RowCosts>>& relations, const Dictionary& dictionary,
                     std::vector<Notice>& notices)
    : dictionary_(dictionary) {
  long double total = 0;
  long double least = 1;
  const auto each_cost = [&](const auto& visit) {
    for (const std::vector<RowCosts>& inputs : relations) {
      for (const RowCosts& rows : inputs) {
        for (Row row = 0; row < rows.costs.size(); ++row) visit(rows, row, rows.costs[row]);
      }
    }
  };
  for (const std::vector<RowCosts>& inputs : relations) {
    for (const RowCosts& rows : inputs) total += rows.lines->size();  // Each may cost 1, or be rounded up.
  }
  std::pair<const RowCosts*, Row> longest;
  each_cost([&](const RowCosts& rows, Row row, ValueId cost) {
    const long double value = value_of(cost);
    if (!(value > 0)) {
      throw Fault(fmt::format("the cost {} in {} is not positive; give the row a cost above 0, or remove it",
                              dictionary.text(cost), rows.link->cost->label),
                  place_of(rows, row));
    }
    total += value;
    least = std::min(least, value);
    const auto small = small_decimal(cost);
    const int decimals = small ? small->decimals : decimals_in(dictionary.text(cost));
    if (decimals > decimals_) longest = {&rows, row};
    decimals_ = std::max(decimals_, decimals);
  });
  const int fitting =
      std::clamp(static_cast<int>(std::log10(kMaxTotalCost / (total + 1))), 0, kMaxCostDecimals);
  const bool rounds = decimals_ > fitting;
  // Nine significant digits of the least cost are plenty, and leave room for the solver's arithmetic.
  if (rounds) decimals_ = std::min(fitting, 9 - static_cast<int>(std::log10(least)));
  unit_ = std::pow(10.0L, decimals_);
  if (!rounds) return;
  // Decimals that are zero in every rounded cost are dropped.
  Cost divisor = static_cast<Cost>(unit_);
  each_cost([&](const RowCosts&, Row, ValueId cost) { divisor = std::gcd(divisor, scaled(cost)); });
  for (; divisor % 10 == 0; divisor /= 10) --decimals_;
  unit_ = std::pow(10.0L, decimals_);
  const auto [rows, row] = longest;
  notices.push_back(
      {Severity::Information, "costs-rounded",
       fmt::format("costs such as {} have more digits than can be summed, so all are rounded to {}",
                   dictionary.text(rows->costs[row]), counted(decimals_, "decimal")),
       place_of(*rows, row)});
}

/// Returns the cost as a long double. That has eleven bits more than any sum of costs, so scaling and
/// rounding it is exact.
long double CostScale::value_of(ValueId cost) const {
  constexpr std::array<long double, 5> kPowers = {1, 10, 100, 1000, 10'000};
  if (const auto small = small_decimal(cost))
    return static_cast<long double>(small->units) / kPowers[small->decimals];
  return read_decimal(dictionary_.text(cost)).value_or(0);
}

Cost CostScale::scaled(ValueId cost) const {
  return static_cast<Cost>(std::clamp<long double>(value_of(cost) * unit_ + 0.5L, 1, kMaxTotalCost + 1));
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

/// Adds `count` costs of `each` to the total, and returns `each`. Throws Fault if the total passes the limit.
Cost CostScale::add_to_total(Cost each, Row count) {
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
    table.uniform_cost = add_to_total(unit, table.size);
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
      if (cost != kProtected && !rows.costs.empty()) cost += add_to_total(scaled(rows.costs[row]));
    }
  }
  for (Cost& cost : table.costs) cost = cost == 0 ? add_to_total(unit) : cost;
  if (std::ranges::adjacent_find(table.costs, std::not_equal_to()) == table.costs.end()) {
    table.uniform_cost = table.costs[0];
    table.costs = std::vector<Cost>();
  }
}

}  // namespace delprop::data
