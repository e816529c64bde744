#include "solver/compose/tree_solver.h"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <utility>

#include "solver/compose/band.h"
#include "solver/compose/time_share.h"
#include "solver/exact/tree_frontier.h"

namespace delprop {
namespace {

/// The k that the target comes to on this frontier.
template <class Number>
Number answers_targeted(const Target& target, const Frontier<Number>& frontier) {
  if (target.k) return static_cast<Number>(*target.k);
  Number affordable = 0;
  for (Number most = frontier.end().removed; affordable < most;) {
    const Number middle = most - (most - affordable) / 2;
    const Point<Number> point = frontier.cheapest(middle, nullptr);
    if (point.cost <= *target.budget) {
      affordable = point.removed;
    } else {
      most = middle - 1;
    }
  }
  return affordable;
}

template <class Number>
CoverSolution best_on(const Frontier<Number>& frontier, const Target& target) {
  CoverSolution solution;
  const Point<Number> point = frontier.cheapest(answers_targeted(target, frontier), &solution.tuples);
  solution.lower_bound = solution.cost = point.cost;
  solution.removed_bound = solution.removed = point.removed;
  return solution;
}

template <class Number>
class ExactSolver final : public TreeSolver {
 public:
  ExactSolver(const Classification& classification, const Instance& instance, MatchCounts counts,
              const Control& control)
      : family_(frontier_of_tree<Number>(classification, instance, std::move(counts), control)),
        root_(family_->at(0)) {}

  CoverSolution solve(const Target& target, const SearchOptions& /*options*/) override {
    CoverSolution solution = best_on(*root_, target);
    solution.method = "polynomial";
    return solution;
  }

  CoverCurve curve(const SearchOptions& /*options*/) override {
    if (points_.empty()) points_ = root_->points(kAnyCost);
    CoverCurve curve;
    curve.points.reserve(points_.size());
    for (const Point<Number>& point : points_)
      curve.points.push_back({point.cost, point.removed, point.removed});
    return curve;
  }

 private:
  std::unique_ptr<FrontierFamily<Number>> family_;
  std::unique_ptr<Frontier<Number>> root_;
  Points<Number> points_;
};

template <class Number>
class BandSolver final : public TreeSolver {
 public:
  BandSolver(const Classification& classification, const Instance& instance, const MatchCounts& counts,
             const Control& control)
      : control_(control),
        whole_(instance),
        family_(
            frontier_of_tree<Number>(classification, instance, counts, unstoppable_, [&](const Scope& scope) {
              return std::make_unique<BandFamily<Number>>(band_, HardPart::split(scope, instance, control));
            })) {
    whole_.bodies[0] = without_dangling_rows(instance.bodies[0], counts);
  }

  CoverSolution solve(const Target& target, const SearchOptions& options) override {
    const TimeShare time(options);
    survey(TimeShare({Method::Greedy, time.next_of(2).time_limit, options.memory_limit}));
    std::optional<CoverSolution> approximate;
    Limit limit = Limit::None;
    for (bool first_round = true;; first_round = false) {
      CoverSolution best = read_band(target);
      if (approximate && approximate->cost < best.cost) {
        approximate->lower_bound = best.lower_bound;
        best = *approximate;
      }
      if (target.k ? best.cost == best.lower_bound : best.removed == best.removed_bound) return best;
      report(best);
      if (time.is_over()) limit = Limit::Time;
      if (control_.stop.stop_requested()) limit = Limit::Interrupt;
      if (limit != Limit::None) {
        best.limit = limit;
        return best;
      }
      if (first_round && target.k) approximate = approximate_whole(*target.k, time);
      limit = resolve_demands(time, first_round);
    }
  }

  CoverCurve curve(const SearchOptions& options) override {
    CoverCurve curve{.limit = survey(TimeShare(options))};
    const Points<Number> achieved = root_along(Band::Edge::Achieved)->points(kAnyCost);
    const Points<Number> bound = root_along(Band::Edge::Bound)->points(kAnyCost);
    auto low = achieved.begin();
    auto high = bound.begin();
    while (low != achieved.end() || high != bound.end()) {
      const Cost cost =
          std::min(low == achieved.end() ? kAnyCost : low->cost, high == bound.end() ? kAnyCost : high->cost);
      if (low != achieved.end() && low->cost == cost) ++low;
      if (high != bound.end() && high->cost == cost) ++high;
      curve.points.push_back({cost, low[-1].removed, high[-1].removed});
    }
    return curve;
  }

 private:
  Control silent() const { return {.stop = control_.stop}; }

  std::unique_ptr<Frontier<Number>> root_along(Band::Edge edge) {
    band_.edge = edge;
    return family_->at(0);
  }

  Limit survey(const TimeShare& time) {
    Limit limit = Limit::None;
    std::size_t left = band_.parts.size();
    for (HardPart& part : band_.parts) {
      control_.report({.stage = "solving the hard components",
                       .fraction = 1 - static_cast<double>(left) / static_cast<double>(band_.parts.size())});
      limit = std::max(limit, part.survey(time.next_of(left--), silent()));
    }
    return limit;
  }

  /// The best solution known, with the proof known. Leaves the demands of both.
  CoverSolution read_band(const Target& target) {
    band_.demands.clear();
    CoverSolution best = best_on(*root_along(Band::Edge::Achieved), target);
    solution_demands_ = std::exchange(band_.demands, {});
    const auto bound = root_along(Band::Edge::Bound);
    const CoverSolution ideal = best_on(*bound, target);
    best.removed_bound = ideal.removed;
    best.lower_bound =
        target.k ? ideal.cost : bound->cheapest(static_cast<Number>(best.removed), nullptr).cost;
    assert(best.lower_bound <= best.cost && (target.k || best.removed <= best.removed_bound));
    best.method = "decomposition";
    return best;
  }

  void report(const CoverSolution& best) const {
    const double scale = std::pow(10.0, whole_.cost_decimals);
    control_.report({.stage = "narrowing the gap",
                     .cost = static_cast<double>(best.cost) / scale,
                     .lower_bound = static_cast<double>(best.lower_bound) / scale});
  }

  /// Keeps the promise that no result is dearer than the paper's approximation, where that can run.
  std::optional<CoverSolution> approximate_whole(const Count& k, const TimeShare& time) {
    SearchOptions options = time.next_of(4);
    options.method = Method::PrimalDual;
    try {
      CoverSolution solution = cover_answers(whole_, family_->at(0)->answers(), k, options, silent());
      solution.limit = Limit::None;
      return solution;
    } catch (const Fault&) {
      return std::nullopt;
    } catch (const Stopped&) {
      return std::nullopt;
    }
  }

  /// Each demand of the bound is either met or refuted. Returns a limit that more rounds cannot get past.
  Limit resolve_demands(const TimeShare& time, bool polish_solution) {
    std::vector<Demand> demands = band_.demands;
    if (polish_solution) {
      // Asked one step cheaper, so that the solution improves even if the gap never closes.
      for (Demand& demand : solution_demands_) {
        --demand.point.cost;
        demand.point.removed = demand.k;
      }
      demands.insert(demands.begin(), solution_demands_.begin(), solution_demands_.end());
    }
    const auto is_resolved = [](const Demand& demand) {
      return demand.part->achieved_for(demand.point.cost) >= demand.point.removed ||
             first_reaching(demand.part->bound(), demand.point.removed)->cost > demand.point.cost;
    };
    std::erase_if(demands, is_resolved);
    std::size_t left = demands.size();
    try {
      for (const Demand& demand : demands) {
        const SearchOptions share = time.next_of(left--);
        if (is_resolved(demand) || time.is_over()) continue;
        const Limit limit = demand.part->achieved_for(demand.point.cost) < demand.k
                                ? demand.part->solve_for_answers(demand.k, share, silent())
                                : demand.part->solve_for_cost(demand.point.cost, share, silent());
        if (limit == Limit::Memory || limit == Limit::Interrupt) return limit;
      }
    } catch (const Stopped&) {
      return Limit::Interrupt;
    } catch (const Fault&) {
      return time.is_over() ? Limit::Time : Limit::Memory;
    }
    return Limit::None;
  }

  const Control& control_;
  const Control unstoppable_;  // After a stop request, the band must still be read one last time.
  Instance whole_;
  Band band_;
  std::vector<Demand> solution_demands_;
  std::unique_ptr<FrontierFamily<Number>> family_;
};

template <template <class> class Solver>
std::unique_ptr<TreeSolver> make_wide_enough(const Classification& classification, const Instance& instance,
                                             MatchCounts&& counts, const Count& answers,
                                             const Control& control) {
  if (answers < kSmallCountLimit) {
    return std::make_unique<Solver<std::uint64_t>>(classification, instance, std::move(counts), control);
  }
  return std::make_unique<Solver<Count>>(classification, instance, std::move(counts), control);
}

}  // namespace

bool has_stuck_leaf(const TreeNode& tree) {
  return tree.step == Step::Stuck || std::ranges::any_of(tree.children, has_stuck_leaf);
}

bool TreeSolver::applies(const TreeNode& tree) {
  return below_attribute_steps(tree).step != Step::Stuck;
}

std::unique_ptr<TreeSolver> TreeSolver::make(const Classification& classification, const Instance& instance,
                                             MatchCounts counts, const Count& answers,
                                             const Control& control) {
  const auto make =
      has_stuck_leaf(classification.tree) ? make_wide_enough<BandSolver> : make_wide_enough<ExactSolver>;
  return make(classification, instance, std::move(counts), answers, control);
}

}  // namespace delprop
