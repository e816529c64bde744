#include "solver/prepare/problem.h"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>
#include <numeric>

#include "solver/prepare/amounts.h"
#include "solver/prepare/bind.h"

namespace delprop {
namespace {

/// Throws Fault if no deletions remove k, saying whether the data or the protection is the cause.
void require_reachable(const Goal& goal, const Decimal& k, const BoundQuery& bound) {
  const Query& query = bound.query;
  const Decimal removable{bound.removable, bound.instance.decimals};
  const Decimal total{bound.answers, bound.instance.decimals};
  if (bound.answers == 0 && k.units > 0) {
    const auto why = std::ranges::find(bound.notices, "no-answers", &Notice::code);
    assert(why != bound.notices.end());
    throw Fault(
        fmt::format("k is {}, but at most {} can be removed, since {}", k.text(),
                    query.measure == Measure::Sum ? "0" : total_phrase(total, query.measure), why->message),
        why->place);
  }
  if (k <= removable || removable == total) {
    checked_amount(goal, total, query);  // Throws if k exceeds the total, or does not suit a count.
    return;
  }
  std::vector<std::string> names;
  std::vector<RelationId> relations = joined_relations(query);
  if (query.needs_database_join) {
    relations.resize(query.relations.size());
    std::iota(relations.begin(), relations.end(), 0);
  }
  for (const RelationId id : relations) {
    const Table& table = bound.database->table(id);
    const bool has_protected_rows = table.costs.empty() ? table.uniform_cost == kProtected
                                                        : std::ranges::count(table.costs, kProtected) > 0;
    // The relations that hold a SQL query's lineage are protected too, but they are internal, so not named.
    if (has_protected_rows && !(query.sql && query.relations[id].table.empty()))
      names.push_back(query.relations[id].name);
  }
  throw Fault(fmt::format("k is {}, but at most {} of the {} of {} can be removed while tuples of {} are "
                          "protected; ask for fewer, or protect less",
                          k.text(), removable.text(), total_phrase(total, query.measure), query.name,
                          fmt::join(names, ", ")),
              {.span = query.span});
}

/// How much a query to keep may lose, in units of the last decimal place of its total.
Count allowed_loss(const SideQuery& kept, const Decimal& total) {
  const Query& query = kept.query;
  if (query.measure != Measure::Sum && !kept.keep->suits_a_count()) {
    throw Fault(fmt::format("cannot keep {} of {}; give a whole number, a percentage up to 100%, or all",
                            kept.keep->text(), query.name),
                {.span = query.span});
  }
  const Decimal amount = amount_of(*kept.keep, total, query.measure);
  if (amount > total) {
    throw Fault(fmt::format("cannot keep {} of {}, which comes to only {}; keep at most that",
                            kept.keep->text(), query.name, total.text()),
                {.span = query.span});
  }
  return total.units - units_reaching(amount, total.decimals);
}

}  // namespace

std::optional<Count> Problem::most(const Aggregate& aggregate) const {
  const auto found = std::ranges::find(constraints, aggregate, &Constraint::aggregate);
  return found == constraints.end() ? std::nullopt : std::optional(found->most);
}

bool Problem::minimises(const Aggregate& aggregate) const {
  return std::ranges::count(objectives, aggregate) > 0;
}

Target Problem::target(const Count& answers) const {
  const std::optional<Count> survivors = most({Aggregate::Kind::Survivors});
  const std::optional<Count> budget = most({Aggregate::Kind::Cost});
  assert(survivors.has_value() != budget.has_value());
  return survivors ? Target{.k = answers - *survivors} : Target{.budget = static_cast<Cost>(*budget)};
}

Problem keeping_problem(const BoundQuery& bound) {
  assert(bound.sides.size() == bound.query.sides.size());
  Problem problem;
  for (std::size_t i = 0; i < bound.sides.size(); ++i) {
    const Side& side = bound.sides[i];
    if (const SideQuery& asked = bound.query.sides[i]; asked.keep)
      problem.constraints.push_back(
          {loss_of(side), allowed_loss(asked, {side.answers, side.instance.decimals})});
  }
  return problem;
}

Problem with_target(Problem keeping, const Target& target, const BoundQuery& bound) {
  using enum Aggregate::Kind;
  assert(keeping.objectives.empty() && target.k.has_value() != target.budget.has_value());
  keeping.constraints.push_back(target.k ? Constraint{{Survivors}, bound.answers - *target.k}
                                         : Constraint{{Cost}, *target.budget});
  if (target.budget) keeping.objectives.push_back({Survivors});
  for (const SideQuery& side : bound.query.sides) {
    if (side.spare) keeping.objectives.push_back({Loss, side.query.name});
  }
  keeping.objectives.push_back({Cost});
  return keeping;
}

Target target_of(const Goal& goal, const BoundQuery& bound) {
  if (goal.kind == Goal::Kind::Budget) {
    constexpr Cost kMoreThanAllCosts = Cost{1} << 53;
    const Count scaled = number_of(goal).scaled_to(bound.instance.cost_decimals);
    return {.budget = static_cast<Cost>(std::min<Count>(scaled, kMoreThanAllCosts))};
  }
  const Decimal k = amount_of(goal, {bound.answers, bound.instance.decimals}, bound.query.measure);
  require_reachable(goal, k, bound);
  return {.k = units_reaching(k, bound.instance.decimals)};
}

}  // namespace delprop
