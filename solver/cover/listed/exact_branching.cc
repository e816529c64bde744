#include "solver/cover/listed/exact_branching.h"

#include <cmath>
#include <optional>

#include "solver/cover/listed/cbc.h"
#include "solver/cover/listed/listed_evaluator.h"

namespace delprop::cover {
namespace {

/// The relaxation is scaled afresh when the dearest free set is this many times cheaper than its unit.
constexpr Cost kWidestScale = 1024;
constexpr double kHeaviestObjective = 1e6;
/// Makes the relaxation prefer the cheapest of the points with the fewest survivors.
constexpr double kThrift = 1e-3;
constexpr Work kNodeWork = 50'000;

/// Searches depth first for selections that meet the cutoff, which each one tightens. The variables are the
/// sets that have elements, cheapest first.
class Brancher {
 public:
  Brancher(const ReducedProblem& reduced, const ProgramRun& run, Work until, Worker& worker)
      : reduced_(reduced),
        system_(reduced.system),
        run_(run),
        until_(until),
        worker_(worker),
        cutoff_(worker.cutoff()),
        evaluator_(system_, worker),
        variable_of_(system_.sets.size()) {
    for (SetId set = 0; set < system_.sets.size(); ++set) {
      if (!system_.elements[set].empty()) sets_.push_back(set);
    }
    std::ranges::stable_sort(sets_, {}, [&](SetId set) { return system_.sets.costs[set]; });
    for (const SetId set : sets_) {
      variable_of_[set] = variables_.size();
      variables_.costs.push_back(system_.sets.costs[set]);
    }
    fixings_.assign(sets_.size(), Fixing::Free);
    for (std::uint32_t answer = 0; answer < system_.answers(); ++answer) {
      weight_unit_ = std::max(weight_unit_, system_.weight(answer) / kHeaviestObjective);
    }
  }

  bool search() {
    std::vector<std::pair<Choice, std::size_t>> untried;  // With the length of the trail before each.
    while (worker_.clock() < until_) {
      if (const std::optional<Choice> choice = examine()) {
        const Fixing other = choice->fixing == Fixing::Kept ? Fixing::Deleted : Fixing::Kept;
        untried.emplace_back(Choice{choice->variable, other}, trail_.size());
        settle(*choice);
      } else if (untried.empty()) {
        if (run_.is_faithful) worker_.prove(cutoff_.beyond_limit(), name_of(Technique::Cbc));
        return true;
      } else {
        for (; trail_.size() > untried.back().second; trail_.pop_back())
          fixings_[trail_.back()] = Fixing::Free;
        settle(untried.back().first);
        untried.pop_back();
      }
    }
    return false;
  }

 private:
  struct Choice {
    std::uint32_t variable = 0;
    Fixing fixing = Fixing::Free;
  };
  /// What the free sets may still use.
  struct Room {
    Cost budget = 0;
    double count = 0;  // The most that fit. Where costs are close, this says more than the budget does.
    Cost dearest = 0;
  };

  void settle(Choice choice) {
    fixings_[choice.variable] = choice.fixing;
    trail_.push_back(choice.variable);
  }

  /// Returns what to try next, or nothing if no way to settle the free sets meets the cutoff.
  std::optional<Choice> examine() {
    for (;;) {
      worker_.spend(kNodeWork + 100 * system_.members.cells());
      const Room room = make_room();
      if (room.budget < 0) return std::nullopt;
      if (room.count == 0) {
        offer_rounded({});
        return std::nullopt;
      }
      const Simplex::Point point = relax(room);
      if (offer_rounded(point.values) && worker_.clock() < until_) continue;
      const DualSolution dual = weigh(point.duals, room);
      const Cutoff rest{.by_budget = true, .budget = room.budget, .spare = cutoff_.spare};
      if (best_line(dual, variables_, rest).at(rest.budget) > rest.spare) return std::nullopt;
      const std::vector<Fixing> forced = reduced_cost_fixing(dual, variables_, rest);
      for (std::uint32_t variable = 0; variable < fixings_.size(); ++variable) {
        if (fixings_[variable] == Fixing::Free && forced[variable] != Fixing::Free) {
          settle({variable, forced[variable]});
        }
      }
      if (const std::optional<Choice> choice = most_fractional(point.values)) return choice;
    }
  }

  /// Keeps the free sets that no longer fit.
  Room make_room() {
    Room room{.budget = cutoff_.budget - reduced_.cost};
    for (std::uint32_t variable = 0; variable < fixings_.size(); ++variable) {
      if (fixings_[variable] == Fixing::Deleted) room.budget -= variables_.costs[variable];
    }
    Cost sum = 0;
    for (std::uint32_t variable = 0; variable < fixings_.size(); ++variable) {
      if (fixings_[variable] != Fixing::Free) continue;
      if (variables_.costs[variable] > room.budget) {
        settle({variable, Fixing::Kept});
        continue;
      }
      room.dearest = variables_.costs[variable];
      sum += room.dearest;
      if (sum <= room.budget) ++room.count;
    }
    return room;
  }

  double scaled_cost(std::uint32_t variable) const {
    return std::min(1.0, static_cast<double>(variables_.costs[variable]) / static_cast<double>(cost_unit_));
  }

  /// Minimises the survivors. There is a row for each element, then one for the cost and one for the count.
  IntegerProgram relaxed_program() const {
    IntegerProgram program;
    std::vector<std::uint32_t> all;
    for (std::uint32_t variable = 0; variable < fixings_.size(); ++variable) {
      all.push_back(variable);
      program.objective.push_back(kThrift * scaled_cost(variable));
    }
    std::vector<std::uint32_t> row;
    for (std::uint32_t answer = 0; answer < system_.answers(); ++answer) {
      for (const std::uint32_t element : system_.elements_of(answer)) {
        row.clear();
        for (const SetId set : system_.members[element]) row.push_back(variable_of_[set]);
        row.push_back(variables_.size() + answer);
        program.rows.add(row);
      }
      program.objective.push_back(system_.weight(answer) / weight_unit_);
    }
    program.coefficients.assign(program.rows.cells(), 1);
    program.rows.add(all);
    for (const std::uint32_t variable : all) program.coefficients.push_back(-scaled_cost(variable));
    program.rows.add(all);
    program.coefficients.resize(program.rows.cells(), -1);
    program.least.assign(program.rows.size(), 1);
    return program;
  }

  Simplex::Point relax(const Room& room) {
    if (room.dearest > cost_unit_ || room.dearest < cost_unit_ / kWidestScale) {
      cost_unit_ = room.dearest;
      relaxed_.load(relaxed_program());
    }
    double cost = std::min(room.count, static_cast<double>(room.budget) / static_cast<double>(cost_unit_));
    double count = room.count;
    for (std::uint32_t variable = 0; variable < fixings_.size(); ++variable) {
      const bool is_deleted = fixings_[variable] == Fixing::Deleted;
      relaxed_.confine(variable, is_deleted ? 1 : 0, fixings_[variable] == Fixing::Kept ? 0 : 1);
      if (!is_deleted) continue;
      cost += scaled_cost(variable);
      ++count;
    }
    relaxed_.set_least(system_.members.size(), -cost);
    relaxed_.set_least(system_.members.size() + 1, -count);
    return relaxed_.solve([&] {
      worker_.spend(simplex_step_work(system_));
      return worker_.clock() < until_;
    });
  }

  /// Tries the deleted sets with the free ones whose values pass a half. Says whether that met the cutoff.
  bool offer_rounded(std::span<const double> values) {
    Selection chosen;
    for (std::uint32_t variable = 0; variable < fixings_.size(); ++variable) {
      const bool is_wanted = fixings_[variable] == Fixing::Free && !values.empty() && values[variable] > 0.5;
      const bool is_chosen = is_wanted || fixings_[variable] == Fixing::Deleted;
      if (is_chosen) chosen.push_back(sets_[variable]);
      if (is_chosen != evaluator_.is_deleted(sets_[variable])) evaluator_.flip(sets_[variable]);
    }
    const Candidate found{.cost = reduced_.cost + evaluator_.cost(), .survivors = evaluator_.survivors()};
    if (!cutoff_.is_met_by(found.cost, found.survivors)) return false;
    cutoff_.tighten(found);
    chosen.insert(chosen.end(), reduced_.deleted.begin(), reduced_.deleted.end());
    run_.on_solution(chosen);
    cutoff_.budget = std::min(cutoff_.budget, worker_.cutoff().budget);
    cutoff_.spare = std::min(cutoff_.spare, worker_.cutoff().spare);
    return true;
  }

  /// Weighs the uncut elements for the free sets. As no more than `room.count` of those are deleted, a toll
  /// can come off each load if it comes off the total that many times.
  DualSolution weigh(std::span<const double> duals, const Room& room) const {
    // On this grid, sums up to the weight of all answers are exact.
    const double grid = std::ldexp(1.0, std::min(0, std::ilogb(system_.total) - 51));
    const auto weight_of = [&](double dual, double most) {
      return dual > 0 ? std::floor(std::min(dual * weight_unit_, most) / grid) * grid : 0;
    };
    const double toll = weight_of(duals.back(), system_.total / (room.count + 1));
    DualSolution dual{.total = system_.untouchable - toll * room.count,
                      .loads = std::vector<double>(fixings_.size(), -toll),
                      .error = 0x1p-60 * toll * room.count * variables_.size()};
    const auto is_deleted = [&](SetId set) { return fixings_[variable_of_[set]] == Fixing::Deleted; };
    for (std::uint32_t answer = 0; answer < system_.answers(); ++answer) {
      double left = system_.weight(answer);
      const auto elements = system_.elements_of(answer);
      for (const std::uint32_t element : elements) {
        const List members = system_.members[element];
        if (std::ranges::any_of(members, is_deleted)) continue;
        const bool is_alone = elements.size() == 1 && members.size() == 1;
        const double weight = is_alone ? left : weight_of(duals[element], left);
        left -= weight;
        dual.total += weight;
        for (const SetId set : members) {
          if (fixings_[variable_of_[set]] == Fixing::Free) dual.loads[variable_of_[set]] += weight;
        }
      }
    }
    return dual;
  }

  /// The free set with the most cost undecided; where the values are whole, the dearest that they delete.
  std::optional<Choice> most_fractional(std::span<const double> values) const {
    std::optional<Choice> choice;
    double highest = 0;
    for (std::uint32_t variable = 0; variable < fixings_.size(); ++variable) {
      if (fixings_[variable] != Fixing::Free) continue;
      const double value = values[variable];
      const double undecided =
          (std::min(value, 1 - value) + 1e-6 * value) * static_cast<double>(variables_.costs[variable]);
      if (choice && undecided <= highest) continue;
      highest = undecided;
      choice = {variable, value >= 0.5 ? Fixing::Deleted : Fixing::Kept};
    }
    return choice;
  }

  const ReducedProblem& reduced_;
  const SetSystem& system_;
  const ProgramRun& run_;
  Work until_;
  Worker& worker_;
  Cutoff cutoff_;
  ListedEvaluator evaluator_;

  std::vector<std::uint32_t> variable_of_;
  Selection sets_;  // Of each variable.
  Sets variables_;
  std::vector<Fixing> fixings_;
  std::vector<std::uint32_t> trail_;  // The settled variables, in order.

  Simplex relaxed_;
  Cost cost_unit_ = 0;
  double weight_unit_ = 1;
};

}  // namespace

bool branch_exactly(const ReducedProblem& reduced, const ProgramRun& run, Work until, Worker& worker) {
  return Brancher(reduced, run, until, worker).search();
}

}  // namespace delprop::cover
