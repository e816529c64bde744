#include "solver/mip/program.h"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>

namespace delprop::mip {
namespace {

/// What the sum of a row can come to.
struct Activity {
  double fixed = 0;  ///< What the fixed variables add.
  double least = 0;  ///< The least that the free variables can add.
  double most = 0;   ///< The most that the free variables can add.
  double error = 0;  ///< How far rounding may have moved any of these.
};

Activity activity_of(const Program& program, std::uint32_t row, const std::vector<Fixing>& fixings) {
  Activity activity;
  const double* coefficient = program.coefficients_of(row).data();
  double size = 0;
  for (const std::uint32_t variable : program.rows[row]) {
    if (fixings[variable] == Fixing::One) activity.fixed += *coefficient;
    if (fixings[variable] == Fixing::Free)
      (*coefficient < 0 ? activity.least : activity.most) += *coefficient;
    size += std::abs(*coefficient++);
  }
  if (size >= 0x1p53) activity.error = 1e-10 * size;
  return activity;
}

/// Fixes the variables that single rows force, and fixes a variable at its cheaper value if no open row gains
/// from the other. Returns the rows that are still open, or nullopt if one cannot hold.
std::optional<std::vector<std::uint32_t>> propagate(const Program& program, std::vector<Fixing>& fixings,
                                                    const Spend& spend) {
  std::vector<std::uint32_t> open(program.rows.size());
  std::iota(open.begin(), open.end(), 0);
  constexpr int kPasses = 6;
  for (int pass = 0; pass < kPasses; ++pass) {
    std::vector<std::uint32_t> still_open;
    std::vector<bool> helps(fixings.size());
    std::vector<bool> hurts(fixings.size());
    for (const std::uint32_t row : open) {
      spend(10 * program.rows[row].size());
      const Activity activity = activity_of(program, row, fixings);
      const double slack = activity.fixed + activity.most - program.least[row] + activity.error;
      if (slack < 0) return std::nullopt;
      if (activity.fixed + activity.least >= program.least[row] + activity.error) continue;
      still_open.push_back(row);
      const double* next = program.coefficients_of(row).data();
      for (const std::uint32_t variable : program.rows[row]) {
        const double coefficient = *next++;
        if (fixings[variable] != Fixing::Free) continue;
        if (std::abs(coefficient) > slack) fixings[variable] = coefficient > 0 ? Fixing::One : Fixing::Zero;
        (coefficient > 0 ? helps : hurts)[variable] = true;
      }
    }
    open = std::move(still_open);
    for (std::size_t variable = 0; variable < fixings.size(); ++variable) {
      if (fixings[variable] != Fixing::Free) continue;
      if (!hurts[variable] && program.objective[variable] <= 0) fixings[variable] = Fixing::One;
      if (!helps[variable] && program.objective[variable] >= 0) fixings[variable] = Fixing::Zero;
    }
  }
  return open;
}

}  // namespace

std::vector<std::uint32_t> Program::selection(std::span<const double> values) const {
  assert(values.size() >= binaries());
  std::vector<std::uint32_t> all = chosen;
  for (std::size_t variable = 0; variable < binaries(); ++variable) {
    if (values[variable] > 0.5) all.push_back(labels[variable]);
  }
  std::ranges::sort(all);
  return all;
}

std::optional<Program> presolve(const Program& whole, std::vector<Fixing> fixings, const Spend& spend) {
  assert(fixings.size() == whole.objective.size());
  const auto open = propagate(whole, fixings, spend);
  if (!open) return std::nullopt;
  Program part{.offset = whole.offset, .chosen = whole.chosen};
  std::vector<std::uint32_t> renumbered(fixings.size());
  for (std::size_t variable = 0; variable < fixings.size(); ++variable) {
    if (fixings[variable] == Fixing::Zero) continue;
    const bool is_binary = variable < whole.binaries();
    if (fixings[variable] == Fixing::One) {
      if (is_binary) part.chosen.push_back(whole.labels[variable]);
      part.offset += whole.objective[variable];
    } else {
      if (is_binary) part.labels.push_back(whole.labels[variable]);
      renumbered[variable] = static_cast<std::uint32_t>(part.objective.size());
      part.objective.push_back(whole.objective[variable]);
    }
  }
  std::vector<std::uint32_t> variables;
  for (const std::uint32_t row : *open) {
    const Activity activity = activity_of(whole, row, fixings);
    const double least = whole.least[row] - activity.fixed - activity.error;
    if (activity.least >= least) continue;
    if (activity.most < least) return std::nullopt;
    variables.clear();
    const double* next = whole.coefficients_of(row).data();
    for (const std::uint32_t variable : whole.rows[row]) {
      const double coefficient = *next++;
      if (fixings[variable] != Fixing::Free) continue;
      variables.push_back(renumbered[variable]);
      part.coefficients.push_back(coefficient);
    }
    if (std::ranges::count(whole.caps, row) > 0) part.caps.push_back(part.rows.size());
    part.rows.add(variables);
    part.least.push_back(least);
  }
  return part;
}

LagrangianBound lagrangian_bound(const Program& program, std::span<const double> multipliers,
                                 std::span<const Fixing> fixings) {
  assert(multipliers.size() == program.rows.size() &&
         (fixings.empty() || fixings.size() == program.objective.size()));
  std::vector<long double> reduced(program.objective.begin(), program.objective.end());
  long double bound = program.offset;
  long double size = std::abs(bound);
  for (std::uint32_t row = 0; row < program.rows.size(); ++row) {
    if (!(multipliers[row] > 0 && multipliers[row] < kInfinity)) continue;
    const long double multiplier = multipliers[row];
    bound += multiplier * program.least[row];
    size += multiplier * std::abs(program.least[row]);
    const double* coefficient = program.coefficients_of(row).data();
    for (const std::uint32_t variable : program.rows[row]) {
      reduced[variable] -= multiplier * *coefficient;
      size += multiplier * std::abs(*coefficient++);
    }
  }
  for (std::size_t variable = 0; variable < reduced.size(); ++variable) {
    const Fixing fixing = fixings.empty() ? Fixing::Free : fixings[variable];
    if (fixing == Fixing::One || (fixing == Fixing::Free && reduced[variable] < 0))
      bound += reduced[variable];
    size += std::abs(program.objective[variable]);
  }
  // Each term adds an error of 2^-64 of the size, and a reduced cost one of 2^-53 as a double.
  const long double error =
      size * (1e-15L + 2e-19L * static_cast<long double>(program.rows.cells() + reduced.size()));
  return {static_cast<double>(bound - error), {reduced.begin(), reduced.end()}};
}

std::vector<Fixing> reduced_cost_fixing(const LagrangianBound& dual, double cutoff) {
  std::vector<Fixing> fixings;
  fixings.reserve(dual.reduced_costs.size());
  for (const double cost : dual.reduced_costs) {
    const bool is_fixed = dual.bound + std::abs(cost) > cutoff;
    fixings.push_back(is_fixed ? (cost > 0 ? Fixing::Zero : Fixing::One) : Fixing::Free);
  }
  return fixings;
}

void fix_by_rins(std::span<Fixing> fixings, std::span<const double> relaxed, const std::vector<bool>& best,
                 double tolerance) {
  assert(best.size() <= fixings.size() && best.size() <= relaxed.size());
  for (std::size_t i = 0; i < best.size(); ++i) {
    if (fixings[i] == Fixing::Free && std::abs(relaxed[i] - (best[i] ? 1 : 0)) <= tolerance)
      fixings[i] = best[i] ? Fixing::One : Fixing::Zero;
  }
}

}  // namespace delprop::mip
