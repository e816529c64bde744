#include "solver/mip/first_order.h"

#include <algorithm>
#include <cmath>

namespace delprop::mip {
namespace {

/// The distance between two points, in the norm that the step sizes define.
double distance(const std::vector<double>& from, const std::vector<double>& to,
                const std::vector<double>& steps) {
  double sum = 0;
  for (std::size_t at = 0; at < from.size(); ++at)
    sum += (from[at] - to[at]) * (from[at] - to[at]) / steps[at];
  return std::sqrt(sum);
}

void accumulate(std::vector<double>& mean, const std::vector<double>& next, double part) {
  for (std::size_t at = 0; at < mean.size(); ++at) mean[at] += part * next[at];
}

}  // namespace

/// Sets the step sizes by the diagonal preconditioning of Pock and Chambolle, on rows scaled to a mean
/// coefficient of 1.
FirstOrderMethod::FirstOrderMethod(const Program& program)
    : program_(program),
      values_(program.objective.size()),
      multipliers_(program.rows.size()),
      extrapolated_(values_),
      value_steps_(values_),
      best_(lagrangian_bound(program, multipliers_)) {
  for (std::uint32_t row = 0; row < program.rows.size(); ++row) {
    double size = 0;
    for (const double coefficient : program.coefficients_of(row)) size += std::abs(coefficient);
    const double scale = size > 0 ? static_cast<double>(program.rows[row].size()) / size : 0;
    multiplier_steps_.push_back(size > 0 ? scale / size : 1);
    const double* coefficient = program.coefficients_of(row).data();
    for (const std::uint32_t variable : program.rows[row])
      value_steps_[variable] += scale * std::abs(*coefficient++);
  }
  for (double& step : value_steps_) step = step > 0 ? 1 / step : 1;
  for (const double cost : program.objective) primal_weight_ += std::abs(cost);
  primal_weight_ = std::max(primal_weight_, 1.0) / static_cast<double>(program.rows.cells() + 1);
}

void FirstOrderMethod::step(std::vector<double>& slopes) {
  const Program& program = program_;
  slopes = program.objective;
  const double* coefficients = program.coefficients.data();
  for (std::uint32_t row = 0; row < program.rows.size(); ++row) {
    const List variables = program.rows[row];
    double shortfall = program.least[row];
    for (std::size_t at = 0; at < variables.size(); ++at)
      shortfall -= coefficients[at] * extrapolated_[variables[at]];
    const double multiplier =
        std::max(0.0, multipliers_[row] + primal_weight_ * multiplier_steps_[row] * shortfall);
    multipliers_[row] = multiplier;
    for (std::size_t at = 0; at < variables.size(); ++at)
      slopes[variables[at]] -= multiplier * coefficients[at];
    coefficients += variables.size();
  }
  const double pace = 1 / primal_weight_;
  for (std::size_t at = 0; at < values_.size(); ++at) {
    const double next = std::clamp(values_[at] - pace * value_steps_[at] * slopes[at], 0.0, 1.0);
    extrapolated_[at] = 2 * next - values_[at];
    values_[at] = next;
  }
}

bool FirstOrderMethod::run_epoch(const Spend& spend) {
  const std::vector<double> first_values = values_;
  const std::vector<double> first_multipliers = multipliers_;
  std::vector<double> mean_values(values_.size());
  std::vector<double> mean_multipliers(multipliers_.size());
  std::vector<double> slopes;
  for (int count = 0; count < epoch_length_; ++count) {
    spend(100 + 3 * program_.rows.cells() + 3 * (values_.size() + multipliers_.size()));
    step(slopes);
    accumulate(mean_values, values_, 1.0 / epoch_length_);
    accumulate(mean_multipliers, multipliers_, 1.0 / epoch_length_);
  }
  LagrangianBound reached = lagrangian_bound(program_, multipliers_);
  if (LagrangianBound mean = lagrangian_bound(program_, mean_multipliers); mean.bound > reached.bound) {
    reached = std::move(mean);
    values_ = extrapolated_ = std::move(mean_values);
    multipliers_ = std::move(mean_multipliers);
  }
  const double moved = distance(first_values, values_, value_steps_);
  const double dual_moved = distance(first_multipliers, multipliers_, multiplier_steps_);
  if (moved > 1e-12 && dual_moved > 1e-12) {
    primal_weight_ *= std::clamp(std::sqrt(dual_moved / moved / primal_weight_), 0.25, 4.0);
  }
  constexpr int kLongestEpoch = 2000;
  epoch_length_ = std::min(epoch_length_ + epoch_length_ / 4, kLongestEpoch);
  const bool moves = std::abs(reached.bound - best_.bound) > 1e-3;
  if (reached.bound > best_.bound) best_ = std::move(reached);
  return moves;
}

}  // namespace delprop::mip
