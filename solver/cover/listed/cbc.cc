#include "solver/cover/listed/cbc.h"

#include <CbcEventHandler.hpp>
#include <CbcHeuristic.hpp>
#include <CbcModel.hpp>
#include <CglGomory.hpp>
#include <CglMixedIntegerRounding2.hpp>
#include <ClpEventHandler.hpp>
#include <OsiClpSolverInterface.hpp>
#include <algorithm>
#include <cmath>
#include <exception>
#include <limits>

namespace delprop::cover {
namespace {

/// Cut generators cannot be interrupted, so they get only programs on which they are quick.
constexpr std::size_t kMostRowsForCuts = 3000;

/// Keeps exceptions from passing through Cbc. Once stopped, nothing Cbc says is believed: it takes a simplex
/// run that was cut short for an infeasible one.
class Session {
 public:
  Session(const Program& program, const ProgramWatcher& watcher) : program_(program), watcher_(watcher) {}

  bool is_stopped() const { return is_stopped_; }
  void step() {
    guarded([&] { is_stopped_ = !watcher_.go_on(); });
  }
  void note_solution(const CbcModel& model) {
    if (model.bestSolution() == nullptr || model.getObjValue() >= best_objective_) return;
    best_objective_ = model.getObjValue();
    guarded([&] { watcher_.on_solution({model.bestSolution(), program_.objective.size()}); });
  }
  void note_bound(double bound) {
    const double rounded = std::ceil(bound - 1e-3 - 1e-10 * std::abs(bound));
    guarded([&] { watcher_.on_bound(std::min(rounded, program_.cutoff + 1)); });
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

  const Program& program_;
  const ProgramWatcher& watcher_;
  double best_objective_ = std::numeric_limits<double>::infinity();
  bool is_stopped_ = false;
  std::exception_ptr exception_;
};

class SimplexHandler : public ClpEventHandler {
 public:
  explicit SimplexHandler(Session& session) : session_(&session) {}
  ClpEventHandler* clone() const override { return new SimplexHandler(*this); }
  int event(Event event) override {
    if (event != endOfIteration) return -1;
    session_->step();
    return session_->is_stopped() ? 0 : -1;
  }

 private:
  Session* session_;
};

class TreeHandler : public CbcEventHandler {
 public:
  explicit TreeHandler(Session& session) : session_(&session) {}
  CbcEventHandler* clone() const override { return new TreeHandler(*this); }
  using CbcEventHandler::event;
  CbcAction event(CbcEvent event) override {
    if (event != node && event != treeStatus) return noAction;
    session_->step();
    session_->note_solution(*model_);
    if (event == treeStatus) session_->note_bound(model_->getBestPossibleObjValue());
    return session_->is_stopped() ? stop : noAction;
  }

 private:
  Session* session_;
};

void load(OsiClpSolverInterface& solver, const Program& program) {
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
  for (std::size_t variable = 0; variable < program.binaries; ++variable) {
    solver.setInteger(static_cast<int>(variable));
  }
}

bool branch_and_cut(const OsiClpSolverInterface& solver, const Program& program, Session& session) {
  CbcModel model(solver);
  model.setLogLevel(0);
  model.solver()->messageHandler()->setLogLevel(0);
  const TreeHandler handler(session);
  model.passInEventHandler(&handler);
  model.setCutoff(program.cutoff + 0.5);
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
  session.note_solution(model);
  return model.isProvenOptimal() || model.isProvenInfeasible();
}

}  // namespace

bool solve_program(const Program& program, const ProgramWatcher& watcher) {
  Session session(program, watcher);
  bool is_complete = false;
  try {
    OsiClpSolverInterface solver;
    solver.messageHandler()->setLogLevel(0);
    solver.getModelPtr()->setLogLevel(0);
    load(solver, program);
    const SimplexHandler handler(session);
    solver.getModelPtr()->passInEventHandler(&handler);
    session.step();
    // Not initialSolve, whose presolve cannot be stopped and which takes over SIGINT.
    if (!session.is_stopped()) solver.resolve();
    if (solver.isProvenOptimal()) session.note_bound(solver.getObjValue());
    is_complete = !session.is_stopped() &&
                  (solver.isProvenPrimalInfeasible() || branch_and_cut(solver, program, session));
  } catch (const CoinError&) {
    is_complete = false;
  }
  if (is_complete) session.note_end();
  session.rethrow();
  return is_complete && !session.is_stopped();
}

}  // namespace delprop::cover
