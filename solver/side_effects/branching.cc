// Cbc where its tolerances allow. Otherwise depth-first branch and bound in which the simplex method only
// advises: its duals go through lagrangian_bound, and the stage counts each solution exactly.
#include "solver/side_effects/branching.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace delprop::side_effects {
namespace {

constexpr std::string_view kBranchAndCut = "branch-and-cut";
/// The search recurses once for each set.
constexpr std::size_t kMostDepth = 5000;

double largest(std::span<const double> numbers) {
  double most = 1;
  for (const double number : numbers) most = std::max(most, std::abs(number));
  return most;
}

class Brancher {
 public:
  Brancher(const Formulation& formulation, Stage& stage, Work until, Worker& worker)
      : formulation_(formulation),
        stage_(stage),
        until_(until),
        worker_(worker),
        state_(stage.model(), worker) {}

  double run() {
    cover::IntegerProgram program = formulation_.program;
    if (program.objective.empty() || program.rows.size() == 0) {
      // With nothing to hold it back, each set follows the sign of its cost.
      for (double& cost : program.objective) cost = cost < 0 ? 1 : 0;
      if (offer(program.objective) && stage_.model().error(stage_.objective()) == 0) return kUncapped;
    } else if (cover::suits_tolerances(program)) {
      if (const std::optional<double> bound = run_cbc(program)) return *bound;
    }
    load_scaled();
    return search(0) ? kUncapped : 0;
  }

 private:
  bool offer(std::span<const double> values) {
    state_.assign(formulation_.selection(values));
    return stage_.offer(state_, kBranchAndCut);
  }

  bool go_on() {
    worker_.spend(5000 + 3 * formulation_.program.rows.cells());
    return worker_.clock() < until_;
  }

  /// Empty if a solution did not hold up, which voids what Cbc proved.
  std::optional<double> run_cbc(cover::IntegerProgram& program) {
    double most = 0;
    for (const double cost : program.objective) most += std::max(cost, 0.0);
    program.cutoff = std::min(std::floor(stage_.cutoff() - formulation_.offset), most);
    bool holds = stage_.model().error(stage_.objective()) == 0;
    double bound = 0;
    const auto on_solution = [&](std::span<const double> values, double objective) {
      return holds =
                 offer(values) && state_.value(stage_.objective()) < objective + formulation_.offset + 0.5;
    };
    const auto on_bound = [&](double proven) { bound = std::max(bound, proven + formulation_.offset); };
    if (holds && cover::solve_program(program, {[this] { return go_on(); }, on_solution, on_bound}))
      bound = kUncapped;
    return holds ? std::optional(bound) : std::nullopt;
  }

  /// Each cap gets a dear slack variable, so that where it cannot be met its multiplier says so.
  void load_scaled() {
    constexpr double kPenalty = 1e4;
    const cover::IntegerProgram& program = formulation_.program;
    fixings_.resize(program.objective.size());
    cover::IntegerProgram scaled{.objective = program.objective};
    const double unit = largest(program.objective);
    for (double& cost : scaled.objective) cost /= unit;
    for (std::uint32_t row = 0; row < program.rows.size(); ++row) {
      const double scale = largest(formulation_.coefficients(row));
      std::vector<std::uint32_t> variables(program.rows[row].begin(), program.rows[row].end());
      for (const double coefficient : formulation_.coefficients(row))
        scaled.coefficients.push_back(coefficient / scale);
      if (std::ranges::count(formulation_.capped, row) > 0) {
        const auto reach = static_cast<double>(2 * variables.size());
        variables.push_back(static_cast<std::uint32_t>(scaled.objective.size()));
        scaled.coefficients.push_back(reach);
        scaled.objective.push_back(kPenalty * reach);
      }
      scaled.rows.add(variables);
      scaled.least.push_back(program.least[row] / scale);
      units_.push_back(unit / scale);
    }
    if (!units_.empty()) simplex_.load(scaled);
  }

  void fix(std::uint32_t variable, Fixing fixing) {
    fixings_[variable] = fixing;
    if (!units_.empty())
      simplex_.confine(variable, fixing == Fixing::One ? 1 : 0, fixing == Fixing::Zero ? 0 : 1);
  }

  /// The free set to branch on and its value; none if the node is done with.
  std::optional<std::pair<std::uint32_t, double>> examine() {
    std::vector<double> values(formulation_.sets.size());
    std::vector<double> multipliers = units_;
    if (!units_.empty()) {
      const cover::Simplex::Point point = simplex_.solve([this] { return go_on(); });
      std::copy_n(point.values.begin(), values.size(), values.begin());
      for (std::size_t row = 0; row < multipliers.size(); ++row) multipliers[row] *= point.duals[row];
    }
    const double bound = lagrangian_bound(formulation_, multipliers, fixings_).bound;
    if (bound > stage_.cutoff()) return std::nullopt;
    std::optional<std::pair<std::uint32_t, double>> choice;
    for (std::uint32_t at = 0; at < values.size(); ++at) {
      if (fixings_[at] != Fixing::Free) {
        values[at] = fixings_[at] == Fixing::One ? 1 : 0;
      } else if (!choice || std::abs(values[at] - 0.5) < std::abs(choice->second - 0.5)) {
        choice = {at, values[at]};
      }
    }
    offer(values);
    return bound > stage_.cutoff() ? std::nullopt : choice;
  }

  /// Says whether it went through the whole subtree.
  bool search(std::size_t depth) {
    if (!go_on() || depth > kMostDepth) return false;
    const auto choice = examine();
    if (!choice) return true;
    std::array order{Fixing::One, Fixing::Zero};
    if (choice->second < 0.5) std::swap(order[0], order[1]);
    for (const Fixing fixing : order) {
      fix(choice->first, fixing);
      if (!search(depth + 1)) return false;
    }
    fix(choice->first, Fixing::Free);
    return true;
  }

  const Formulation& formulation_;
  Stage& stage_;
  Work until_;
  Worker& worker_;
  State state_;
  cover::Simplex simplex_;
  std::vector<double> units_;  // From the scaled program's duals to the formulation's.
  std::vector<Fixing> fixings_;
};

}  // namespace

double branch(const Formulation& formulation, Stage& stage, Work until, Worker& worker) {
  return Brancher(formulation, stage, until, worker).run();
}

}  // namespace delprop::side_effects
