#include "solver/mip/cbc.h"

#include <CbcEventHandler.hpp>
#include <CbcHeuristic.hpp>
#include <CbcModel.hpp>
#include <CglGomory.hpp>
#include <CglMixedIntegerRounding2.hpp>
#include <ClpEventHandler.hpp>
#include <OsiClpSolverInterface.hpp>
#include <algorithm>
#include <cassert>
#include <cmath>
#include <exception>
#include <limits>

namespace delprop::mip {
namespace {

/// Cut generators cannot be interrupted, so they get only programs on which they are quick.
constexpr std::size_t kMostRowsForCuts = 3000;
/// Cbc lets a variable or a scaled row be off by 10^-7. That is worth a hundredth of a unit at the largest
/// coefficient, and half a unit if every variable of a row is off at once.
constexpr double kLargestCoefficient = 1e5;
constexpr double kLargestRowSum = 5e6;

/// Passes Cbc's events to the watcher, and keeps exceptions from passing through Cbc. After a stop nothing
/// that Cbc says is believed, since it takes a simplex run that was cut short for an infeasible one.
class CbcRun {
 public:
  CbcRun(const CbcWatcher& watcher, double cutoff) : watcher_(watcher), cutoff_(cutoff) {}

  double cutoff() const { return cutoff_; }
  bool is_stopped() const { return is_stopped_; }
  void step() {
    guarded([&] { is_stopped_ = !watcher_.go_on(); });
  }
  void note_solution(const CbcModel& model) {
    if (model.bestSolution() == nullptr || model.getObjValue() >= best_objective_) return;
    best_objective_ = model.getObjValue();
    guarded([&] {
      const auto columns = static_cast<std::size_t>(model.getNumCols());
      is_stopped_ = !watcher_.on_solution({model.bestSolution(), columns}, best_objective_);
    });
  }
  void note_bound(double bound) {
    const double rounded = std::ceil(bound - 1e-3 - 1e-10 * std::abs(bound));
    guarded([&] { watcher_.on_bound(std::min(rounded, cutoff_ + 1)); });
  }
  void note_end() { note_bound(std::min(best_objective_, std::numeric_limits<double>::max() / 2)); }
  void rethrow() const {
    if (exception_) std::rethrow_exception(exception_);
  }

 private:
  template <class Call>
  void guarded(const Call& call) {
    try {
      if (!is_stopped_) call();
    } catch (...) {
      exception_ = std::current_exception();
      is_stopped_ = true;
    }
  }

  const CbcWatcher& watcher_;
  double cutoff_;
  double best_objective_ = std::numeric_limits<double>::infinity();
  bool is_stopped_ = false;
  std::exception_ptr exception_;
};

class SimplexHandler : public ClpEventHandler {
 public:
  explicit SimplexHandler(CbcRun& run) : run_(&run) {}
  ClpEventHandler* clone() const override { return new SimplexHandler(*this); }
  int event(Event event) override {
    if (event != endOfIteration) return -1;
    run_->step();
    return run_->is_stopped() ? 0 : -1;
  }

 private:
  CbcRun* run_;
};

class TreeHandler : public CbcEventHandler {
 public:
  explicit TreeHandler(CbcRun& run) : run_(&run) {}
  CbcEventHandler* clone() const override { return new TreeHandler(*this); }
  using CbcEventHandler::event;
  CbcAction event(CbcEvent event) override {
    if (event != node && event != treeStatus) return noAction;
    run_->step();
    run_->note_solution(*model_);
    if (event == treeStatus) run_->note_bound(model_->getBestPossibleObjValue());
    return run_->is_stopped() ? stop : noAction;
  }

 private:
  CbcRun* run_;
};

bool are_small(std::span<const double> coefficients) {
  double sum = 0;
  for (const double coefficient : coefficients) {
    if (std::abs(coefficient) > kLargestCoefficient) return false;
    sum += std::abs(coefficient);
  }
  return sum <= kLargestRowSum;
}

void load_quietly(OsiClpSolverInterface& solver, const Program& program) {
  solver.messageHandler()->setLogLevel(0);
  solver.getModelPtr()->setLogLevel(0);
  const int columns = static_cast<int>(program.objective.size());
  std::vector<int> variables;
  std::vector<CoinBigIndex> starts{0};
  for (std::uint32_t row = 0; row < program.rows.size(); ++row) {
    variables.insert(variables.end(), program.rows[row].begin(), program.rows[row].end());
    starts.push_back(static_cast<CoinBigIndex>(variables.size()));
  }
  const CoinPackedMatrix matrix(false, columns, static_cast<int>(program.rows.size()), starts.back(),
                                program.coefficients.data(), variables.data(), starts.data(), nullptr);
  const std::vector<double> ones(columns, 1);
  solver.loadProblem(matrix, nullptr, ones.data(), program.objective.data(), program.least.data(), nullptr);
  for (std::size_t variable = 0; variable < program.binaries(); ++variable) {
    solver.setInteger(static_cast<int>(variable));
  }
}

bool branch_and_cut(const OsiClpSolverInterface& solver, const Program& program, CbcRun& run) {
  CbcModel model(solver);
  model.setLogLevel(0);
  model.solver()->messageHandler()->setLogLevel(0);
  const TreeHandler handler(run);
  model.passInEventHandler(&handler);
  model.setCutoff(run.cutoff() + 0.5);
  model.setCutoffIncrement(0.99);
  model.setIntegerTolerance(1e-8);
  model.setPrintFrequency(100);
  model.setNumberStrong(5);
  model.setNumberBeforeTrust(5);
  model.setMaximumCutPassesAtRoot(8);
  CglGomory gomory;
  CglMixedIntegerRounding2 rounding_cuts;
  if (program.rows.size() <= kMostRowsForCuts) {
    constexpr int kAtRootOnly = -99;
    model.addCutGenerator(&gomory, kAtRootOnly, "Gomory");
    model.addCutGenerator(&rounding_cuts, kAtRootOnly, "MixedIntegerRounding2");
  }
  CbcRounding rounding(model);
  model.addHeuristic(&rounding);
  model.branchAndBound();
  run.note_solution(model);
  return model.isProvenOptimal() || model.isProvenInfeasible();
}

}  // namespace

bool suits_tolerances(const Program& program) {
  for (std::uint32_t row = 0; row < program.rows.size(); ++row) {
    if (!are_small(program.coefficients_of(row))) return false;
  }
  return are_small(program.objective);
}

bool solve_with_cbc(const Program& program, double cutoff, const CbcWatcher& watcher) {
  CbcRun run(watcher, cutoff);
  bool is_complete = false;
  try {
    OsiClpSolverInterface solver;
    load_quietly(solver, program);
    const SimplexHandler handler(run);
    solver.getModelPtr()->passInEventHandler(&handler);
    run.step();
    // This avoids initialSolve, whose presolve cannot be stopped and which takes over SIGINT.
    if (!run.is_stopped()) solver.resolve();
    if (solver.isProvenOptimal()) run.note_bound(solver.getObjValue());
    is_complete =
        !run.is_stopped() && (solver.isProvenPrimalInfeasible() || branch_and_cut(solver, program, run));
  } catch (const CoinError&) {
    is_complete = false;
  }
  if (is_complete) run.note_end();
  run.rethrow();
  return is_complete && !run.is_stopped();
}

Simplex::Simplex() = default;
Simplex::~Simplex() = default;

void Simplex::load(const Program& program) {
  solver_ = std::make_unique<OsiClpSolverInterface>();
  load_quietly(*solver_, program);
  // The caller has scaled the program, and tiny coefficients would mislead a second scaling.
  solver_->getModelPtr()->scaling(0);
}

void Simplex::set_bounds(std::uint32_t variable, double least, double most) {
  solver_->getModelPtr()->setColumnBounds(static_cast<int>(variable), least, most);
}

void Simplex::set_least(std::uint32_t row, double least) {
  solver_->getModelPtr()->setRowLower(static_cast<int>(row), least);
}

Simplex::Point Simplex::solve(const std::function<bool()>& go_on) {
  assert(solver_);
  const CbcWatcher watcher{.go_on = go_on};
  CbcRun run(watcher, 0);
  const SimplexHandler handler(run);
  ClpSimplex& simplex = *solver_->getModelPtr();
  simplex.passInEventHandler(&handler);
  simplex.dual();
  run.rethrow();
  return {{simplex.primalColumnSolution(), static_cast<std::size_t>(simplex.numberColumns())},
          {simplex.dualRowSolution(), static_cast<std::size_t>(simplex.numberRows())}};
}

}  // namespace delprop::mip
