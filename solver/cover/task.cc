#include "solver/cover/task.h"

#include <cmath>
#include <numeric>

#include "solver/join/counting.h"

namespace delprop::cover {

Task::Task(const Instance& instance, const Count& answers, Purpose purpose, const SearchOptions& options,
           const Control& control)
    : answers_(answers),
      incumbent_({time_limit_of(options), purpose == Purpose::WholeCurve}, control),
      model_(instance, this->answers(), purpose, options),
      cheapest_(model_.sets().size() == 0 ? kExactLimit : std::ranges::min(model_.sets().costs)) {
  if (!(this->answers() < 1e290)) {
    throw Fault("the query is hard and has more than 10^290 answers, too many to search; use fewer atoms");
  }
  incumbent_.set_cost_unit(static_cast<double>(model_.catalogue().unit()) /
                           std::pow(10.0, instance.cost_decimals));
  incumbent_.run([&](Worker& worker) { model_.build(worker); });
  incumbent_.envelope().set_cheapest(cheapest_);
  if (purpose != Purpose::EveryAnswer)
    incumbent_.envelope().add(cheapest_ - 1, this->answers() * (1 - model_.relative_error()));
}

Cutoff Task::cutoff_to_remove(const Count& k) const {
  const double relative_error = model_.relative_error();
  return {.spare = Count(answers_ - k).convert_to<double>() * (1 + relative_error),
          .relative_error = relative_error};
}

Cutoff Task::cutoff_within(Cost budget) const {
  return {
      .by_budget = true, .budget = std::min(budget, kExactLimit), .relative_error = model_.relative_error()};
}

Count Task::removed_by(const Selection& selection, double survivors) const {
  if (selection.empty()) return 0;
  if (survivors == 0 || (survivors > 0 && model_.relative_error() == 0)) return answers_ - Count(survivors);
  // Not stoppable, since a stopped search still owes its caller the count.
  return answers_ -
         count_answers(without_tuples(model_.instance(), model_.catalogue().tuples_of(selection)), {});
}

Count Task::most_removed(Cost budget) const {
  return budget < cheapest_ ? 0 : answers_ - Count(incumbent_.envelope().least_survivors(budget));
}

Candidate Task::everything() const {
  const Sets& sets = model_.sets();
  const auto cost_of = [&](const Selection& selection) {
    Cost cost = 0;
    for (const SetId set : selection) cost += sets.costs[set];
    return cost;
  };
  Candidate all{.method = "whole-relation"};
  for (const Body& body : model_.instance().bodies) {
    Selection cheapest;
    for (const BoundAtom& atom : body.atoms) {
      Selection whole = model_.catalogue().sets_of(atom);
      if (std::ranges::find(whole, kNoSet) != whole.end()) continue;
      if (cheapest.empty() || cost_of(whole) < cost_of(cheapest)) cheapest = std::move(whole);
    }
    if (cheapest.empty() && body.atoms[0].size > 0) {
      cheapest.resize(sets.size());
      std::iota(cheapest.begin(), cheapest.end(), 0);
      all.survivors = Chain::kUncounted;
    }
    all.sets.insert(all.sets.end(), cheapest.begin(), cheapest.end());
  }
  std::ranges::sort(all.sets);
  all.sets.erase(std::unique(all.sets.begin(), all.sets.end()), all.sets.end());
  all.cost = cost_of(all.sets);
  return all;
}

void Task::fail() const {
  if (incumbent_.limit() == Limit::Interrupt) throw Stopped();
  if (incumbent_.limit() == Limit::Memory) {
    throw Fault(
        "this method needs more memory than the limit allows; raise --memory-limit, or use --method auto");
  }
  throw Fault(
      "this method found no solution within the time limit; raise --time-limit, or use --method auto");
}

}  // namespace delprop::cover
