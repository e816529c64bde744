#include "solver/solver.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cassert>
#include <numeric>
#include <utility>

#include "solver/prepare/bind.h"
#include "solver/prepare/problem.h"
#include "solver/shares.h"
#include "solver/side_effects/side_effects.h"

namespace delprop {
namespace {

/// Throws if no deletions remove k, and says whether the data or the protection is the cause.
void require_reachable(const Goal& goal, const Decimal& k, const Problem& problem) {
  const Query& query = problem.query;
  const Decimal removable{problem.removable, problem.instance.decimals};
  const Decimal total{problem.answers, problem.instance.decimals};
  if (problem.answers == 0 && k.units > 0) {
    const auto why = std::ranges::find(problem.notices, "no-answers", &Notice::code);
    throw Fault(
        fmt::format("k is {}, but at most {} can be removed, since {}", k.text(),
                    query.measure == Measure::Sum ? "0" : total_phrase(total, query.measure), why->message),
        why->place);
  }
  if (k <= removable || removable == total) return void(checked_amount(goal, total, query));
  std::vector<std::string> names;
  std::vector<RelationId> relations = joined_relations(query);
  if (query.needs_database_join) {
    relations.resize(query.relations.size());
    std::iota(relations.begin(), relations.end(), 0);
  }
  for (const RelationId id : relations) {
    const Table& table = problem.database->table(id);
    const bool has_protected_rows = table.costs.empty() ? table.uniform_cost == kProtected
                                                        : std::ranges::count(table.costs, kProtected) > 0;
    // The lists of a lineage are protected too, but the user does not know them.
    if (has_protected_rows && !(query.sql && query.relations[id].table.empty()))
      names.push_back(query.relations[id].name);
  }
  throw Fault(fmt::format("k is {}, but at most {} of the {} of {} can be removed while tuples of {} are "
                          "protected; ask for fewer, or protect less",
                          k.text(), removable.text(), total_phrase(total, query.measure), query.name,
                          fmt::join(names, ", ")),
              {.span = query.span});
}

Decimal exact_k(const Goal& goal, const Problem& problem) {
  return amount_of(goal, {problem.answers, problem.instance.decimals}, problem.query.measure);
}

Target target_of(const Goal& goal, const Problem& problem) {
  if (goal.kind == Goal::Kind::Budget) {
    constexpr Cost kMoreThanAllCosts = Cost{1} << 53;
    const Count scaled = goal.numerator * pow(Count(10), problem.instance.cost_decimals) / goal.denominator;
    return {.budget = static_cast<Cost>(std::min<Count>(scaled, kMoreThanAllCosts))};
  }
  const Decimal k = exact_k(goal, problem);
  require_reachable(goal, k, problem);
  return {.k = units_reaching(k, problem.instance.decimals)};
}

std::vector<RelationDeletions> by_relation(const std::vector<TupleId>& tuples, const Problem& problem) {
  // A bitmap sorts millions of tuples in one pass.
  std::vector<std::uint64_t> words(problem.instance.tuple_count / 64 + 1);
  for (const TupleId tuple : tuples) words[tuple / 64] |= std::uint64_t{1} << tuple % 64;
  const std::vector<TupleId> firsts = first_tuples(problem.query, *problem.database);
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
  explicit State(Problem prepared) : plain(std::move(prepared)) {}

  PlainSolver plain;
  const Problem& problem = plain.problem();
  std::optional<std::pair<Target, SparingSolution>> cut_short;  // The last solve, if a limit ended it.

  SparingSolution reach(const Target& target, const SearchOptions& options, const Control& control) {
    const bool resumes = options.resume && cut_short && cut_short->first == target;
    const CoverSolution* start = resumes ? &cut_short->second : nullptr;
    if (!problem.sides.empty()) return solve_with_side_effects(problem, target, options, control, start);
    const CoverSolution found = plain.solve(target, options, control, start);
    return {resumes ? best_of(found, *start, target) : found};
  }
};

Solver::Solver(Query query, std::shared_ptr<const Database> database, const Control& control) {
  Problem problem = prepare_problem(std::move(query), std::move(database), control);
  for (std::size_t i = 0; i < problem.sides.size(); ++i) {
    Side& side = problem.sides[i];
    const SideQuery& asked = problem.query.sides[i];
    if (asked.keep) side.may_lose = allowed_loss(asked, {side.answers, side.instance.decimals});
  }
  state_ = std::make_unique<State>(std::move(problem));
}
Solver::Solver(Solver&&) noexcept = default;
Solver& Solver::operator=(Solver&&) noexcept = default;
Solver::~Solver() = default;

const Query& Solver::query() const {
  return state_->problem.query;
}
const Database& Solver::database() const {
  return *state_->problem.database;
}
const Classification& Solver::classification() const {
  return state_->problem.classification;
}
const Count& Solver::answers() const {
  return state_->problem.answers;
}
int Solver::decimals() const {
  return state_->problem.instance.decimals;
}
const std::vector<Row>& Solver::unjoined_tuples() const {
  return state_->problem.unjoined_tuples;
}
const std::vector<Notice>& Solver::notices() const {
  return state_->problem.notices;
}

Solution Solver::solve(const Goal& goal, const SearchOptions& options, const Control& control) {
  const Target target = target_of(goal, state_->problem);
  SparingSolution found = state_->reach(target, options, control);
  state_->cut_short.reset();
  if (found.limit != Limit::None) state_->cut_short.emplace(target, found);
  if (target.k && found.removed < *target.k) {
    throw std::logic_error("the solution removes fewer than k answers, which is a fault in delprop");
  }
  assert(found.lower_bound <= found.cost && found.cost <= target.budget.value_or(found.cost));
  // A solution found before a stop request must still be reported in full.
  std::vector<SideEffect> effects = count_side_effects(state_->problem, found.tuples, {});
  for (std::size_t i = 0; i < effects.size(); ++i) {
    assert(effects[i].kept);
    if (state_->problem.sides[i].spare) effects[i].least_removed = found.least_losses[effects[i].query];
  }
  return {.k = target.k.value_or(found.removed),
          .removed = found.removed,
          .cost = found.cost,
          .lower_bound = found.lower_bound,
          .budget = target.budget,
          .removed_bound = found.removed_bound,
          .method = found.method,
          .limit = found.limit,
          .deletions = by_relation(found.tuples, state_->problem),
          .exact_k = target.k ? exact_k(goal, state_->problem) : Decimal{found.removed, decimals()},
          .side_effects = std::move(effects)};
}

Curve Solver::curve(const SearchOptions& options, const Control& control) {
  if (state_->problem.sides.empty()) return curve_of(state_->plain.curve(options, control));
  return curve_of(curve_with_side_effects(state_->problem, options, control));
}

Recount Solver::recount(const std::vector<NamedTuple>& deletions, const Control& control) const {
  return recount_deletions(state_->problem, deletions, control);
}

Counts Solver::shares(const std::vector<RelationDeletions>& deletions, const Control& control) const {
  const std::vector<TupleId> firsts = first_tuples(query(), database());
  std::vector<TupleId> tuples;
  for (const RelationDeletions& some : deletions) {
    for (const Row row : some.tuples) tuples.push_back(firsts[some.relation] + row);
  }
  return count_shares(state_->problem, tuples, control);
}

}  // namespace delprop
