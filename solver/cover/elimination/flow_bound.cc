#include "solver/cover/elimination/flow_bound.h"

#include <cmath>

namespace delprop::cover {
namespace {

constexpr double kSharpening = 0.5;
constexpr double kSharpest = 100;
constexpr double kMomentum = 0.6;
constexpr double kCapStep = 0.08;
/// The cap stays fixed below this sharpness, while the LP values are still on their way up from 0.
constexpr double kSharpnessToSteer = 3;

}  // namespace

FlowBound::FlowBound(const Elimination& elimination, const Catalogue& catalogue)
    : elimination_(elimination), sets_(catalogue.sets()), lp_values_(sets_.size()), moves_(sets_.size()) {
  for (const BoundAtom* atom : elimination.atoms()) sets_of_rows_.push_back(catalogue.sets_of(*atom));
}

Elimination::Flow FlowBound::flow(Worker& worker) const {
  RowCounts<double> factors;
  for (const std::vector<SetId>& sets : sets_of_rows_) {
    worker.spend(20 * sets.size());
    std::vector<double>& of_atom = factors.emplace_back();
    for (const SetId set : sets)
      of_atom.push_back(set == kNoSet ? 1 : std::exp(-sharpness_ * lp_values_[set]));
  }
  return elimination_.flow(factors, std::exp(-sharpness_), worker);
}

/// Adds up the rows' loads by set. A set that fills several atoms of a derivation is loaded once for each,
/// which only weakens the bound.
DualSolution FlowBound::dual_of(const Elimination::Flow& flow) const {
  DualSolution dual{.total = flow.total, .loads = std::vector<double>(sets_.size())};
  for (std::size_t atom = 0; atom < sets_of_rows_.size(); ++atom) {
    for (Row row = 0; row < sets_of_rows_[atom].size(); ++row) {
      const SetId set = sets_of_rows_[atom][row];
      if (set != kNoSet) dual.loads[set] += flow.loads[atom][row];
    }
  }
  // Each atom's loads add up to at most the total, and every term rounds a few times on the way there and
  // back.
  const auto sums = static_cast<double>(sets_of_rows_.size() + 2);
  dual.error = sums * flow.total * static_cast<double>(elimination_.terms() + 16) * 0x1p-50;
  return dual;
}

/// The relaxation's optimum just meets the cutoff, so the cap rises while the LP values delete too much.
void FlowBound::steer_cap(const Elimination::Flow& flow, const Cutoff& cutoff) {
  const auto odds_of_going = [&](double survivors) {
    return (flow.answers - survivors + 1) / (survivors + 1);
  };
  double cost = 1;
  for (SetId set = 0; set < sets_.size(); ++set) {
    cost += std::min(1.0, lp_values_[set]) * static_cast<double>(sets_.costs[set]);
  }
  const double excess = cutoff.by_budget
                            ? cost / (static_cast<double>(cutoff.budget) + 1)
                            : odds_of_going(flow.survivors) / odds_of_going(cutoff.max_survivors);
  cap_ *= std::pow(std::clamp(excess, 0.25, 4.0), kCapStep);
}

void FlowBound::step(Worker& worker) {
  const Elimination::Flow now = flow(worker);
  const DualSolution dual = dual_of(now);
  worker.prove(dual, sets_, name_of(Technique::Relaxation));
  if (sharpness_ >= kSharpnessToSteer) steer_cap(now, worker.cutoff());
  // All the atoms move at once, so with many of them a full step would oscillate.
  const double length = std::min(0.9, 2.4 / static_cast<double>(elimination_.width())) / sharpness_;
  for (SetId set = 0; set < sets_.size(); ++set) {
    const double excess = std::log(dual.loads[set] / (cap_ * static_cast<double>(sets_.costs[set])) + 1e-9);
    const double lp_value = std::max(0.0, lp_values_[set] + length * excess + kMomentum * moves_[set]);
    moves_[set] = lp_value - lp_values_[set];
    lp_values_[set] = lp_value;
  }
  sharpness_ = std::min(kSharpest, sharpness_ + kSharpening);
}

}  // namespace delprop::cover
