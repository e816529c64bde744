#include "solver/cover/task.h"

#include <cmath>
#include <numeric>

#include "solver/join/removal.h"

namespace delprop::cover {
namespace {

/// How long the anytime search may overrun its time limit while it has no solution.
constexpr double kOvertimeSeconds = 10;

}  // namespace

Task::Task(const Instance& instance, const Count& answers, SearchPurpose purpose,
           const SearchOptions& options, const Control& control)
    : answers_(answers),
      incumbent_({time_limit_of(options), purpose == SearchPurpose::WholeCurve,
                  is_anytime(options.method) && purpose != SearchPurpose::WholeCurve ? kOvertimeSeconds : 0,
                  options},
                 control),
      chooser_(instance, this->answers(), purpose, options),
      cheapest_(chooser_.sets().size() == 0 ? kExactLimit : std::ranges::min(chooser_.sets().costs)) {
  if (!(this->answers() < 1e290)) {
    throw Fault("the query is hard and has more than 10^290 answers, too many to search; use fewer atoms");
  }
  incumbent_.set_scale(
      {.cost = static_cast<double>(chooser_.catalogue().unit()) / std::pow(10.0, instance.cost_decimals),
       .weight = std::pow(10.0, -instance.decimals),
       .answers = this->answers()});
  incumbent_.run([&](Worker& worker) { chooser_.build(worker); });
  if (chooser_.form()) control.log("form of the answers: " + std::string(chooser_.form()->name()));
  incumbent_.envelope().set_cheapest(cheapest_);
  if (purpose != SearchPurpose::EveryAnswer)
    incumbent_.envelope().add(cheapest_ - 1, this->answers() * (1 - chooser_.relative_error()));
}

Cutoff Task::cutoff_to_remove(const Count& k) const {
  const double relative_error = chooser_.relative_error();
  return {
      .max_survivors = Count(answers_ - k).convert_to<double>() * (1 + 2 * relative_error) + chooser_.slack(),
      .relative_error = relative_error,
      .slack = chooser_.slack()};
}

Cutoff Task::cutoff_within(Cost budget) const {
  return {.by_budget = true,
          .budget = std::min(budget, kExactLimit),
          .relative_error = chooser_.relative_error()};
}

Count Task::removed_by(const Selection& selection, double survivors) const {
  if (selection.empty()) return 0;
  if (survivors == 0 || (survivors > 0 && chooser_.relative_error() == 0)) return answers_ - Count(survivors);
  // The count ignores stop requests, since a stopped search still owes its caller the number.
  return answers_ - count_surviving(chooser_.instance(), chooser_.catalogue().tuples_of(selection), {});
}

Count Task::most_removed(Cost budget) const {
  return budget < cheapest_
             ? 0
             : answers_ -
                   Count(std::max(0.0, incumbent_.envelope().least_survivors(budget) - 2 * chooser_.slack()));
}

std::optional<Candidate> Task::candidate_of(const CoverSolution& solution) const {
  Candidate found{.survivors = Count(answers_ - solution.removed).convert_to<double>(),
                  .method = solution.method};
  for (const TupleId tuple : solution.tuples) {
    if (const SetId set = chooser_.catalogue().set_of(tuple); set != kNoSet) found.sets.push_back(set);
  }
  found.cost = chooser_.sets().cost_of(found.sets);
  // The earlier method may have deleted tuples that are not sets here, and then the costs differ.
  if (found.cost * chooser_.catalogue().unit() != solution.cost || chooser_.relative_error() > 0)
    return std::nullopt;
  return found;
}

Candidate Task::everything() const {
  const Sets& sets = chooser_.sets();

  Candidate all{.method = "whole-relation"};
  for (const Body& body : chooser_.instance().bodies) {
    Selection cheapest;
    for (const BoundAtom& atom : body.atoms) {
      Selection whole = chooser_.catalogue().sets_of(atom);
      if (std::ranges::find(whole, kNoSet) != whole.end()) continue;
      if (cheapest.empty() || sets.cost_of(whole) < sets.cost_of(cheapest)) cheapest = std::move(whole);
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
  all.cost = sets.cost_of(all.sets);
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
