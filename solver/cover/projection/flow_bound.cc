#include "solver/cover/projection/flow_bound.h"

#include <cmath>

namespace delprop::cover {
namespace {

constexpr double kSharpening = 0.5;
constexpr double kSharpest = 100;
constexpr double kMomentum = 0.6;

}  // namespace

FlowBound::FlowBound(const Funnel& funnel, const Catalogue& catalogue)
    : funnel_(funnel), sets_(catalogue.sets()), degrees_(sets_.size()), moves_(sets_.size()) {
  for (const BoundAtom* atom : funnel.atoms()) sets_of_rows_.push_back(catalogue.sets_of(*atom));
}

Funnel::Flow FlowBound::flow(Lane& lane) const {
  RowCounts<double> factors;
  for (const std::vector<SetId>& sets : sets_of_rows_) {
    lane.spend(20 * sets.size());
    std::vector<double>& of_atom = factors.emplace_back();
    for (const SetId set : sets) of_atom.push_back(set == kNoSet ? 1 : std::exp(-sharpness_ * degrees_[set]));
  }
  return funnel_.flow(factors, std::exp(-sharpness_), lane);
}

/// A set that fills several atoms of a derivation is loaded once for each, which only weakens the bound.
Weighing FlowBound::weighing_of(const Funnel::Flow& flow) const {
  Weighing weighing{.total = flow.total, .loads = std::vector<double>(sets_.size())};
  for (std::size_t atom = 0; atom < sets_of_rows_.size(); ++atom) {
    for (Row row = 0; row < sets_of_rows_[atom].size(); ++row) {
      const SetId set = sets_of_rows_[atom][row];
      if (set != kNoSet) weighing.loads[set] += flow.loads[atom][row];
    }
  }
  // Each atom's loads add up to at most the total, and every term rounds a few times on the way there and
  // back.
  const auto sums = static_cast<double>(sets_of_rows_.size() + 2);
  weighing.error = sums * flow.total * static_cast<double>(funnel_.terms() + 16) * 0x1p-50;
  return weighing;
}

void FlowBound::step(double cap, Lane& lane) {
  const Weighing weighing = weighing_of(flow(lane));
  lane.prove(weighing, sets_);
  // All the atoms move at once, so with many of them a full step would swing to and fro.
  const double length = std::min(0.9, 2.4 / static_cast<double>(funnel_.width())) / sharpness_;
  for (SetId set = 0; set < sets_.size(); ++set) {
    const double excess =
        std::log(weighing.loads[set] / (cap * static_cast<double>(sets_.costs[set])) + 1e-9);
    const double degree = std::max(0.0, degrees_[set] + length * excess + kMomentum * moves_[set]);
    moves_[set] = degree - degrees_[set];
    degrees_[set] = degree;
  }
  sharpness_ = std::min(kSharpest, sharpness_ + kSharpening);
}

}  // namespace delprop::cover
