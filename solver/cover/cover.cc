#include "solver/cover/cover.h"

#include <cassert>

#include "solver/cover/search/search.h"
#include "solver/cover/task.h"

namespace delprop {
namespace {

using cover::Candidate;
using cover::Cutoff;
using cover::SearchPurpose;
using cover::Selection;
using cover::Task;

void set_target(Task& task, const Count& k, std::optional<Candidate> start = {}) {
  std::function<bool(const Selection&)> confirm;
  if (task.chooser().relative_error() > 0) {
    confirm = [&task, k](const Selection& sets) {
      return task.removed_by(sets, cover::Chain::kUncounted) >= k;
    };
  }
  task.incumbent().set_cutoff(task.cutoff_to_remove(k), std::move(start), std::move(confirm));
}

/// Returns a function for CoverSolution::most_removed, with its own copy of the bounds proven so far.
std::function<Count(Cost)> proof_of(Task& task, const Count& answers) {
  return [envelope = task.incumbent().envelope(), unit = task.chooser().catalogue().unit(),
          slack = 2 * task.chooser().slack(), answers](Cost cost) {
    return answers - Count(std::max(0.0, envelope.least_survivors(cost / unit) - slack));
  };
}

/// Translates a candidate back to tuples and the user's costs. The incumbent's cutoff must be a target, not a
/// budget.
CoverSolution solution_of(Task& task, const Candidate& best) {
  const cover::Catalogue& catalogue = task.chooser().catalogue();
  const cover::Incumbent& incumbent = task.incumbent();
  const Cost bound = std::min(best.cost, static_cast<Cost>(incumbent.bound()));
  assert(best.cost == catalogue.sets().cost_of(best.sets));
  return {.tuples = task.chooser().parallel_rows().unpacked(catalogue.tuples_of(best.sets)),
          .cost = best.cost * catalogue.unit(),
          .removed = task.removed_by(best.sets, best.survivors),
          .lower_bound = bound * catalogue.unit(),
          .method = std::string(best.method),
          .limit = bound == best.cost ? Limit::None : incumbent.limit()};
}

void drop_redundant(Task& task, Method method) {
  cover::Incumbent& incumbent = task.incumbent();
  if (!cover::is_anytime(method) || !task.chooser().form()) return;
  incumbent.finish(
      [&](cover::Worker& worker) { task.chooser().form()->drop_redundant(*incumbent.best(), worker); });
}

/// Changes the seed, so that a second search does not retrace the first.
SearchOptions reseeded(SearchOptions options, const CoverSolution* start) {
  if (start != nullptr) options.seed += 1 + static_cast<std::uint64_t>(start->cost + start->lower_bound);
  return options;
}

/// Improves `most`, and says whether it is then proven to remove the most within the budget. Beyond 2^53 the
/// search for a budget cannot tell near ties apart, so this asks for one more answer at a time: the solutions
/// for a target are confirmed exactly.
bool resolve_ties(Task& task, Method method, Cost budget, Candidate& most) {
  cover::Incumbent& incumbent = task.incumbent();
  const Candidate all = task.everything();
  const Count removable = task.removed_by(all.sets, all.survivors);
  while (true) {
    const Count removed = task.removed_by(most.sets, most.survivors);
    if (removed >= removable) return true;
    set_target(task, removed + 1);
    if (incumbent.bound() <= static_cast<double>(budget))
      cover::run_search(task.chooser(), incumbent, method);
    if (!incumbent.best() || incumbent.best()->cost > budget)
      return incumbent.bound() > static_cast<double>(budget);
    most = *incumbent.best();
  }
}

}  // namespace

CoverSolution cover_answers(const Instance& instance, const Count& answers, const Count& k,
                            const SearchOptions& options, const Control& control,
                            const CoverSolution* start) {
  assert(k > 0 && k <= answers);
  Task task(instance, answers, k == answers ? SearchPurpose::EveryAnswer : SearchPurpose::OneGoal,
            reseeded(options, start), control);
  cover::Incumbent& incumbent = task.incumbent();
  const std::optional<Candidate> known =
      start != nullptr && start->removed >= k ? task.candidate_of(*start) : std::nullopt;
  if (known)
    incumbent.envelope().add(start->lower_bound / task.chooser().catalogue().unit() - 1,
                             task.cutoff_to_remove(k).max_survivors + 1);
  set_target(task, k, known);
  cover::run_search(task.chooser(), incumbent, options.method);
  if (incumbent.best()) {
    drop_redundant(task, options.method);
    CoverSolution solution = solution_of(task, *incumbent.best());
    assert(solution.removed >= k);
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
                                  const SearchOptions& options, const Control& control,
                                  const CoverSolution* start) {
  assert(answers > 0 && budget >= 0);
  Task task(instance, answers, SearchPurpose::OneGoal, reseeded(options, start), control);
  cover::Incumbent& incumbent = task.incumbent();
  const Cutoff cutoff = task.cutoff_within(budget / task.chooser().catalogue().unit());
  const std::optional<Candidate> known =
      start != nullptr && start->cost <= budget ? task.candidate_of(*start) : std::nullopt;
  if (known)
    incumbent.envelope().add(cutoff.budget, Count(answers - start->removed_bound).convert_to<double>());
  incumbent.set_cutoff(cutoff,
                       known.value_or(Candidate{.survivors = task.answers(), .method = cover::kGreedy}));
  cover::run_search(task.chooser(), incumbent, options.method);
  bool is_most = incumbent.is_closed();
  Candidate most = *incumbent.best();
  const bool has_searched = task.chooser().form() && incumbent.limit() == Limit::Memory;
  if (most.sets.empty() && !is_most && incumbent.limit() != Limit::None && !has_searched) task.fail();
  const bool seeks_optimum = cover::is_anytime(options.method) || options.method == Method::Ilp;
  if (is_most && !cutoff.is_exact())
    is_most = seeks_optimum && resolve_ties(task, options.method, cutoff.budget, most);
  // A cheaper selection may remove as many answers, so search again with that number as the target.
  set_target(task, task.removed_by(most.sets, most.survivors), most);
  if (seeks_optimum && is_most) cover::run_search(task.chooser(), incumbent, options.method);
  drop_redundant(task, options.method);
  CoverSolution solution = solution_of(task, *incumbent.best());
  assert(solution.cost <= budget);
  solution.removed_bound =
      is_most ? solution.removed : std::max(solution.removed, task.most_removed(cutoff.budget));
  solution.most_removed = proof_of(task, answers);
  if (!is_most) solution.limit = incumbent.limit();
  return solution;
}

}  // namespace delprop
