#include "solver/solver.h"

#include <algorithm>
#include <cassert>
#include <utility>

#include "solver/prepare/bind.h"
#include "solver/prepare/problem.h"
#include "solver/shares.h"
#include "solver/side_effects/side_effects.h"

namespace delprop {
namespace {

/// Keeps the band's points at which more is removed, and marks those that are proven optimal.
Curve curve_of(const CoverCurve& band) {
  Curve curve{.limit = band.limit};
  for (std::size_t i = 1; i < band.points.size(); ++i) {
    const BandPoint& point = band.points[i];
    const BandPoint& before = band.points[i - 1];
    if (point.removed > before.removed) {
      const bool optimal = point.removed == point.removed_bound && before.removed_bound < point.removed;
      curve.points.push_back({point.cost, point.removed, point.removed_bound, optimal});
    } else if (!curve.points.empty()) {
      curve.points.back().removed_bound = point.removed_bound;
    }
  }
  return curve;
}

/// The better solution and the better bounds of two searches for one target.
CoverSolution best_of(const CoverSolution& found, const CoverSolution& earlier, const Target& target) {
  const auto rank = [&](const CoverSolution& one) {
    return std::pair(target.k ? 0 : -one.removed, one.cost);
  };
  CoverSolution best = rank(earlier) < rank(found) ? earlier : found;
  best.removed_bound = std::min(found.removed_bound, earlier.removed_bound);
  if (target.k || found.removed == earlier.removed)
    best.lower_bound = std::max(found.lower_bound, earlier.lower_bound);
  const bool is_proven = best.lower_bound == best.cost && (target.k || best.removed == best.removed_bound);
  best.limit = is_proven ? Limit::None : found.limit;
  return best;
}

}  // namespace

struct Solver::State {
  explicit State(BoundQuery bound) : plain(std::move(bound)) {}

  PlainSolver plain;
  const BoundQuery& input = plain.input();
  Problem keeping = keeping_problem(input);
  std::optional<std::pair<Problem, SparingSolution>> cut_short;  // The last solve, if a limit ended it.

  SparingSolution solve(const Problem& problem, const SearchOptions& options, const Control& control) {
    const bool resumes = options.resume && cut_short && cut_short->first == problem;
    const CoverSolution* start = resumes ? &cut_short->second : nullptr;
    if (!input.sides.empty()) return solve_with_side_effects(input, problem, options, control, start);
    const Target target = problem.target(input.answers);
    const CoverSolution found = plain.solve(target, options, control, start);
    return {resumes ? best_of(found, *start, target) : found};
  }
};

Solver::Solver(Query query, std::shared_ptr<const Database> database, const Control& control)
    : state_(std::make_unique<State>(bind_query(std::move(query), std::move(database), control))) {}
Solver::Solver(Solver&&) noexcept = default;
Solver& Solver::operator=(Solver&&) noexcept = default;
Solver::~Solver() = default;

const Query& Solver::query() const {
  return state_->input.query;
}
const Database& Solver::database() const {
  return *state_->input.database;
}
const Classification& Solver::classification() const {
  return state_->input.classification;
}
const Count& Solver::answers() const {
  return state_->input.answers;
}
int Solver::decimals() const {
  return state_->input.instance.decimals;
}
const std::vector<Row>& Solver::unjoined_tuples() const {
  return state_->input.unjoined_tuples;
}
const std::vector<Notice>& Solver::notices() const {
  return state_->input.notices;
}

Solution Solver::solve(const Goal& goal, const SearchOptions& options, const Control& control) {
  const Target target = target_of(goal, state_->input);
  const Problem problem = with_target(state_->keeping, target, state_->input);
  SparingSolution found = state_->solve(problem, options, control);
  state_->cut_short.reset();
  if (found.limit != Limit::None) state_->cut_short.emplace(problem, found);
  if (target.k && found.removed < *target.k) {
    throw std::logic_error("the solution removes fewer than k answers, which is a fault in delprop");
  }
  assert(found.lower_bound <= found.cost && found.cost <= target.budget.value_or(found.cost));
  // A solution found before a stop request must still be reported in full.
  std::vector<SideEffect> effects = count_side_effects(state_->input, problem, found.tuples, {});
  for (std::size_t i = 0; i < effects.size(); ++i) {
    assert(effects[i].kept);
    if (problem.minimises(loss_of(state_->input.sides[i])))
      effects[i].least_removed = found.least_losses[effects[i].query];
  }
  return {.k = target.k.value_or(found.removed),
          .removed = found.removed,
          .cost = found.cost,
          .lower_bound = found.lower_bound,
          .budget = target.budget,
          .removed_bound = found.removed_bound,
          .method = found.method,
          .limit = found.limit,
          .deletions = group_by_relation(found.tuples, state_->input),
          .exact_k = target.k ? amount_of(goal, {answers(), decimals()}, query().measure)
                              : Decimal{found.removed, decimals()},
          .side_effects = std::move(effects)};
}

Curve Solver::curve(const SearchOptions& options, const Control& control) {
  if (state_->input.sides.empty()) return curve_of(state_->plain.curve(options, control));
  return curve_of(curve_with_side_effects(state_->input, state_->keeping, options, control));
}

Recount Solver::recount(const std::vector<NamedTuple>& deletions, const Control& control) const {
  return recount_deletions(state_->input, state_->keeping, deletions, control);
}

Counts Solver::shares(const std::vector<RelationDeletions>& deletions, const Control& control) const {
  const std::vector<TupleId> firsts = first_tuples(query(), database());
  std::vector<TupleId> tuples;
  for (const RelationDeletions& some : deletions) {
    for (const Row row : some.tuples) tuples.push_back(firsts[some.relation] + row);
  }
  return count_shares(state_->input, tuples, state_->cut_short.has_value(), control);
}

}  // namespace delprop
