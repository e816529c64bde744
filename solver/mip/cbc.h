// The only code that calls COIN-OR's Cbc, and its simplex method Clp.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "solver/mip/program.h"

class OsiClpSolverInterface;

namespace delprop::mip {

/// The callbacks of a run of Cbc. An exception from any of them stops the solver, and reaches the caller.
struct CbcWatcher {
  /// Called for each simplex step; returns false to give up.
  std::function<bool()> go_on;
  /// Says whether the solution holds up in exact arithmetic. If not, the solver stops and proves no more.
  std::function<bool(std::span<const double> values, double objective)> on_solution;
  /// Called with a lower bound on the objective, which is at most the cutoff plus 1.
  std::function<void(double bound)> on_bound;
};

/// Whether the whole coefficients are so small that Cbc's tolerances cannot blur a difference of 1.
bool suits_tolerances(const Program& program);

/// Branch and cut, for a program that suits the tolerances. Solutions above the cutoff are of no
/// interest, and all objectives here leave out the program's offset. Says whether the search was completed.
bool solve_with_cbc(const Program& program, double cutoff, const CbcWatcher& watcher);

/// The dual simplex method, for a program with no binaries that is solved again and again from its last
/// basis. Its results are not exact, so they can only guide a search.
class Simplex {
 public:
  struct Point {
    std::span<const double> values;
    std::span<const double> duals;  ///< The dual value of each row.
  };

  Simplex();
  ~Simplex();

  void load(const Program& program);
  void set_bounds(std::uint32_t variable, double least, double most);
  void set_least(std::uint32_t row, double least);
  /// Solves the loaded program. `go_on` is as in CbcWatcher. The point is valid until the next call.
  Point solve(const std::function<bool()>& go_on);

 private:
  std::unique_ptr<OsiClpSolverInterface> solver_;
};

}  // namespace delprop::mip
