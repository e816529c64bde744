#include "solver/cover/junction_tree/cooling.h"

#include <cassert>
#include <cmath>

#include "solver/cover/junction_tree/messages.h"

namespace delprop::cover {
namespace {

constexpr double kLeastTemperature = 0.004;

class CoolingField {
 public:
  CoolingField(const JunctionTree& tree, Worker& worker, const std::vector<double>& start)
      : sets_(*tree.sets),
        messages_(tree, worker),
        gains_{.loads = std::vector<double>(sets_.size())},
        budget_(static_cast<double>(worker.cutoff().budget)) {
    for (SetId set = 0; set < sets_.size(); ++set) messages_.factors()[set] = 1 - start[set];
    for (std::size_t block = 0; block < sets_.blocks(); ++block) look_up_gains(block);
    multiplier_ = static_cast<double>(
        best_line(gains_, sets_, {.by_budget = true, .budget = worker.cutoff().budget}).multiplier);
    if (multiplier_ <= 0) multiplier_ = 1;
  }

  void sweep(double temperature) {
    messages_.worker().spend(5 * Work{sets_.size()});
    const std::span<double> factors = messages_.factors();
    for (std::size_t block = 0; block < sets_.blocks(); ++block) {
      look_up_gains(block);
      // In a self-join all the atoms move at once, and a full step would oscillate.
      const double step = messages_.tree().is_self_joined[block] ? 0.3 : 1;
      for (SetId set = sets_.block_starts[block]; set < sets_.block_starts[block + 1]; ++set) {
        factors[set] += step * (1 - lp_value(set, temperature) - factors[set]);
      }
      messages_.invalidate(block);
    }
    steer_multiplier(temperature);
  }

  Selection rounded() {
    Selection selection;
    for (SetId set = 0; set < sets_.size(); ++set) {
      if (messages_.factors()[set] < 0.5) selection.push_back(set);
    }
    return selection;
  }

 private:
  void look_up_gains(std::size_t block) {
    const std::span<const double> slopes = messages_.slopes(block);
    const SetId begin = sets_.block_starts[block];
    std::ranges::copy(slopes.subspan(begin, sets_.block_starts[block + 1] - begin),
                      gains_.loads.begin() + begin);
  }

  double lp_value(SetId set, double temperature) const {
    const double ratio = gains_.loads[set] / (multiplier_ * static_cast<double>(sets_.costs[set]));
    return std::min(1.0, std::max(0.0, 0.5 + (ratio - 1) * (0.5 / temperature)));
  }

  /// One Newton step towards the multiplier at which the LP values cost the budget.
  void steer_multiplier(double temperature) {
    const double band = std::max(temperature, 0.05);
    double spent = 0;
    double near_multiplier = 0;
    for (SetId set = 0; set < sets_.size(); ++set) {
      const auto cost = static_cast<double>(sets_.costs[set]);
      spent += cost * lp_value(set, temperature);
      near_multiplier +=
          std::abs(gains_.loads[set] - multiplier_ * cost) < band * multiplier_ * cost ? cost : 0;
    }
    const double step = (spent - budget_) * 2 * band / (near_multiplier + 1);
    multiplier_ *= std::exp(0.7 * std::clamp(step, -band, band));
  }

  const Sets& sets_;
  Messages<double> messages_;
  DualSolution gains_;
  double budget_;
  double multiplier_ = 1;
};

}  // namespace

Selection cool_mean_field(const JunctionTree& tree, Worker& worker, const std::vector<double>& start,
                          const Cooling& cooling) {
  assert(start.size() == tree.sets->size());
  CoolingField field(tree, worker, start);
  for (int sweep = 1; sweep <= cooling.sweeps; ++sweep) {
    const double left = 1 - static_cast<double>(sweep) / cooling.sweeps;
    field.sweep(kLeastTemperature + cooling.temperature * left * left);
  }
  return field.rounded();
}

}  // namespace delprop::cover
