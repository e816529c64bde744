// Branch and bound that is exact whatever the size of the coefficients.
//
// Cbc does the search where its tolerances cannot blur a difference of 1. Otherwise, or if one of its
// solutions fails the caller's exact count, a depth-first search takes over in which the simplex method only
// advises. Its duals go through `lagrangian_bound`, and the caller counts each solution, so an error of the
// simplex method costs time but never correctness.
#include "solver/mip/branch_and_bound.h"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>

#include "solver/mip/cbc.h"

namespace delprop::mip {
namespace {

/// The relaxation is scaled afresh when the largest free coefficient of a row is this many times below its
/// unit.
constexpr double kWidestScale = 1024;
/// The price of breaking a cap in the scaled relaxation. Where a cap cannot be met, its multiplier then says
/// so.
constexpr double kCapPenalty = 1e4;
constexpr std::uint64_t kNodeWork = 50'000;

/// Runs Cbc, and says whether it completed the search. Returns nullopt if one of its solutions failed the
/// exact count, since that voids what Cbc proved.
std::optional<bool> search_with_cbc(const Program& program, const Callbacks& callbacks) {
  double most = 0;
  for (const double cost : program.objective) most += std::max(cost, 0.0);
  bool holds = true;
  const auto on_solution = [&](std::span<const double> values, double objective) {
    const std::optional<double> exact = callbacks.offer(program.selection(values));
    holds = exact && *exact < objective + program.offset + 0.5;
    return holds;
  };
  const bool is_complete =
      solve_with_cbc(program, std::min(std::floor(callbacks.cutoff() - program.offset), most),
                     {.go_on = [&] { return callbacks.go_on(simplex_step_work(program)); },
                      .on_solution = on_solution,
                      .on_bound = [&](double bound) { callbacks.prove(bound + program.offset); }});
  return holds ? std::optional(is_complete) : std::nullopt;
}

/// A limit on the total weight of the binaries that are 1: the cutoff on a cost, or a budget.
struct KnapsackRow {
  /// Each weight with its variable, the lightest first.
  std::vector<std::pair<double, std::uint32_t>> items;
  std::optional<std::uint32_t> cap;  ///< The row that sets the limit, or nullopt if the cutoff does.
  /// An added row that limits how many items are 1. Where the weights are close, it is tighter than the limit
  /// on their total.
  std::uint32_t count_row = 0;
};

class DepthFirstSearch {
 public:
  DepthFirstSearch(Program program, const Callbacks& callbacks)
      : program_(std::move(program)), callbacks_(callbacks), fixings_(program_.objective.size()) {
    std::vector<std::uint32_t> all(program_.objective.size());
    std::iota(all.begin(), all.end(), 0);
    if (callbacks.is_objective_exact) add_knapsack(all, program_.objective, 1, std::nullopt);
    for (const std::uint32_t row : std::vector(program_.caps))
      add_knapsack(program_.rows[row], program_.coefficients_of(row), -1, row);
  }

  bool run() {
    // The other branch of each open choice, with the length of the trail before it.
    std::vector<std::pair<Choice, std::size_t>> untried;
    while (true) {
      const std::optional<Choice> choice = examine();
      if (has_given_up_) return false;
      if (choice) {
        const Fixing other = choice->fixing == Fixing::One ? Fixing::Zero : Fixing::One;
        untried.emplace_back(Choice{choice->variable, other}, trail_.size());
        fix(*choice);
        continue;
      }
      if (untried.empty()) return true;
      for (; trail_.size() > untried.back().second; trail_.pop_back()) fixings_[trail_.back()] = Fixing::Free;
      fix(untried.back().first);
      untried.pop_back();
    }
  }

 private:
  struct Choice {
    std::uint32_t variable = 0;
    Fixing fixing = Fixing::Free;
  };

  bool go_on(std::uint64_t work) {
    if (!has_given_up_) has_given_up_ = !callbacks_.go_on(work);
    return !has_given_up_;
  }

  void fix(Choice choice) {
    assert(fixings_[choice.variable] == Fixing::Free);
    fixings_[choice.variable] = choice.fixing;
    trail_.push_back(choice.variable);
  }

  /// Adds a KnapsackRow whose weights are the coefficients times `sign`. It does nothing unless all are
  /// weights of binaries, none is negative, and a double adds them exactly.
  void add_knapsack(List variables, std::span<const double> coefficients, double sign,
                    std::optional<std::uint32_t> cap) {
    KnapsackRow knapsack{.cap = cap, .count_row = program_.rows.size()};
    std::vector<std::uint32_t> counted;
    double total = 0;
    for (std::size_t i = 0; i < variables.size(); ++i) {
      const double weight = sign * coefficients[i];
      if (weight == 0) continue;
      total += weight;
      if (weight < 0 || variables[i] >= program_.binaries() || total >= 0x1p53) return;
      knapsack.items.emplace_back(weight, variables[i]);
      counted.push_back(variables[i]);
    }
    if (counted.empty()) return;
    std::ranges::sort(knapsack.items);
    program_.rows.add(counted);
    program_.coefficients.resize(program_.rows.cells(), -1);
    program_.least.push_back(0);
    program_.caps.push_back(knapsack.count_row);
    knapsacks_.push_back(std::move(knapsack));
  }

  /// Fixes at 0 the items that no longer fit, and limits how many can be 1. Returns false if the items fixed
  /// at 1 already pass the limit.
  bool fit(const KnapsackRow& knapsack) {
    double room = knapsack.cap ? -program_.least[*knapsack.cap] : callbacks_.cutoff() - program_.offset;
    double count = 0;
    for (const auto& [weight, variable] : knapsack.items) {
      if (fixings_[variable] != Fixing::One) continue;
      room -= weight;
      ++count;
    }
    if (room < 0) return false;
    double sum = 0;
    for (const auto& [weight, variable] : knapsack.items) {
      if (fixings_[variable] != Fixing::Free) continue;
      sum += weight;
      if (sum <= room) ++count;
      if (weight > room) fix({variable, Fixing::Zero});
    }
    program_.least[knapsack.count_row] = -count;
    return true;
  }

  /// The largest free coefficient of the objective, and then of each cap.
  std::vector<double> largest_free_coefficients() const {
    std::vector<double> largest(1 + program_.caps.size(), 1);
    for (std::size_t variable = 0; variable < fixings_.size(); ++variable) {
      if (fixings_[variable] == Fixing::Free)
        largest[0] = std::max(largest[0], std::abs(program_.objective[variable]));
    }
    for (std::size_t i = 0; i < program_.caps.size(); ++i) {
      const double* next = program_.coefficients_of(program_.caps[i]).data();
      for (const std::uint32_t variable : program_.rows[program_.caps[i]]) {
        const double size = std::abs(*next++);
        if (fixings_[variable] == Fixing::Free) largest[i + 1] = std::max(largest[i + 1], size);
      }
    }
    return largest;
  }

  /// Divides a coefficient by its unit, and clamps it to [-1, 1]. Only fixed variables can have a coefficient
  /// above the unit, so clamping changes only a constant.
  static double scaled(double coefficient, double unit) { return std::clamp(coefficient / unit, -1.0, 1.0); }

  /// Loads the program with coefficients of at most 1, and with a costly slack variable in each cap.
  void load_relaxation() {
    Program relaxed{.objective = program_.objective, .least = program_.least};
    for (double& cost : relaxed.objective) cost = scaled(cost, units_[0]);
    for (std::uint32_t row = 0; row < program_.rows.size(); ++row) {
      const std::size_t cap = std::ranges::find(program_.caps, row) - program_.caps.begin();
      const bool is_cap = cap < program_.caps.size();
      std::vector<std::uint32_t> variables(program_.rows[row].begin(), program_.rows[row].end());
      for (const double coefficient : program_.coefficients_of(row))
        relaxed.coefficients.push_back(is_cap ? scaled(coefficient, units_[cap + 1]) : coefficient);
      if (is_cap) {
        const auto reach = static_cast<double>(2 * variables.size() + 1);
        variables.push_back(static_cast<std::uint32_t>(relaxed.objective.size()));
        relaxed.coefficients.push_back(reach);
        relaxed.objective.push_back(kCapPenalty * reach);
      }
      relaxed.rows.add(variables);
    }
    simplex_.load(relaxed);
  }

  /// Gives the relaxation's values of the binaries, and the bound that its duals prove.
  std::pair<std::vector<double>, LagrangianBound> relax() {
    std::vector<double> values(program_.binaries());
    std::vector<double> multipliers(program_.rows.size());
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = program_.objective[i] < 0 ? 1 : 0;
    if (!multipliers.empty() && !fixings_.empty()) {
      const std::vector<double> largest = largest_free_coefficients();
      const auto suits = [](double size, double unit) { return size <= unit && size >= unit / kWidestScale; };
      if (!std::ranges::equal(largest, units_, suits)) {
        units_ = largest;
        load_relaxation();
      }
      for (std::uint32_t i = 0; i < values.size(); ++i)
        simplex_.set_bounds(i, fixings_[i] == Fixing::One ? 1 : 0, fixings_[i] == Fixing::Zero ? 0 : 1);
      for (std::size_t i = 0; i < program_.caps.size(); ++i)
        set_scaled_least(program_.caps[i], units_[i + 1]);
      const Simplex::Point point = simplex_.solve([&] { return go_on(simplex_step_work(program_)); });
      std::copy_n(point.values.begin(), values.size(), values.begin());
      for (std::size_t row = 0; row < multipliers.size(); ++row)
        multipliers[row] = point.duals[row] * units_[0];
      for (std::size_t i = 0; i < program_.caps.size(); ++i) multipliers[program_.caps[i]] /= units_[i + 1];
    }
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (fixings_[i] != Fixing::Free) values[i] = fixings_[i] == Fixing::One ? 1 : 0;
    }
    return {std::move(values), lagrangian_bound(program_, multipliers, fixings_)};
  }

  /// Sets a cap's right-hand side in the scaled relaxation, correcting for the clamped coefficients of the
  /// fixed variables.
  void set_scaled_least(std::uint32_t row, double unit) {
    double least = program_.least[row];
    double fixed = 0;
    const double* next = program_.coefficients_of(row).data();
    for (const std::uint32_t variable : program_.rows[row]) {
      const double coefficient = *next++;
      if (fixings_[variable] != Fixing::One) continue;
      least -= coefficient;
      fixed += scaled(coefficient, unit);
    }
    // Beyond the row's length either way, the value makes no difference but strains the simplex method.
    const auto length = static_cast<double>(program_.rows[row].size());
    simplex_.set_least(row, std::clamp(least / unit + fixed, -length - 1, length + 1));
  }

  /// Bounds the current node and offers its rounded solution. Returns the branch to try next, or nullopt if
  /// no way to fix the free binaries is within the cutoff.
  std::optional<Choice> examine() {
    while (go_on(kNodeWork + 50 * program_.rows.cells())) {
      if (!std::ranges::all_of(knapsacks_, [&](const KnapsackRow& each) { return fit(each); }))
        return std::nullopt;
      const auto [values, dual] = relax();
      const double cutoff = callbacks_.cutoff();
      if (dual.bound > cutoff) return std::nullopt;
      callbacks_.offer(program_.selection(values));
      if (callbacks_.cutoff() < cutoff) continue;
      const std::size_t fixed_before = trail_.size();
      const std::vector<Fixing> forced = reduced_cost_fixing(dual, cutoff);
      for (std::uint32_t i = 0; i < values.size(); ++i) {
        if (fixings_[i] == Fixing::Free && forced[i] != Fixing::Free) fix({i, forced[i]});
      }
      // With no binary left free, the one solution here has been offered, unless the fixing has just moved
      // it.
      if (const std::optional<Choice> choice = most_undecided(values);
          choice || trail_.size() == fixed_before)
        return choice;
    }
    return std::nullopt;
  }

  /// Picks the free binary to branch on: the one whose distance from a whole value, times its weight, is
  /// largest. Where all values are whole, it picks the heaviest that is 1.
  std::optional<Choice> most_undecided(const std::vector<double>& values) const {
    std::vector<double> weights(values.size(), 1);
    for (const KnapsackRow& knapsack : knapsacks_) {
      for (const auto& [weight, variable] : knapsack.items)
        weights[variable] = std::max(weights[variable], weight);
    }
    std::optional<Choice> choice;
    double highest = 0;
    for (std::uint32_t i = 0; i < values.size(); ++i) {
      const double undecided = (std::min(values[i], 1 - values[i]) + 1e-6 * values[i]) * weights[i];
      if (fixings_[i] != Fixing::Free || (choice && undecided <= highest)) continue;
      highest = undecided;
      choice = {i, values[i] >= 0.5 ? Fixing::One : Fixing::Zero};
    }
    return choice;
  }

  Program program_;  ///< The caller's program, with one more row for each knapsack.
  const Callbacks& callbacks_;
  std::vector<KnapsackRow> knapsacks_;
  std::vector<Fixing> fixings_;
  std::vector<std::uint32_t> trail_;  ///< The fixed variables, in the order in which they were fixed.
  Simplex simplex_;
  /// What 1 stands for in the loaded relaxation's objective, and in each of its caps.
  std::vector<double> units_;
  bool has_given_up_ = false;
};

}  // namespace

std::uint64_t simplex_step_work(const Program& program) {
  return 5000 + 3 * program.rows.cells();
}

bool branch_and_bound(const Program& program, const Callbacks& callbacks) {
  assert(program.least.size() == program.rows.size() && program.coefficients.size() == program.rows.cells());
  const bool is_trivial = program.objective.empty() || program.rows.size() == 0;
  if (!is_trivial && callbacks.is_objective_exact && suits_tolerances(program)) {
    if (const std::optional<bool> is_complete = search_with_cbc(program, callbacks)) return *is_complete;
  }
  return DepthFirstSearch(program, callbacks).run();
}

}  // namespace delprop::mip
