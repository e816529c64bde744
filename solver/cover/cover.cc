#include "solver/cover/cover.h"

#include "solver/cover/search/search.h"
#include "solver/cover/task.h"

namespace delprop {
namespace {

using cover::Aim;
using cover::Candidate;
using cover::Scope;
using cover::Selection;
using cover::Task;

void aim_to_remove(Task& task, const Count& k, std::optional<Candidate> start = {}) {
  std::function<bool(const Selection&)> confirm;
  if (task.model().doubt() > 0) {
    confirm = [&task, k](const Selection& sets) {
      return task.removed_by(sets, cover::Chain::kUncounted) >= k;
    };
  }
  task.ledger().aim_at(task.aim_to_remove(k), std::move(start), std::move(confirm));
}

std::function<Count(Cost)> proof_of(Task& task, const Count& answers) {
  return [floor = task.ledger().floor(), unit = task.model().catalogue().unit(), answers](Cost cost) {
    return answers - Count(floor.least_survivors(cost / unit));
  };
}

/// For the ledger's aim, which must be to remove some number of answers.
CoverSolution solution_of(Task& task, const Candidate& best) {
  const cover::Catalogue& catalogue = task.model().catalogue();
  const cover::Ledger& ledger = task.ledger();
  const Cost bound = std::min(best.cost, ledger.floor().least_cost(ledger.aim().spare));
  return {.tuples = task.model().bundles().unpacked(catalogue.tuples_of(best.sets)),
          .cost = best.cost * catalogue.unit(),
          .removed = task.removed_by(best.sets, best.survivors),
          .lower_bound = bound * catalogue.unit(),
          .method = std::string(best.method),
          .limit = bound == best.cost ? Limit::None : ledger.limit()};
}

}  // namespace

CoverSolution cover_answers(const Instance& instance, const Count& answers, const Count& k,
                            const SearchOptions& options, const Control& control) {
  Task task(instance, answers, k == answers ? Scope::EveryAnswer : Scope::OneGoal, options, control);
  aim_to_remove(task, k);
  const cover::Ledger& ledger = task.ledger();
  cover::pursue(task.model(), task.ledger(), options.method);
  if (ledger.best()) {
    CoverSolution solution = solution_of(task, *ledger.best());
    if (k < answers) solution.most_removed = proof_of(task, answers);
    return solution;
  }
  if (ledger.limit() == Limit::Interrupt ||
      (ledger.limit() != Limit::None && !cover::is_anytime(options.method))) {
    task.fail();
  }
  return solution_of(task, task.everything());
}

CoverSolution cover_within_budget(const Instance& instance, const Count& answers, Cost budget,
                                  const SearchOptions& options, const Control& control) {
  Task task(instance, answers, Scope::OneGoal, options, control);
  cover::Ledger& ledger = task.ledger();
  const Aim aim = task.aim_within(budget / task.model().catalogue().unit());
  ledger.aim_at(aim, Candidate{.survivors = task.answers(), .method = cover::kGreedy});
  cover::pursue(task.model(), ledger, options.method);
  const bool is_most = ledger.is_closed();
  const Candidate most = *ledger.best();
  if (most.sets.empty() && !is_most && ledger.limit() != Limit::None) task.fail();
  // The same answers may be had for less.
  aim_to_remove(task, task.removed_by(most.sets, most.survivors), most);
  const bool is_exact = cover::is_anytime(options.method) || options.method == Method::Ilp;
  if (is_exact && is_most) cover::pursue(task.model(), ledger, options.method);
  CoverSolution solution = solution_of(task, *ledger.best());
  solution.removed_bound = std::max(solution.removed, task.most_removed(aim.budget));
  solution.most_removed = proof_of(task, answers);
  if (!is_most) solution.limit = ledger.limit();
  return solution;
}

}  // namespace delprop
