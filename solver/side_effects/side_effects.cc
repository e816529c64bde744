#include "solver/side_effects/side_effects.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>

#include "base/decimal.h"
#include "base/machine.h"
#include "base/phrases.h"
#include "solver/compose/time_share.h"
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

std::string kept_queries(const Problem& problem) {
  std::vector<std::string> kept;
  for (const Side& side : problem.sides) {
    if (!side.may_lose) continue;
    const Decimal amount{side.answers - *side.may_lose, side.instance.decimals};
    kept.push_back(
        fmt::format("{} of {}", *side.may_lose == 0 ? "all" : group_digits(amount.text()), side.name));
  }
  return and_list(kept);
}

/// The problem after presolving, with the listing that its stages share.
class Search {
 public:
  Search(const Problem& asked, const SearchOptions& options, const Control& control)
      : asked_(asked),
        control_(control),
        time_(options),
        plain_(presolved(asked, control)),
        problem_(plain_.problem()),
        memory_(static_cast<double>(options.memory_limit.value_or(usable_memory()))) {
    if (options.method == Method::PrimalDual && !problem_.sides.empty()) {
      throw Fault("the primal-dual method cannot keep or spare a query; leave --method out");
    }
  }

  SparingSolution solve(const Target& target, const CoverSolution* earlier) {
    if (target.k > problem_.removable) throw too_much(*target.k, problem_.removable);
    if (problem_.sides.empty() || target.k == 0 || problem_.removable == 0) {
      return {plain_.solve(target, time_.next_of(1), control_, earlier)};
    }
    list();
    if (earlier != nullptr) start_ = *earlier;
    if (matches_ <= kManyMatches || (start_ && is_listed())) return solve_in_stages(target, earlier, 1);
    // Without the side queries, the problem is a relaxation.
    CoverSolution relaxed = plain_.solve(target, time_.next_of(3), control_);
    const bool spares = std::ranges::any_of(problem_.sides, &Side::spare);
    const bool holds = keeps(relaxed.tuples);
    if (holds && (!spares || relaxed.limit == Limit::Interrupt)) return {relaxed};
    start_ = holds ? relaxed : within_witnesses(target, relaxed);
    if (is_listed()) return solve_in_stages(target, &relaxed, 1);
    if (!start_) throw not_found();
    start_->lower_bound = target.k || start_->removed == relaxed.removed ? relaxed.lower_bound : 0;
    start_->removed_bound = relaxed.removed_bound;
    const bool is_proven = !spares && start_->cost == start_->lower_bound;
    start_->limit = is_proven ? Limit::None : Limit::Memory;
    return {*start_};
  }

  CoverCurve curve() {
    if (problem_.sides.empty() || problem_.removable == 0) return plain_.curve(time_.next_of(1), control_);
    list();
    if (!is_listed()) throw too_large(asked_.query.name);
    CoverCurve curve = plain_.curve(time_.next_of(4), control_);
    std::map<Cost, Count> found = greedy_points();
    std::map<Cost, Count> bounds;  // Each holds for its budget and below.
    // Each budget's result names the next one worth solving.
    Cost budget = cover::kExactLimit;
    while (budget > 0 && !time_.is_over() && !control_.stop.stop_requested()) {
      const CoverSolution most = solve_in_stages({.budget = budget}, nullptr, 8);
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
      // Unlisted, the query's place is held by a system without answers.
      model_.systems.push_back(listed(is_listed() ? plain_.joined() : Instance{}));
      for (const Side& side : problem_.sides) {
        if (matches_of(side.instance, control_) > memory_ / kBytesForAMatch) throw too_large(side.name);
        model_.systems.push_back(listed(side.instance));
      }
    });
    model_.recount = [this](const Selection& sets) { return values_of(catalogue_->tuples_of(sets)); };
  }

  std::vector<Count> values_of(const std::vector<TupleId>& tuples) const {
    std::vector<Count> values = {0, count_surviving(problem_.instance, tuples, {})};
    for (const TupleId tuple : tuples) values[kCost] += problem_.instance.cost(tuple) / catalogue_->unit();
    for (const Side& side : problem_.sides)
      values.push_back(side.answers - count_surviving(side.instance, tuples, {}));
    return values;
  }

  bool keeps(const std::vector<TupleId>& tuples) const {
    return std::ranges::all_of(problem_.sides, [&](const Side& side) {
      return !side.may_lose || side.answers - count_surviving(side.instance, tuples, {}) <= *side.may_lose;
    });
  }

  std::vector<TupleId> all_tuples() const {
    Selection all(model_.sets().size());
    std::iota(all.begin(), all.end(), 0);
    return catalogue_->tuples_of(all);
  }

  Selection sets_of(const std::vector<TupleId>& tuples) const {
    const std::vector<TupleId> all = all_tuples();
    Selection sets;
    for (const TupleId tuple : tuples) sets.push_back(std::ranges::lower_bound(all, tuple) - all.begin());
    std::ranges::sort(sets);
    return sets;
  }

  std::vector<std::optional<Count>> caps_for(const Target& target) const {
    std::vector<std::optional<Count>> caps(kFirstLoss);
    if (target.budget) caps[kCost] = *target.budget / catalogue_->unit();
    if (target.k) caps[kSurvivors] = problem_.answers - *target.k;
    for (const Side& side : problem_.sides) caps.push_back(side.may_lose);
    return caps;
  }

  /// Frees as many tuples as the caps allow, the relaxed solution's first. The rest witness what is kept, so
  /// with those protected any solution will do.
  std::optional<CoverSolution> within_witnesses(const Target& target, const CoverSolution& relaxed) {
    Selection order = sets_of(relaxed.tuples);
    for (SetId set = 0; set < model_.sets().size(); ++set) order.push_back(set);
    const Stage stage(model_, kCost, caps_for({}));
    Selection witnesses;
    run_to_end({.stop = control_.stop}, [&](Worker& worker) {
      State state(model_, worker);
      for (const SetId set : order) {
        if (state.is_deleted(set)) continue;
        bool fits = true;
        for (Criterion loss = kFirstLoss; loss < model_.criteria(); ++loss) {
          fits = fits && state.value(loss) + state.gain(loss, set) <= stage.cap(loss);
        }
        fits ? state.flip(set) : witnesses.push_back(set);
      }
    });
    Problem guarded = problem_;
    protect(guarded, catalogue_->tuples_of(witnesses), control_);
    if (target.k > guarded.removable) return std::nullopt;
    CoverSolution found =
        PlainSolver(std::move(guarded)).solve(target, time_.next_of(is_listed() ? 3 : 1), control_);
    return keeps(found.tuples) ? std::optional(std::move(found)) : std::nullopt;
  }

  std::map<Cost, Count> greedy_points() {
    std::map<Cost, Count> points{{0, 0}};
    Stage stage(model_, kSurvivors, caps_for({}));
    run_to_end({.stop = control_.stop}, [&](Worker& worker) {
      const Selection order = LocalSearch(stage, 0, worker).construct();
      State state(model_, worker);
      for (std::size_t at = 0; at < order.size(); ++at) {
        state.flip(order[at]);
        constexpr std::size_t kMostPoints = 50;
        if (at % (1 + order.size() / kMostPoints) != 0) continue;
        const Judged point = state.judged("greedy");
        if (!stage.offer(point)) continue;
        points[static_cast<Cost>(point.values[kCost]) * catalogue_->unit()] =
            problem_.answers - point.values[kSurvivors];
      }
    });
    return points;
  }

  /// Minimises each aim in turn, and caps it for the later ones, in 1 / `parts` of the time that is left.
  /// The bounds of `relaxed` must hold here.
  SparingSolution solve_in_stages(const Target& target, const CoverSolution* relaxed, std::size_t parts) {
    std::vector<Criterion> aims;
    if (target.budget) aims.push_back(kSurvivors);
    for (std::size_t at = 0; at < problem_.sides.size(); ++at) {
      if (problem_.sides[at].spare) aims.push_back(kFirstLoss + at);
    }
    aims.push_back(kCost);
    std::vector<std::optional<Count>> caps = caps_for(target);
    std::optional<Judged> best;
    if (target.budget) best = Judged{{}, values_of({}), "none"};
    if (start_) best = Judged{sets_of(start_->tuples), values_of(start_->tuples), start_->method};
    SparingSolution solution;
    for (std::size_t at = 0; at < aims.size(); ++at) {
      Stage stage(model_, aims[at], caps);
      if (best) stage.offer(*best);
      if (relaxed != nullptr && aims[at] == kSurvivors)
        stage.prove(problem_.answers - relaxed->removed_bound);
      if (relaxed != nullptr && aims[at] == kCost && target.k)
        stage.prove(relaxed->lower_bound / catalogue_->unit());
      if (aims[at] >= kFirstLoss && problem_.sides[aims[at] - kFirstLoss].name == asked_.query.name) {
        stage.prove(problem_.answers - *caps[kSurvivors]);
      }
      SearchOptions options = time_.next_of(parts);
      if (options.time_limit && at + 1 < aims.size()) *options.time_limit *= 0.75;
      const Limit limit = search(stage, options, control_, [this](const Stage& now) { report(now); });
      if (!stage.best() && limit == Limit::Interrupt) throw Stopped();
      if (!stage.best() && limit != Limit::None) throw not_found();
      if (!stage.best()) throw too_much(*target.k, most_removable(*target.k));
      best = stage.best();
      caps[aims[at]] = best->values[aims[at]];
      if (limit != Limit::None) solution.limit = limit;
      if (aims[at] == kSurvivors) solution.removed_bound = problem_.answers - stage.bound();
      if (aims[at] == kCost) solution.lower_bound = static_cast<Cost>(stage.bound()) * catalogue_->unit();
      if (aims[at] >= kFirstLoss)
        solution.least_losses[problem_.sides[aims[at] - kFirstLoss].name] = stage.bound();
    }
    solution.tuples = catalogue_->tuples_of(best->sets);
    solution.cost = static_cast<Cost>(best->values[kCost]) * catalogue_->unit();
    solution.removed = problem_.answers - best->values[kSurvivors];
    solution.method = best->method;
    return solution;
  }

  Count most_removable(const Count& unreachable) {
    Stage stage(model_, kSurvivors, caps_for({}));
    stage.prove(problem_.answers - unreachable + 1);
    search(stage, time_.next_of(1), control_, [](const Stage&) {});
    return problem_.answers - stage.bound();
  }

  void report(const Stage& stage) {
    if (!stage.best()) return;
    const Criterion aim = stage.objective();
    const auto in_units = [&](const Count& value) {
      if (aim == kCost) return Decimal{value * catalogue_->unit(), problem_.instance.cost_decimals}.text();
      if (aim == kSurvivors) return Decimal{problem_.answers - value, problem_.instance.decimals}.text();
      return Decimal{value, problem_.sides[aim - kFirstLoss].instance.decimals}.text();
    };
    const std::string value = in_units(stage.best()->values[aim]);
    const std::string bound = in_units(stage.bound());
    Progress progress{.stage = aim < kFirstLoss ? "searching"
                                                : "sparing " + problem_.sides[aim - kFirstLoss].name};
    if (aim < kFirstLoss) {
      (aim == kCost ? progress.cost : progress.removed) = std::stod(value);
      (aim == kCost ? progress.lower_bound : progress.removed_bound) = std::stod(bound);
    }
    control_.report(progress);
    const char* name = aim == kCost ? "cost" : aim == kSurvivors ? "removed" : "side effect";
    std::string line = fmt::format("{} {} by {}, bound {}", name, value, stage.best()->method, bound);
    if (line != last_line_) control_.log(last_line_ = std::move(line));
  }

  Fault too_much(const Count& k, const Count& most) const {
    const auto shown = [&](const Count& units) { return Decimal{units, problem_.instance.decimals}.text(); };
    return Fault(
        fmt::format("k is {}, but at most {} of {} can be removed while keeping {}; ask for less, keep "
                    "less, or use --spare instead",
                    shown(k), shown(most), asked_.query.name, kept_queries(asked_)),
        {.span = asked_.query.span});
  }
  Fault not_found() const {
    return Fault(
        fmt::format("the search ended before it found deletions that keep {}, though there may be some; "
                    "give it a longer --time-limit, or keep less",
                    kept_queries(asked_)),
        {.span = asked_.query.span});
  }
  Fault too_large(const std::string& name) const {
    return Fault(
        fmt::format("this question needs the matches of {} listed, and they are too many; narrow that "
                    "query with a filter",
                    name),
        {.span = asked_.query.span});
  }

  const Problem& asked_;
  const Control& control_;
  TimeShare time_;
  PlainSolver plain_;
  const Problem& problem_;
  double memory_;
  double matches_ = 0;
  std::optional<cover::Catalogue> catalogue_;
  Model model_;
  std::optional<CoverSolution> start_;
  std::string last_line_;
};

}  // namespace
}  // namespace side_effects

SparingSolution solve_with_side_effects(const Problem& problem, const Target& target,
                                        const SearchOptions& options, const Control& control,
                                        const CoverSolution* start) {
  if (target.k && problem.sides.size() == 1 && problem.sides[0].spare) {
    // If protection alone can spare all of it, that is the least loss.
    Problem strict = problem;
    strict.sides[0].may_lose = 0;
    strict = side_effects::presolved(std::move(strict), control);
    if (strict.sides.empty() && strict.removable >= *target.k) {
      return {PlainSolver(std::move(strict)).solve(target, options, control, start)};
    }
  }
  return side_effects::Search(problem, options, control).solve(target, start);
}

CoverCurve curve_with_side_effects(const Problem& problem, const SearchOptions& options,
                                   const Control& control) {
  // Sparing only chooses among the deletions that remove the most, so it does not move the curve.
  Problem kept = problem;
  std::erase_if(kept.sides, [](const Side& side) { return !side.may_lose; });
  for (Side& side : kept.sides) side.spare = false;
  return side_effects::Search(kept, options, control).curve();
}

}  // namespace delprop
