#include "solver/side_effects/side_effects.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "base/decimal.h"
#include "base/machine.h"
#include "base/phrases.h"
#include "solver/compose/time_share.h"
#include "solver/cover/core/form.h"
#include "solver/cover/listed/listing.h"
#include "solver/join/removal.h"
#include "solver/side_effects/local_search.h"
#include "solver/side_effects/presolve.h"
#include "solver/side_effects/search.h"

namespace delprop {
namespace side_effects {
namespace {

constexpr double kBytesForAMatch = 200;
/// Past this many matches of the query, the search without side queries is the quicker way to a good start.
constexpr double kManyMatches = 2e5;
constexpr double kMostMatches = 1e7;

double matches_of(const Instance& instance, const Control& control) {
  double matches = 0;
  for (const Body& body : instance.bodies)
    matches += count_through_rows(unweighted(body), control).matches.convert_to<double>();
  return matches;
}

std::string kept_queries(const BoundQuery& input, const Problem& problem) {
  std::vector<std::string> kept;
  for (const Side& side : input.sides) {
    const std::optional<Count> may_lose = problem.most(loss_of(side));
    if (!may_lose) continue;
    const Decimal amount{side.answers - *may_lose, side.instance.decimals};
    kept.push_back(fmt::format("{} of {}", *may_lose == 0 ? "all" : group_digits(amount.text()), side.name));
  }
  return and_list(kept);
}

/// The problem after presolving, with the listing that its stages share.
class SideEffectSearch {
 public:
  SideEffectSearch(const BoundQuery& asked, Problem problem, const SearchOptions& options,
                   const Control& control)
      : asked_(asked),
        problem_(std::move(problem)),
        control_(control),
        time_(options),
        plain_(presolved(asked, problem_, control)),
        input_(plain_.input()),
        memory_(static_cast<double>(options.memory_limit.value_or(usable_memory()))) {
    if (options.method == Method::PrimalDual && !input_.sides.empty()) {
      throw Fault("the primal-dual method cannot keep or spare a query; leave --method out");
    }
  }

  SparingSolution solve(const CoverSolution* earlier) {
    const Target target = problem_.target(input_.answers);
    if (target.k > input_.removable) throw k_too_high(*target.k, input_.removable);
    if (input_.sides.empty() || target.k == 0 || input_.removable == 0) {
      return {plain_.solve(target, time_.next_of(1), control_, earlier)};
    }
    list();
    if (earlier != nullptr) start_ = *earlier;
    if (matches_ <= kManyMatches || (start_ && is_listed())) return solve_in_stages(problem_, earlier, 1);
    // Without the side queries, the problem is a relaxation.
    CoverSolution relaxed = plain_.solve(target, time_.next_of(3), control_);
    const bool spares = std::ranges::any_of(
        input_.sides, [&](const Side& side) { return problem_.minimises(loss_of(side)); });
    const bool holds = keeps(relaxed.tuples);
    if (holds && (!spares || relaxed.limit == Limit::Interrupt)) return {relaxed};
    start_ = holds ? relaxed : solve_with_witnesses(target, relaxed);
    if (is_listed()) return solve_in_stages(problem_, &relaxed, 1);
    if (!start_) throw not_found();
    start_->lower_bound = target.k || start_->removed == relaxed.removed ? relaxed.lower_bound : 0;
    start_->removed_bound = relaxed.removed_bound;
    const bool is_proven = !spares && start_->cost == start_->lower_bound;
    start_->limit = is_proven ? Limit::None : Limit::Memory;
    return {*start_};
  }

  CoverCurve curve() {
    if (input_.sides.empty() || input_.removable == 0) return plain_.curve(time_.next_of(1), control_);
    list();
    if (!is_listed()) throw too_large(asked_.query.name);
    CoverCurve curve = plain_.curve(time_.next_of(4), control_);
    std::map<Cost, Count> found = greedy_points();
    /// The most that can be removed within each budget, and so within any lower one.
    std::map<Cost, Count> bounds;
    // Budgets are solved from the top down, each one below the cost of the last solution.
    Cost budget = cover::kExactLimit;
    while (budget > 0 && !time_.is_over() && !control_.stop.stop_requested()) {
      // Sparing only chooses among the deletions that remove the most, so it does not move the curve.
      Problem point = with_target(problem_, {.budget = budget}, input_);
      std::erase_if(point.objectives,
                    [](const Aggregate& each) { return each.kind == Aggregate::Kind::Loss; });
      const CoverSolution most = solve_in_stages(point, nullptr, 8);
      found[most.cost] = std::max(found[most.cost], most.removed);
      bounds[budget] = most.removed_bound;
      if (most.limit != Limit::None) curve.limit = most.limit;
      budget = most.limit == Limit::None ? most.cost - 1 : most.cost * 3 / 4;
    }
    if (budget > 0) curve.limit = control_.stop.stop_requested() ? Limit::Interrupt : Limit::Time;
    for (const auto& [cost, bound] : bounds) found.try_emplace(cost + 1);
    for (const BandPoint& point : curve.points) found.try_emplace(point.cost);
    std::vector<BandPoint> points;
    Count removed;
    for (const auto& [cost, reached] : found) {
      removed = std::max(removed, reached);
      Count bound =
          std::prev(std::ranges::upper_bound(curve.points, cost, {}, &BandPoint::cost))->removed_bound;
      for (auto above = bounds.lower_bound(cost); above != bounds.end(); ++above)
        bound = std::min(bound, above->second);
      if (cost < cover::kExactLimit) points.push_back({cost, removed, bound});
    }
    return {.points = std::move(points), .limit = curve.limit};
  }

 private:
  bool is_listed() const { return matches_ <= std::min(kMostMatches, memory_ / kBytesForAMatch); }

  void list() {
    control_.report({.stage = "listing the answers"});
    catalogue_.emplace(plain_.joined(), false);
    matches_ = matches_of(plain_.joined(), control_);
    run_to_end({.stop = control_.stop}, [&](Worker& worker) {
      const auto listed = [&](const Instance& instance) {
        return cover::list_answers(instance, *catalogue_, !matches_are_answers(instance), true, worker);
      };
      // If the query is too large to list, a system without answers holds its place.
      question_.systems.push_back(listed(is_listed() ? plain_.joined() : Instance{}));
      for (const Side& side : input_.sides) {
        if (matches_of(side.instance, control_) > memory_ / kBytesForAMatch) throw too_large(side.name);
        question_.systems.push_back(listed(side.instance));
      }
    });
    question_.recount = [this](const Selection& sets) { return values_of(catalogue_->tuples_of(sets)); };
  }

  /// Computes every criterion exactly, for the deletion of these tuples.
  std::vector<Count> values_of(const std::vector<TupleId>& tuples) const {
    std::vector<Count> values = {0, count_surviving(input_.instance, tuples, {})};
    for (const TupleId tuple : tuples) values[kCost] += input_.instance.cost(tuple) / catalogue_->unit();
    for (const Side& side : input_.sides)
      values.push_back(side.answers - count_surviving(side.instance, tuples, {}));
    return values;
  }

  /// Whether deleting the tuples leaves every side query within its cap.
  bool keeps(const std::vector<TupleId>& tuples) const {
    return std::ranges::all_of(input_.sides, [&](const Side& side) {
      const std::optional<Count> may_lose = problem_.most(loss_of(side));
      return !may_lose || side.answers - count_surviving(side.instance, tuples, {}) <= *may_lose;
    });
  }

  /// Returns the tuple of each set.
  std::vector<TupleId> all_tuples() const {
    return catalogue_->tuples_of(cover::all_sets(question_.sets().size()));
  }

  Selection sets_of(const std::vector<TupleId>& tuples) const {
    const std::vector<TupleId> all = all_tuples();
    Selection sets;
    for (const TupleId tuple : tuples) sets.push_back(std::ranges::lower_bound(all, tuple) - all.begin());
    std::ranges::sort(sets);
    return sets;
  }

  /// The aggregates in the order of the criteria.
  std::vector<Aggregate> aggregates() const {
    std::vector<Aggregate> all{{Aggregate::Kind::Cost}, {Aggregate::Kind::Survivors}};
    std::ranges::transform(input_.sides, std::back_inserter(all), loss_of);
    return all;
  }

  std::vector<std::optional<Count>> caps_of(const Problem& problem) const {
    std::vector<std::optional<Count>> caps;
    for (const Aggregate& aggregate : aggregates()) caps.push_back(problem.most(aggregate));
    if (caps[kCost]) *caps[kCost] /= catalogue_->unit();
    return caps;
  }

  /// The caps on the side queries alone.
  std::vector<std::optional<Count>> side_caps() const {
    std::vector<std::optional<Count>> caps = caps_of(problem_);
    caps[kCost] = caps[kSurvivors] = std::nullopt;
    return caps;
  }

  /// Looks for a solution without listing the query. It marks tuples as deletable for as long as the side
  /// caps allow, the relaxed solution's first. The other tuples witness the answers that are kept, so with
  /// those protected any solution keeps to the caps.
  std::optional<CoverSolution> solve_with_witnesses(const Target& target, const CoverSolution& relaxed) {
    Selection order = sets_of(relaxed.tuples);
    for (SetId set = 0; set < question_.sets().size(); ++set) order.push_back(set);
    const Subproblem subproblem(question_, kCost, side_caps());
    Selection witnesses;
    run_to_end({.stop = control_.stop}, [&](Worker& worker) {
      Assignment state(question_, worker);
      for (const SetId set : order) {
        if (state.is_deleted(set)) continue;
        bool fits = true;
        for (Criterion loss = kFirstLoss; loss < question_.criteria(); ++loss) {
          fits = fits && state.value(loss) + state.gain(loss, set) <= subproblem.cap(loss);
        }
        if (fits) {
          state.flip(set);
        } else {
          witnesses.push_back(set);
        }
      }
    });
    BoundQuery guarded = input_;
    protect(guarded, catalogue_->tuples_of(witnesses), control_);
    if (target.k > guarded.removable) return std::nullopt;
    CoverSolution found =
        PlainSolver(std::move(guarded)).solve(target, time_.next_of(is_listed() ? 3 : 1), control_);
    return keeps(found.tuples) ? std::optional(std::move(found)) : std::nullopt;
  }

  /// Returns the answers removed at some costs along greedy's order, as first points for the curve.
  std::map<Cost, Count> greedy_points() {
    std::map<Cost, Count> points{{0, 0}};
    Subproblem subproblem(question_, kSurvivors, side_caps());
    run_to_end({.stop = control_.stop}, [&](Worker& worker) {
      const Selection order = LocalSearch(subproblem, 0, worker).construct();
      Assignment state(question_, worker);
      for (std::size_t at = 0; at < order.size(); ++at) {
        state.flip(order[at]);
        constexpr std::size_t kMostPoints = 50;
        if (at % (1 + order.size() / kMostPoints) != 0) continue;
        const ScoredSelection point = state.scored("greedy");
        if (!subproblem.offer(point)) continue;
        points[static_cast<Cost>(point.values[kCost]) * catalogue_->unit()] =
            input_.answers - point.values[kSurvivors];
      }
    });
    return points;
  }

  /// Minimises each objective in turn, and caps it for the later ones. Each gets up to 1 / `parts` of the
  /// time that is left. If `relaxed` is not null, its bounds must hold for `problem`.
  SparingSolution solve_in_stages(const Problem& problem, const CoverSolution* relaxed, std::size_t parts) {
    const Target target = problem.target(input_.answers);
    const std::vector<Aggregate> all = aggregates();
    std::vector<Criterion> objectives;
    for (const Aggregate& objective : problem.objectives) {
      // Presolve drops a side query that cannot lose anything.
      const auto found = std::ranges::find(all, objective);
      if (found != all.end()) objectives.push_back(found - all.begin());
    }
    std::vector<std::optional<Count>> caps = caps_of(problem);
    std::optional<ScoredSelection> best;
    if (target.budget) best = ScoredSelection{{}, values_of({}), "none"};
    if (start_) best = ScoredSelection{sets_of(start_->tuples), values_of(start_->tuples), start_->method};
    if (!best) best = first_solution(*target.k, caps);
    SparingSolution solution;
    for (std::size_t at = 0; at < objectives.size(); ++at) {
      Subproblem subproblem(question_, objectives[at], caps);
      if (best) subproblem.offer(*best);
      if (relaxed != nullptr && objectives[at] == kSurvivors)
        subproblem.prove(input_.answers - relaxed->removed_bound);
      if (relaxed != nullptr && objectives[at] == kCost && target.k)
        subproblem.prove(relaxed->lower_bound / catalogue_->unit());
      if (objectives[at] >= kFirstLoss &&
          input_.sides[objectives[at] - kFirstLoss].name == asked_.query.name) {
        subproblem.prove(input_.answers - *caps[kSurvivors]);
      }
      SearchOptions options = time_.next_of(parts);
      if (options.time_limit && at + 1 < objectives.size()) *options.time_limit *= 0.75;
      const Limit limit =
          search(subproblem, options, control_, [this](const Subproblem& now) { report(now); });
      if (!subproblem.best() && limit == Limit::Interrupt) throw Stopped();
      if (!subproblem.best() && limit != Limit::None) throw not_found();
      if (!subproblem.best()) throw k_too_high(*target.k, most_removable(*target.k));
      best = subproblem.best();
      caps[objectives[at]] = best->values[objectives[at]];
      if (limit != Limit::None) solution.limit = limit;
      if (objectives[at] == kSurvivors) solution.removed_bound = input_.answers - subproblem.bound();
      if (objectives[at] == kCost)
        solution.lower_bound = static_cast<Cost>(subproblem.bound()) * catalogue_->unit();
      if (objectives[at] >= kFirstLoss)
        solution.least_losses[input_.sides[objectives[at] - kFirstLoss].name] = subproblem.bound();
    }
    solution.tuples = catalogue_->tuples_of(best->sets);
    solution.cost = static_cast<Cost>(best->values[kCost]) * catalogue_->unit();
    solution.removed = input_.answers - best->values[kSurvivors];
    solution.method = best->method;
    return solution;
  }

  /// Returns some solution that removes k, if one is found quickly. Where greedy finds none, a search for the
  /// most that can be removed often proves at once that there is none, which a search for the cheapest would
  /// never notice.
  std::optional<ScoredSelection> first_solution(const Count& k,
                                                const std::vector<std::optional<Count>>& caps) {
    SearchOptions options = time_.next_of(3);
    if (!cover::is_anytime(options.method)) return std::nullopt;
    Subproblem cheapest(question_, kCost, caps);
    run_to_end({.stop = control_.stop},
               [&](Worker& worker) { LocalSearch(cheapest, options.seed, worker).construct(); });
    if (cheapest.best()) return cheapest.best();
    Subproblem most(question_, kSurvivors, side_caps());
    most.prove(input_.answers - k);
    search(most, options, control_, [](const Subproblem&) {});
    if (input_.answers - most.bound() < k) throw k_too_high(k, input_.answers - most.bound());
    return most.best() && most.best()->values[kSurvivors] <= input_.answers - k ? most.best() : std::nullopt;
  }

  /// Returns an upper bound on the answers that can be removed within the side caps, given that `unreachable`
  /// many cannot.
  Count most_removable(const Count& unreachable) {
    Subproblem subproblem(question_, kSurvivors, side_caps());
    subproblem.prove(input_.answers - unreachable + 1);
    search(subproblem, time_.next_of(1), control_, [](const Subproblem&) {});
    return input_.answers - subproblem.bound();
  }

  void report(const Subproblem& subproblem) {
    if (!subproblem.best()) return;
    const Criterion objective = subproblem.objective();
    const auto in_units = [&](const Count& value) {
      if (objective == kCost)
        return Decimal{value * catalogue_->unit(), input_.instance.cost_decimals}.text();
      if (objective == kSurvivors) return Decimal{input_.answers - value, input_.instance.decimals}.text();
      return Decimal{value, input_.sides[objective - kFirstLoss].instance.decimals}.text();
    };
    const std::string value = in_units(subproblem.best()->values[objective]);
    const std::string bound = in_units(subproblem.bound());
    Progress progress{.stage = objective < kFirstLoss
                                   ? "searching"
                                   : "sparing " + input_.sides[objective - kFirstLoss].name};
    if (objective < kFirstLoss) {
      (objective == kCost ? progress.cost : progress.removed) = std::stod(value);
      (objective == kCost ? progress.lower_bound : progress.removed_bound) = std::stod(bound);
    }
    control_.report(progress);
    const char* name = objective == kCost ? "cost" : objective == kSurvivors ? "removed" : "side effect";
    std::string line = fmt::format("{} {} by {}, bound {}", name, value, subproblem.best()->method, bound);
    if (line == last_line_) return;
    last_line_ = std::move(line);
    control_.log(last_line_);
  }

  Fault k_too_high(const Count& k, const Count& most) const {
    const auto shown = [&](const Count& units) { return Decimal{units, input_.instance.decimals}.text(); };
    return Fault(
        fmt::format("k is {}, but at most {} of {} can be removed while keeping {}; ask for less, keep "
                    "less, or use --spare instead",
                    shown(k), shown(most), asked_.query.name, kept_queries(asked_, problem_)),
        {.span = asked_.query.span});
  }
  Fault not_found() const {
    return Fault(
        fmt::format("the search ended before it found deletions that keep {}, though there may be some; "
                    "give it a longer --time-limit, or keep less",
                    kept_queries(asked_, problem_)),
        {.span = asked_.query.span});
  }
  Fault too_large(const std::string& name) const {
    return Fault(
        fmt::format("this question needs the matches of {} listed, and they are too many; narrow that "
                    "query with a filter",
                    name),
        {.span = asked_.query.span});
  }

  const BoundQuery& asked_;
  Problem problem_;
  const Control& control_;
  TimeShare time_;
  PlainSolver plain_;
  const BoundQuery& input_;
  double memory_;
  double matches_ = 0;
  std::optional<cover::Catalogue> catalogue_;
  ListedQuestion question_;
  std::optional<CoverSolution> start_;
  std::string last_line_;
};

}  // namespace
}  // namespace side_effects

SparingSolution solve_with_side_effects(const BoundQuery& input, const Problem& problem,
                                        const SearchOptions& options, const Control& control,
                                        const CoverSolution* start) {
  const Target target = problem.target(input.answers);
  if (target.k && input.sides.size() == 1 && problem.minimises(loss_of(input.sides[0]))) {
    // If protecting tuples is enough to spare the whole side query, a loss of 0 is optimal.
    BoundQuery strict =
        side_effects::presolved(input, {.constraints = {{loss_of(input.sides[0]), 0}}}, control);
    if (strict.sides.empty() && strict.removable >= *target.k)
      return {PlainSolver(std::move(strict)).solve(target, options, control, start)};
  }
  return side_effects::SideEffectSearch(input, problem, options, control).solve(start);
}

CoverCurve curve_with_side_effects(const BoundQuery& input, const Problem& keeping,
                                   const SearchOptions& options, const Control& control) {
  return side_effects::SideEffectSearch(input, keeping, options, control).curve();
}

}  // namespace delprop
