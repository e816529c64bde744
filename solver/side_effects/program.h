// A stage as an integer program (Makhija and Gatterbauer, arXiv:2411.17603).
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "solver/cover/listed/cbc.h"
#include "solver/side_effects/model.h"

namespace delprop::side_effects {

/// Every variable is 0 or 1 at some best solution, though only those of the sets are declared so.
struct Formulation {
  cover::IntegerProgram program;
  double offset = 0;                  ///< The stage's objective, less the program's.
  std::vector<std::uint32_t> capped;  ///< The rows of the caps.
  Selection sets;                     ///< Of each binary variable.
  Selection deleted;                  ///< Sets that are fixed, and have no variable.

  std::span<const double> coefficients(std::uint32_t row) const {
    const cover::List variables = program.rows[row];
    return std::span(program.coefficients)
        .subspan(variables.data() - program.rows[0].data(), variables.size());
  }
  Selection selection(std::span<const double> values) const;
};

/// The first variables are those of all the sets, in order.
Formulation formulate(const Stage& stage, Worker& worker);

enum class Fixing : std::uint8_t { Free, Zero, One };

/// Without the fixed variables, nor those that their rows then fix, nor the rows that must hold. Empty if a
/// row cannot.
std::optional<Formulation> with_fixings(const Formulation& whole, std::vector<Fixing> fixings,
                                        Worker& worker);

/// Weak duality: a bound from any multipliers of the rows, with its rounding error taken off.
struct LagrangianBound {
  double bound = 0;
  std::vector<double> reduced_costs;
};
/// `fixings` may be empty.
LagrangianBound lagrangian_bound(const Formulation& formulation, std::span<const double> multipliers,
                                 std::span<const Fixing> fixings = {});

}  // namespace delprop::side_effects
