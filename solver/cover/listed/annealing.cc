#include "solver/cover/listed/annealing.h"

#include <array>
#include <cmath>

namespace delprop::cover {
namespace {

constexpr std::size_t kNoiseLevels = 1024;
constexpr std::size_t kMovesBetweenSteps = 4096;

/// Quantiles of the exponential distribution. A move is made if it loses less than one of these times the
/// temperature, which is Metropolis's rule.
const std::array<double, kNoiseLevels>& noise_levels() {
  static const auto levels = [] {
    std::array<double, kNoiseLevels> quantiles{};
    for (std::size_t at = 0; at < kNoiseLevels; ++at) {
      quantiles[at] = -std::log((static_cast<double>(at) + 0.5) / kNoiseLevels);
    }
    return quantiles;
  }();
  return levels;
}

/// Returns, in random order, the sets that are deleted or that touch enough answers to be worth about their
/// cost.
Selection movable_sets(const ListedEvaluator& evaluator, double multiplier, Random& random) {
  const SetSystem& system = evaluator.system();
  evaluator.worker().spend(system.members.cells() + 5 * Work{system.sets.size()});
  Selection sets;
  for (SetId set = 0; set < system.sets.size(); ++set) {
    const double enough = 0.6 * multiplier * static_cast<double>(system.sets.costs[set]);
    double reach = 0;
    for (const std::uint32_t element : system.elements[set]) {
      reach += system.weight(system.is_grouped() ? system.answer_of[element] : element);
      if (reach > enough) break;
    }
    if (reach <= enough && !evaluator.is_deleted(set)) continue;
    sets.push_back(set);
    std::swap(sets.back(), sets[random.below(sets.size())]);
  }
  return sets;
}

}  // namespace

double anneal(ListedEvaluator& evaluator, const Annealing& annealing, Random& random) {
  Worker& worker = evaluator.worker();
  const std::vector<Cost>& costs = evaluator.sets().costs;
  const Selection sets = movable_sets(evaluator, annealing.multiplier, random);
  double multiplier = annealing.multiplier;
  if (sets.empty()) return multiplier;
  const auto count = static_cast<double>(std::max<std::size_t>(1, evaluator.selection().size()));
  const double typical_cost = std::max(1.0, static_cast<double>(evaluator.cost()) / count);
  const double spread = typical_cost * std::max(1.0, std::sqrt(count) / 8);
  const double hottest = annealing.temperature * multiplier * typical_cost;
  const double coldest = std::min(hottest / 2, std::max(0.2, 0.002 * multiplier * typical_cost));
  const std::array<double, kNoiseLevels>& noise = noise_levels();

  Cutoff cutoff = worker.cutoff();
  bool has_met_cutoff = false;
  Selection since_best;
  const Work started = worker.clock();
  const std::size_t moves = std::min(sets.size(), kMovesBetweenSteps);
  for (std::size_t at = 0; worker.clock() - started < annealing.work;) {
    const double done = static_cast<double>(worker.clock() - started) / static_cast<double>(annealing.work);
    const double temperature = hottest * std::pow(coldest / hottest, done);
    const double stiffness = temperature / (spread * spread);
    worker.spend(50 + 4 * moves);
    for (std::size_t move = 0; move < moves; ++move, at = at + 1 == sets.size() ? 0 : at + 1) {
      const SetId set = sets[at];
      const double sign = evaluator.is_deleted(set) ? -1 : 1;
      const double change = sign * static_cast<double>(costs[set]);
      const double excess = static_cast<double>(evaluator.cost() - cutoff.budget) + change / 2;
      const double loss = change * (multiplier + stiffness * excess) - sign * evaluator.gain(set);
      if (loss > temperature * noise[0] || loss > temperature * noise[random.below(kNoiseLevels)]) continue;
      evaluator.flip(set);
      if (has_met_cutoff) since_best.push_back(set);
      if (!cutoff.is_met_by(evaluator.cost(), evaluator.estimate())) continue;
      cutoff.tighten({.cost = evaluator.cost(), .survivors = evaluator.estimate()});
      has_met_cutoff = true;
      since_best.clear();
    }
    const double push = 0.05 * stiffness * static_cast<double>(evaluator.cost() - cutoff.budget);
    multiplier += std::clamp(push, -0.02 * multiplier, 0.02 * multiplier);
    multiplier = std::clamp(multiplier, annealing.multiplier / 8, annealing.multiplier * 8);
  }
  std::vector<bool> flipped(costs.size());
  for (const SetId set : since_best) flipped[set] = !flipped[set];
  for (const SetId set : sets) {
    if (flipped[set]) evaluator.flip(set);
  }
  return multiplier;
}

void cross_with(ListedEvaluator& evaluator, const Selection& other, double multiplier) {
  const SetSystem& system = evaluator.system();
  Selection difference = evaluator.difference_from(other);
  std::vector<bool> differs(system.sets.size());
  for (const SetId set : difference) differs[set] = true;
  const auto is_cut_in_both = [&](std::uint32_t element) {
    return std::ranges::any_of(system.members[element],
                               [&](SetId set) { return evaluator.is_deleted(set) && !differs[set]; });
  };
  std::vector<bool> reached(system.sets.size());
  Selection part;
  for (const SetId first : difference) {
    if (reached[first]) continue;
    reached[first] = true;
    part.assign(1, first);
    for (std::size_t at = 0; at < part.size(); ++at) {
      evaluator.worker().spend(15 * system.elements[part[at]].size());
      for (const std::uint32_t element : system.elements[part[at]]) {
        if (is_cut_in_both(element)) continue;
        for (const SetId set : system.members[element]) {
          if (!differs[set] || reached[set]) continue;
          reached[set] = true;
          part.push_back(set);
        }
      }
    }
    const double survivors = evaluator.estimate();
    const Cost cost = evaluator.cost();
    for (const SetId set : part) evaluator.flip(set);
    if (evaluator.estimate() - survivors + multiplier * static_cast<double>(evaluator.cost() - cost) < 0)
      continue;
    for (const SetId set : part) evaluator.flip(set);
  }
}

}  // namespace delprop::cover
