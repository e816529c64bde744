#include "solver/cover/cover.h"

#include "solver/cover/search/search.h"
#include "solver/cover/task.h"

namespace delprop {
namespace {

using cover::Candidate;
using cover::Cutoff;
using cover::Purpose;
using cover::Selection;
using cover::Task;

void cutoff_to_remove(Task& task, const Count& k, std::optional<Candidate> start = {}) {
  std::function<bool(const Selection&)> confirm;
  if (task.model().relative_error() > 0) {
    confirm = [&task, k](const Selection& sets) {
      return task.removed_by(sets, cover::Chain::kUncounted) >= k;
    };
  }
  task.incumbent().set_cutoff(task.cutoff_to_remove(k), std::move(start), std::move(confirm));
}

std::function<Count(Cost)> proof_of(Task& task, const Count& answers) {
  return [envelope = task.incumbent().envelope(), unit = task.model().catalogue().unit(),
          answers](Cost cost) { return answers - Count(envelope.least_survivors(cost / unit)); };
}

/// For the incumbent's cutoff, which must be to remove some number of answers.
CoverSolution solution_of(Task& task, const Candidate& best) {
  const cover::Catalogue& catalogue = task.model().catalogue();
  const cover::Incumbent& incumbent = task.incumbent();
  const Cost bound = std::min(best.cost, incumbent.envelope().least_cost(incumbent.cutoff().spare));
  return {.tuples = task.model().parallel_rows().unpacked(catalogue.tuples_of(best.sets)),
          .cost = best.cost * catalogue.unit(),
          .removed = task.removed_by(best.sets, best.survivors),
          .lower_bound = bound * catalogue.unit(),
          .method = std::string(best.method),
          .limit = bound == best.cost ? Limit::None : incumbent.limit()};
}

}  // namespace

CoverSolution cover_answers(const Instance& instance, const Count& answers, const Count& k,
                            const SearchOptions& options, const Control& control) {
  Task task(instance, answers, k == answers ? Purpose::EveryAnswer : Purpose::OneGoal, options, control);
  cutoff_to_remove(task, k);
  const cover::Incumbent& incumbent = task.incumbent();
  cover::pursue(task.model(), task.incumbent(), options.method);
  if (incumbent.best()) {
    CoverSolution solution = solution_of(task, *incumbent.best());
    if (k < answers) solution.most_removed = proof_of(task, answers);
    return solution;
  }
  if (incumbent.limit() == Limit::Interrupt ||
      (incumbent.limit() != Limit::None && !cover::is_anytime(options.method))) {
    task.fail();
  }
  return solution_of(task, task.everything());
}

CoverSolution cover_within_budget(const Instance& instance, const Count& answers, Cost budget,
                                  const SearchOptions& options, const Control& control) {
  Task task(instance, answers, Purpose::OneGoal, options, control);
  cover::Incumbent& incumbent = task.incumbent();
  const Cutoff cutoff = task.cutoff_within(budget / task.model().catalogue().unit());
  incumbent.set_cutoff(cutoff, Candidate{.survivors = task.answers(), .method = cover::kGreedy});
  cover::pursue(task.model(), incumbent, options.method);
  const bool is_most = incumbent.is_closed();
  const Candidate most = *incumbent.best();
  if (most.sets.empty() && !is_most && incumbent.limit() != Limit::None) task.fail();
  // The same answers may be had for less.
  cutoff_to_remove(task, task.removed_by(most.sets, most.survivors), most);
  const bool is_exact = cover::is_anytime(options.method) || options.method == Method::Ilp;
  if (is_exact && is_most) cover::pursue(task.model(), incumbent, options.method);
  CoverSolution solution = solution_of(task, *incumbent.best());
  solution.removed_bound = std::max(solution.removed, task.most_removed(cutoff.budget));
  solution.most_removed = proof_of(task, answers);
  if (!is_most) solution.limit = incumbent.limit();
  return solution;
}

}  // namespace delprop
