#include "solver/prepare/bound_query.h"

#include <algorithm>
#include <cassert>
#include <set>
#include <tuple>
#include <utility>

#include "solver/join/removal.h"
#include "solver/prepare/bind.h"
#include "solver/prepare/dependencies.h"
#include "solver/prepare/empty_join.h"

namespace delprop {
namespace {

std::vector<Row> count_unjoined(const BoundQuery& input) {
  std::vector<std::uint8_t> joins(input.instance.tuple_count);
  for (std::size_t rule = 0; rule < input.match_counts.size(); ++rule) {
    const std::vector<BoundAtom>& atoms = input.instance.bodies[rule].atoms;
    const auto mark = [&](const auto& through) {
      for (std::size_t i = 0; i < atoms.size(); ++i) {
        for (Row row = 0; row < atoms[i].size; ++row)
          joins[atoms[i].tuple(row)] |= through[i][row] != 0 ? 1 : 0;
      }
    };
    std::visit(mark, input.match_counts[rule].through);
  }
  const std::vector<TupleId> firsts = first_tuples(input.query, *input.database);
  std::vector<Row> unjoined(input.query.relations.size());
  for (const RelationId id : joined_relations(input.query)) {
    unjoined[id] =
        static_cast<Row>(std::count(joins.begin() + firsts[id], joins.begin() + firsts[id + 1], 0));
  }
  return unjoined;
}

Count count_removable(const BoundQuery& input, const Control& control) {
  const Instance& instance = input.instance;
  const auto is_unprotected = [&](const BoundAtom& atom) {
    for (Row row = 0; instance.costs && row < atom.size; ++row) {
      if (instance.cost(atom.tuple(row)) == kProtected) return false;
    }
    return true;
  };
  const auto can_be_emptied = [&](const Body& body) {
    return std::ranges::any_of(body.atoms, is_unprotected);
  };
  if (std::ranges::all_of(instance.bodies, can_be_emptied)) return input.answers;
  std::vector<TupleId> deletable;
  for (TupleId tuple = 0; tuple < instance.tuple_count; ++tuple) {
    if (instance.cost(tuple) != kProtected) deletable.push_back(tuple);
  }
  return input.answers - count_surviving(instance, deletable, control);
}

/// Drops repeated notices, which arise since unfolding a view copies its comparisons and atoms into several
/// rules.
void drop_repeats(std::vector<Notice>& notices) {
  std::set<std::tuple<std::string, std::string, std::size_t>> seen;
  std::erase_if(notices, [&](const Notice& notice) {
    const std::size_t at = notice.place.span && notice.code != "no-answers" ? notice.place.span->begin : 0;
    return !seen.emplace(notice.code, notice.message, at).second;
  });
}

}  // namespace

BoundQuery bind_query(Query query, std::shared_ptr<const Database> database, const Control& control) {
  assert(!query.rules.empty() && database != nullptr);
  std::vector<Notice> notices;
  query = minimised_with_data(std::move(query), *database, notices);
  BoundQuery input{.query = std::move(query), .database = std::move(database)};
  control.report({.stage = "counting the answers"});
  std::vector<Instance> instances = bind_queries(input.query, *input.database, notices, control);
  input.instance = std::move(instances[0]);
  for (const Body& body : input.instance.bodies) {
    input.answers += input.match_counts.emplace_back(count_through_rows(body, control)).matches;
  }
  if (input.answers == 0) {
    for (const Body& body : input.instance.bodies) {
      notices.push_back(explain_empty_join(input.query, body, *input.database, control));
    }
  } else if (!matches_are_answers(input.instance)) {
    input.answers = count_answers(input.instance, control);
  }
  input.removable = count_removable(input, control);
  input.unjoined_tuples = count_unjoined(input);
  input.classification =
      classify_with_data(input.query, *input.database, input.instance, input.match_counts[0], notices);
  for (std::size_t i = 0; i < input.query.sides.size(); ++i) {
    const SideQuery& side = input.query.sides[i];
    input.sides.push_back({.name = side.query.name,
                           .measure = side.query.measure,
                           .instance = instances[i + 1],
                           .answers = count_answers(instances[i + 1], control)});
  }
  drop_repeats(notices);
  input.notices = input.database->notices();
  input.notices.insert(input.notices.end(), notices.begin(), notices.end());
  return input;
}

void protect(BoundQuery& input, const std::vector<TupleId>& tuples, const Control& control) {
  Instance& instance = input.instance;
  std::vector<Cost> costs = instance.costs ? *instance.costs : std::vector<Cost>(instance.tuple_count, 1);
  for (const TupleId tuple : tuples) costs[tuple] = kProtected;
  instance.costs = std::make_shared<const std::vector<Cost>>(std::move(costs));
  for (Side& side : input.sides) side.instance.costs = instance.costs;
  input.removable = count_removable(input, control);
  std::vector<Notice> told_already;
  input.classification =
      classify_with_data(input.query, *input.database, instance, input.match_counts[0], told_already);
}

std::vector<std::uint32_t> deletable_atoms(const BoundQuery& input, std::size_t body) {
  const std::vector<BoundAtom>& atoms = input.instance.bodies[body].atoms;
  std::vector<std::uint32_t> deletable;
  const auto collect = [&](const auto& through) {
    for (std::uint32_t i = 0; i < atoms.size(); ++i) {
      Row row = 0;
      while (row < atoms[i].size &&
             (input.instance.cost(atoms[i].tuple(row)) == kProtected || through[i][row] == 0))
        ++row;
      if (row < atoms[i].size) deletable.push_back(i);
    }
  };
  std::visit(collect, input.match_counts[body].through);
  return deletable;
}

bool is_pseudo_polynomial(const BoundQuery& input) {
  if (input.classification.verdict == Verdict::Ptime || !input.instance.costs) return false;
  const std::vector<Cost>& costs = *input.instance.costs;
  const Cost least = costs.empty() ? 0 : std::ranges::min(costs);
  return std::ranges::any_of(costs, [&](Cost cost) { return cost != least && cost != kProtected; });
}

}  // namespace delprop
