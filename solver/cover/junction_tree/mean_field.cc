#include "solver/cover/junction_tree/mean_field.h"

#include <cmath>

#include "solver/cover/junction_tree/messages.h"

namespace delprop::cover {
namespace {

constexpr double kLeastHeat = 0.004;

class MeanField {
 public:
  MeanField(const Network& network, Lane& lane, const std::vector<double>& start)
      : sets_(*network.sets),
        messages_(network, lane),
        stakes_{.loads = std::vector<double>(sets_.size())},
        budget_(static_cast<double>(lane.aim().budget)) {
    for (SetId set = 0; set < sets_.size(); ++set) messages_.factors()[set] = 1 - start[set];
    for (std::size_t block = 0; block < sets_.blocks(); ++block) look_up_stakes(block);
    price_ = static_cast<double>(
        best_line(stakes_, sets_, {.by_budget = true, .budget = lane.aim().budget}).price);
    if (price_ <= 0) price_ = 1;
  }

  void sweep(double heat) {
    messages_.lane().spend(5 * Work{sets_.size()});
    const std::span<double> factors = messages_.factors();
    for (std::size_t block = 0; block < sets_.blocks(); ++block) {
      look_up_stakes(block);
      // In a self-join all the atoms move at once, and a full step would swing to and fro.
      const double step = messages_.network().tangled[block] ? 0.3 : 1;
      for (SetId set = sets_.block_starts[block]; set < sets_.block_starts[block + 1]; ++set) {
        factors[set] += step * (1 - degree(set, heat) - factors[set]);
      }
      messages_.spoil(block);
    }
    steer_price(heat);
  }

  Selection rounded() {
    Selection selection;
    for (SetId set = 0; set < sets_.size(); ++set) {
      if (messages_.factors()[set] < 0.5) selection.push_back(set);
    }
    return selection;
  }

 private:
  void look_up_stakes(std::size_t block) {
    const std::span<const double> slopes = messages_.slopes(block);
    const SetId begin = sets_.block_starts[block];
    std::ranges::copy(slopes.subspan(begin, sets_.block_starts[block + 1] - begin),
                      stakes_.loads.begin() + begin);
  }

  double degree(SetId set, double heat) const {
    const double ratio = stakes_.loads[set] / (price_ * static_cast<double>(sets_.costs[set]));
    return std::min(1.0, std::max(0.0, 0.5 + (ratio - 1) * (0.5 / heat)));
  }

  /// One Newton step towards the price at which the degrees cost the budget.
  void steer_price(double heat) {
    const double band = std::max(heat, 0.05);
    double spent = 0;
    double near_price = 0;
    for (SetId set = 0; set < sets_.size(); ++set) {
      const auto cost = static_cast<double>(sets_.costs[set]);
      spent += cost * degree(set, heat);
      near_price += std::abs(stakes_.loads[set] - price_ * cost) < band * price_ * cost ? cost : 0;
    }
    const double step = (spent - budget_) * 2 * band / (near_price + 1);
    price_ *= std::exp(0.7 * std::clamp(step, -band, band));
  }

  const Sets& sets_;
  Messages<double> messages_;
  Weighing stakes_;
  double budget_;
  double price_ = 1;
};

}  // namespace

Selection cool_mean_field(const Network& network, Lane& lane, const std::vector<double>& start,
                          const Cooling& cooling) {
  MeanField field(network, lane, start);
  for (int sweep = 1; sweep <= cooling.sweeps; ++sweep) {
    const double left = 1 - static_cast<double>(sweep) / cooling.sweeps;
    field.sweep(kLeastHeat + cooling.heat * left * left);
  }
  return field.rounded();
}

}  // namespace delprop::cover
