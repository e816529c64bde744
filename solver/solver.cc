#include "solver/solver.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cassert>
#include <utility>

#include "solver/compose/tree_solver.h"
#include "solver/cover/cover.h"
#include "solver/prepare/bind.h"
#include "solver/prepare/problem.h"

namespace delprop {
namespace {

Fault unreachable_fault(const Problem& problem, const Count& k) {
  const Query& query = problem.query;
  if (problem.answers == 0) {
    const auto why = std::ranges::find(problem.notices, "no-answers", &Notice::code);
    return Fault(
        fmt::format("k is {}, but at most 0 answers can be removed, since {}", k.str(), why->message),
        why->place);
  }
  if (problem.removable == problem.answers) {
    return Fault(fmt::format("k is {}, but {} has only {} answer{}; ask for at most that, or for `all`",
                             k.str(), query.name, problem.answers.str(), problem.answers == 1 ? "" : "s"),
                 {.span = query.span});
  }
  std::vector<std::string> names;
  for (RelationId id = 0; id < query.relations.size(); ++id) {
    const Table& table = problem.database.table(id);
    if (table.costs.empty() ? table.uniform_cost == kProtected
                            : std::ranges::count(table.costs, kProtected) > 0) {
      names.push_back(query.relations[id].name);
    }
  }
  return Fault(
      fmt::format("k is {}, but at most {} of the {} answers of {} can be removed while tuples of {} are "
                  "protected; ask for fewer, or protect less",
                  k.str(), problem.removable.str(), problem.answers.str(), query.name,
                  fmt::join(names, ", ")),
      {.span = query.span});
}

Target target_of(const Goal& goal, const Problem& problem) {
  if (goal.kind == Goal::Kind::Budget) {
    constexpr Cost kMoreThanAllCosts = Cost{1} << 53;
    const Count scaled = goal.numerator * pow(Count(10), problem.database.cost_decimals()) / goal.denominator;
    return {.budget = static_cast<Cost>(std::min<Count>(scaled, kMoreThanAllCosts))};
  }
  const bool percent = goal.kind == Goal::Kind::Percent;
  const Count divisor = goal.denominator * (percent ? 100 : 1);
  const Count k = (goal.numerator * (percent ? problem.answers : 1) + divisor - 1) / divisor;
  if (k > problem.removable) throw unreachable_fault(problem, k);
  return {.k = k};
}

std::vector<RelationDeletions> by_relation(const std::vector<TupleId>& tuples, const Problem& problem) {
  // A bitmap sorts millions of tuples in one pass.
  std::vector<std::uint64_t> words(problem.instance.tuple_count / 64 + 1);
  for (const TupleId tuple : tuples) words[tuple / 64] |= std::uint64_t{1} << tuple % 64;
  const std::vector<TupleId> firsts = first_tuples(problem.query, problem.database);
  std::vector<RelationDeletions> deletions;
  RelationId relation = 0;
  for (std::size_t at = 0; at < words.size(); ++at) {
    for (std::uint64_t word = words[at]; word != 0; word &= word - 1) {
      const auto tuple = static_cast<TupleId>(at * 64 + std::countr_zero(word));
      while (tuple >= firsts[relation + 1]) ++relation;
      if (deletions.empty() || deletions.back().relation != relation) deletions.push_back({relation});
      deletions.back().tuples.push_back(tuple - firsts[relation]);
    }
  }
  return deletions;
}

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

}  // namespace

struct Solver::State {
  Problem problem;
  Control control;  // Of the call under way.
  std::unique_ptr<TreeSolver> tree_solver;
  std::optional<Instance> joined;

  /// The counts are large and used once, so the first route to need them takes them.
  MatchCounts take_match_counts(std::size_t rule) {
    MatchCounts counts = std::exchange(problem.match_counts[rule], {});
    return counts.plan.core.empty() ? count_through_rows(problem.instance.bodies[rule], control)
                                    : std::move(counts);
  }

  /// Null where the query is one cover problem, or the user names a method.
  TreeSolver* tree_route(const SearchOptions& options) {
    if (options.method != Method::Auto && options.method != Method::Exact) return nullptr;
    if (!TreeSolver::applies(problem.classification.tree)) return nullptr;
    if (!tree_solver) {
      control.report({.stage = "building the curves"});
      tree_solver = TreeSolver::make(problem.classification, problem.instance, take_match_counts(0),
                                     problem.answers, control);
    }
    return tree_solver.get();
  }

  const Instance& cover_instance() {
    if (joined) return *joined;
    Instance instance = problem.instance;
    instance.bodies.clear();
    for (std::size_t rule = 0; rule < problem.match_counts.size(); ++rule) {
      const MatchCounts counts = take_match_counts(rule);
      if (counts.matches > 0)
        instance.bodies.push_back(without_dangling_rows(problem.instance.bodies[rule], counts));
    }
    return joined.emplace(std::move(instance));
  }

  CoverSolution reach(const Target& target, const SearchOptions& options) {
    if (target.k == 0 || target.budget == 0 || problem.removable == 0) return {.method = "none"};
    if (TreeSolver* route = tree_route(options)) return route->solve(target, options);
    if (target.k) return cover_answers(cover_instance(), problem.answers, *target.k, options, control);
    return cover_within_budget(cover_instance(), problem.answers, *target.budget, options, control);
  }
};

Solver::Solver(Query query, const LoadOptions& options, const Control& control)
    : state_(std::make_unique<State>(State{prepare_problem(std::move(query), options, control)})) {}
Solver::Solver(Solver&&) noexcept = default;
Solver& Solver::operator=(Solver&&) noexcept = default;
Solver::~Solver() = default;

const Query& Solver::query() const {
  return state_->problem.query;
}
const Database& Solver::database() const {
  return state_->problem.database;
}
const Classification& Solver::classification() const {
  return state_->problem.classification;
}
const Count& Solver::answers() const {
  return state_->problem.answers;
}
const std::vector<Row>& Solver::unjoined_tuples() const {
  return state_->problem.unjoined_tuples;
}
const std::vector<Notice>& Solver::notices() const {
  return state_->problem.notices;
}

Solution Solver::solve(const Goal& goal, const SearchOptions& options, const Control& control) {
  state_->control = control;
  const Target target = target_of(goal, state_->problem);
  const CoverSolution found = state_->reach(target, options);
  if (target.k && found.removed < *target.k) {
    throw std::logic_error("the solution removes fewer than k answers, which is a fault in delprop");
  }
  assert(found.lower_bound <= found.cost && found.cost <= target.budget.value_or(found.cost));
  return {.k = target.k.value_or(found.removed),
          .removed = found.removed,
          .cost = found.cost,
          .lower_bound = found.lower_bound,
          .budget = target.budget,
          .removed_bound = found.removed_bound,
          .method = found.method,
          .limit = found.limit,
          .deletions = by_relation(found.tuples, state_->problem)};
}

Curve Solver::curve(const SearchOptions& options, const Control& control) {
  state_->control = control;
  if (state_->problem.removable == 0) return {};
  if (TreeSolver* route = state_->tree_route(options)) return curve_of(route->curve(options));
  return curve_of(cover_curve(state_->cover_instance(), answers(), options, control));
}

Recount Solver::recount(const std::vector<NamedTuple>& deletions, const Control& control) const {
  return recount_deletions(state_->problem, deletions, control);
}

}  // namespace delprop
