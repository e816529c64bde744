// The one door to COIN-OR Cbc, and to its simplex method.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "solver/cover/listed/lists.h"

class OsiClpSolverInterface;

namespace delprop::cover {

/// Minimises over variables from 0 to 1, where each row's sum must reach its least value.
struct IntegerProgram {
  std::vector<double> objective;     ///< Whole at every solution that matters.
  std::size_t binaries = 0;          ///< The first so many variables are 0 or 1.
  Lists rows;                        ///< The variables of each row.
  std::vector<double> coefficients;  ///< Of all the rows, one after another.
  std::vector<double> least;
  double cutoff = 0;  ///< Solutions above this are of no interest.
};

/// An exception from any of these stops the solver, and reaches the caller.
struct ProgramWatcher {
  /// Called for each simplex step; returns false to give up.
  std::function<bool()> go_on;
  /// Says whether the solution holds up in exact arithmetic. If not, the solver stops and proves no more.
  std::function<bool(std::span<const double> values, double objective)> on_solution;
  /// No solution's objective is lower. At most the cutoff plus 1.
  std::function<void(double bound)> on_bound;
};

/// Whether the whole coefficients are so small that Cbc's tolerances cannot blur a difference of 1.
bool suits_tolerances(const IntegerProgram& program);

/// Branch and cut, for a program that suits the tolerances. Says whether the search was completed. Prints
/// nothing.
bool solve_program(const IntegerProgram& program, const ProgramWatcher& watcher);

/// A program with no binaries, solved again and again from its last basis. Its results are only advice.
class Simplex {
 public:
  struct Point {
    std::span<const double> values;
    std::span<const double> duals;  ///< Of each row.
  };

  Simplex();
  ~Simplex();

  void load(const IntegerProgram& program);
  void confine(std::uint32_t variable, double least, double most);
  void set_least(std::uint32_t row, double least);
  /// `go_on` is as in ProgramWatcher. The point is good until the next call.
  Point solve(const std::function<bool()>& go_on);

 private:
  std::unique_ptr<OsiClpSolverInterface> solver_;
};

}  // namespace delprop::cover
