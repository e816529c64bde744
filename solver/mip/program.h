// The one kind of integer program beneath hard queries and side effects, and what can be said of it without a
// search: presolve, and bounds by weak duality.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "base/lists.h"

namespace delprop::mip {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

/// A callback that is told of the work done, in units of about a nanosecond. It may throw to end the
/// computation.
using Spend = std::function<void(std::uint64_t)>;

/// An integer program. It minimises the objective over variables from 0 to 1, where each row's sum must reach
/// its least value. All coefficients are whole. Only the first variables are declared binary, but every
/// variable is 0 or 1 at some best solution.
struct Program {
  std::vector<double> objective;
  double offset = 0;                 ///< A constant that is part of the objective.
  Lists rows;                        ///< The variables of each row.
  std::vector<double> coefficients;  ///< The coefficients of all the rows, one row after another.
  std::vector<double> least;         ///< The least value of each row's sum.
  /// The rows that cap a total, such as a budget. Only these may have coefficients other than 1 and -1.
  std::vector<std::uint32_t> caps;
  std::vector<std::uint32_t> labels;  ///< The caller's own number for each binary variable.
  std::vector<std::uint32_t> chosen;  ///< The labels of the binaries that were fixed at 1 and taken out.

  std::size_t binaries() const { return labels.size(); }
  std::span<const double> coefficients_of(std::uint32_t row) const {
    const List variables = rows[row];
    return std::span(coefficients).subspan(variables.data() - rows[0].data(), variables.size());
  }
  /// The labels of the binaries that are 1 once these values are rounded, and of those `chosen`, ascending.
  std::vector<std::uint32_t> selection(std::span<const double> values) const;
};

enum class Fixing : std::uint8_t { Free, Zero, One };

/// Returns the program without the fixed variables, without those that its rows then fix, and without the
/// rows that are sure to hold. Returns nullopt if some row cannot hold.
std::optional<Program> presolve(const Program& whole, std::vector<Fixing> fixings, const Spend& spend);

struct LagrangianBound {
  double bound = 0;  ///< No solution has a lower objective. Rounding has been allowed for.
  std::vector<double> reduced_costs;
};

/// Returns the Lagrangian bound for one multiplier for each row. Any multipliers give a sound bound, so they
/// may come from a solver that is inexact or unfinished. `fixings` may be empty.
LagrangianBound lagrangian_bound(const Program& program, std::span<const double> multipliers,
                                 std::span<const Fixing> fixings = {});

/// Fixes each variable whose other value would by itself lift the bound above the cutoff.
std::vector<Fixing> reduced_cost_fixing(const LagrangianBound& dual, double cutoff);

/// Relaxation induced neighbourhood search (RINS), by Danna, Rothberg and Le Pape. It fixes each free binary
/// whose value in the relaxation is within `tolerance` of its value in the best solution, which leaves a
/// small program that often holds a better one.
void fix_by_rins(std::span<Fixing> fixings, std::span<const double> relaxed, const std::vector<bool>& best,
                 double tolerance);

}  // namespace delprop::mip
