#pragma once

#include "solver/mip/program.h"

namespace delprop::mip {

/// What a search asks of its caller. An exception from any of these stops the search, and reaches the caller.
struct Callbacks {
  /// Told of the work done. Returning false gives the search up.
  std::function<bool(std::uint64_t work)> go_on;
  /// The highest objective that is still of interest. It may fall at any time.
  std::function<double()> cutoff;
  /// Counts a selection of labels exactly, and gives its objective, or nothing if it breaks a cap. A
  /// selection within the cutoff must lower the cutoff, unless the caller cannot count it exactly.
  std::function<std::optional<double>(const std::vector<std::uint32_t>&)> offer;
  /// Told that no selection within the cutoff that is yet to be offered has a lower objective than this.
  std::function<void(double bound)> prove;
  /// False if objectives are rounded, so that Cbc cannot be believed.
  bool is_objective_exact = true;
};

/// Offers solutions until none within the cutoff is left, and says whether it got that far.
bool branch_and_bound(const Program& program, const Callbacks& callbacks);

/// About the work of one step of the simplex method.
std::uint64_t simplex_step_work(const Program& program);

}  // namespace delprop::mip
