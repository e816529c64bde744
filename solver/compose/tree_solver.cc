#include "solver/compose/tree_solver.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <cmath>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "solver/compose/band.h"
#include "solver/compose/time_share.h"
#include "solver/exact/tree_frontier.h"

namespace delprop {
namespace {

/// The target's k, or for a budget the most answers that it can remove, found by binary search.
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
  ExactSolver(FamilyPointer<Number> family, std::string method, const Control& control)
      : family_(std::move(family)), root_(family_->at(0)), method_(std::move(method)), control_(control) {}

  CoverSolution solve(const Target& target, const SearchOptions& /*options*/) override {
    CoverSolution solution = best_on(*root_, target);
    solution.method = method_;
    control_.log(fmt::format("{}: {} deletions, proven optimal", method_, solution.tuples.size()));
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
  std::string method_;
  const Control& control_;
  Points<Number> points_;
};

/// Solves a tree with stuck leaves. Each round reads a solution and a bound off the bands of the hard parts,
/// and then narrows the bands where the bound rests on them, until the two meet or a limit is reached.
template <class Number>
class BandSolver final : public TreeSolver {
 public:
  BandSolver(const Classification& classification, const Instance& instance, MatchCounts& counts,
             const Control& control)
      : control_(control),
        whole_(instance),
        family_(frontier_of_tree<Number>(
            classification, instance, counts, unstoppable_, [&](const NodeData& data) {
              return std::make_unique<BandFamily<Number>>(band_, HardPart::split(data, instance, control));
            })) {
    whole_.bodies[0] = without_dangling_rows(instance.bodies[0], counts);
  }

  CoverSolution solve(const Target& target, const SearchOptions& options) override {
    const TimeShare time(options);
    SearchOptions first_look = time.next_of(2);
    first_look.method = Method::Greedy;
    find_first_bands(TimeShare(first_look));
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
    CoverCurve curve{.limit = find_first_bands(TimeShare(options))};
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

  Limit find_first_bands(const TimeShare& time) {
    Limit limit = Limit::None;
    std::size_t left = band_.parts.size();
    for (HardPart& part : band_.parts) {
      control_.report({.stage = "solving the hard components",
                       .fraction = 1 - static_cast<double>(left) / static_cast<double>(band_.parts.size())});
      limit = std::max(limit, part.find_first_band(time.next_of(left--), silent()));
    }
    return limit;
  }

  /// The best solution that the bands give, with their bound. Leaves the solution's demands in
  /// `solution_demands_`, and the bound's in `band_.demands`.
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
    const double cost = static_cast<double>(best.cost) / scale;
    const double bound = static_cast<double>(best.lower_bound) / scale;
    control_.report({.stage = "narrowing the gap", .cost = cost, .lower_bound = bound});
    control_.log(fmt::format("{}: cost {}, bound {}", best.method, cost, bound));
  }

  /// Runs the primal-dual approximation of Panigrahi, Patwa and Roy on the whole query, so that no result is
  /// costlier than its solution. Returns nothing if it fails or is stopped.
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

  /// Searches the parts until each demand of the bound is achieved or ruled out, or time runs out. Returns a
  /// limit that more rounds cannot get past, or Limit::None.
  Limit resolve_demands(const TimeShare& time, bool polish_solution) {
    std::vector<Demand> demands = band_.demands;
    if (polish_solution) {
      // The solution's demands are repeated at a lower cost, so that it improves even if the gap stays open.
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

bool has_step(const TreeNode& tree, Step step) {
  return tree.step == step ||
         std::ranges::any_of(tree.children, [&](const TreeNode& child) { return has_step(child, step); });
}

/// For each body, the one atom whose tuples in a match may be deleted; empty if some body has two.
std::vector<std::uint32_t> lone_deletable_atoms(const BoundQuery& input) {
  std::vector<std::uint32_t> pivots;
  for (std::size_t i = 0; i < input.match_counts.size(); ++i) {
    const std::vector<std::uint32_t> atoms = deletable_atoms(input, i);
    if (atoms.size() > 1) return {};
    pivots.push_back(atoms.empty() ? 0 : atoms[0]);
  }
  return pivots;
}

/// For each body, an atom such that some optimal solution deletes only from these atoms. Empty if none are
/// known.
std::vector<std::uint32_t> find_pivots(const BoundQuery& input) {
  const Instance& instance = input.instance;
  const TreeNode& leaf = below_attribute_steps(input.classification.tree);
  // Step 4 holds whatever the matches weigh, and so for all the bodies that a sum was split into.
  if (leaf.step == Step::Subset) return std::vector<std::uint32_t>(instance.bodies.size(), leaf.pivot);
  if (!matches_are_answers(instance) || leaf.step == Step::TwoRelations) return {};
  return lone_deletable_atoms(input);
}

/// Whether the instance can be solved along the tree. The tree covers only the rule's own atoms, and knows
/// nothing of the bodies, atoms and filters that binding may add.
bool follows_the_tree(const BoundQuery& input) {
  const Instance& instance = input.instance;
  const TreeNode& tree = input.classification.tree;
  if (tree.step == Step::CheapestTuple) return true;
  return below_attribute_steps(tree).step != Step::Stuck && tree.step != Step::SingleDeletable &&
         instance.bodies.size() == 1 && instance.bodies[0].filters.empty() &&
         instance.bodies[0].atoms.size() == input.query.rules[0].body.size() &&
         !(is_weighted(instance) && has_step(tree, Step::TwoRelations));
}

template <class Number>
std::unique_ptr<TreeSolver> make_solver(BoundQuery& input, const Control& control) {
  const Classification& classification = input.classification;
  const Instance& instance = input.instance;
  const char* const method = is_pseudo_polynomial(input) ? "knapsack" : "polynomial";
  if (const std::vector<std::uint32_t> pivots = find_pivots(input); !pivots.empty()) {
    control.log("one atom of each rule is enough to delete from: its tuples are taken by what they remove");
    for (MatchCounts& counts : input.match_counts) counts.plan = {};
    return std::make_unique<ExactSolver<Number>>(
        frontier_of_pivots<Number>(pivots, instance, input.match_counts, control), method, control);
  }
  if (classification.tree.step == Step::Union) {
    control.log("each answer is cut in each rule");
    return std::make_unique<ExactSolver<std::uint64_t>>(
        frontier_of_union(classification.tree, instance, input.match_counts, control), method, control);
  }
  if (!follows_the_tree(input)) return nullptr;
  control.report({.stage = "building the curves"});
  control.log(fmt::format("following the recursion tree from {}", step_name(classification.tree.step)));
  MatchCounts& counts = input.match_counts[0];
  if (has_step(classification.tree, Step::Stuck)) {
    return std::make_unique<BandSolver<Number>>(classification, instance, counts, control);
  }
  return std::make_unique<ExactSolver<Number>>(
      frontier_of_tree<Number>(classification, instance, counts, control), method, control);
}

}  // namespace

std::unique_ptr<TreeSolver> TreeSolver::make(BoundQuery& input, const Control& control) {
  assert(input.answers > 0);
  return input.answers < kSmallCountLimit ? make_solver<std::uint64_t>(input, control)
                                          : make_solver<Count>(input, control);
}

}  // namespace delprop
