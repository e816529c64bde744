#include "solver/cover/task.h"

#include <cmath>
#include <numeric>

#include "solver/join/counting.h"

namespace delprop::cover {

Task::Task(const Instance& instance, const Count& answers, Scope scope, const SearchOptions& options,
           const Control& control)
    : answers_(answers),
      ledger_({time_limit_of(options), scope == Scope::WholeCurve}, control),
      model_(instance, this->answers(), scope, options),
      cheapest_(model_.sets().size() == 0 ? kExactLimit : std::ranges::min(model_.sets().costs)) {
  if (!(this->answers() < 1e290)) {
    throw Fault("the query is hard and has more than 10^290 answers, too many to search; use fewer atoms");
  }
  ledger_.set_cost_unit(static_cast<double>(model_.catalogue().unit()) /
                        std::pow(10.0, instance.cost_decimals));
  ledger_.run([&](Lane& lane) { model_.build(lane); });
  ledger_.floor().set_cheapest(cheapest_);
  if (scope != Scope::EveryAnswer) ledger_.floor().add(cheapest_ - 1, this->answers() * (1 - model_.doubt()));
}

Aim Task::aim_to_remove(const Count& k) const {
  const double doubt = model_.doubt();
  return {.spare = Count(answers_ - k).convert_to<double>() * (1 + doubt), .doubt = doubt};
}

Aim Task::aim_within(Cost budget) const {
  return {.by_budget = true, .budget = std::min(budget, kExactLimit), .doubt = model_.doubt()};
}

Count Task::removed_by(const Selection& selection, double survivors) const {
  if (selection.empty()) return 0;
  if (survivors == 0 || (survivors > 0 && model_.doubt() == 0)) return answers_ - Count(survivors);
  // Not stoppable, since a stopped search still owes its caller the count.
  return answers_ -
         count_answers(without_tuples(model_.instance(), model_.catalogue().tuples_of(selection)), {});
}

Count Task::most_removed(Cost budget) const {
  return budget < cheapest_ ? 0 : answers_ - Count(ledger_.floor().least_survivors(budget));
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
  if (ledger_.limit() == Limit::Interrupt) throw Stopped();
  if (ledger_.limit() == Limit::Memory) {
    throw Fault(
        "this method needs more memory than the limit allows; raise --memory-limit, or use --method auto");
  }
  throw Fault(
      "this method found no solution within the time limit; raise --time-limit, or use --method auto");
}

}  // namespace delprop::cover
