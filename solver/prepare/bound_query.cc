#include "solver/prepare/problem.h"

#include <algorithm>
#include <set>
#include <tuple>
#include <utility>

#include "solver/join/removal.h"
#include "solver/prepare/bind.h"
#include "solver/prepare/dependencies.h"
#include "solver/prepare/empty_join.h"

namespace delprop {
namespace {

std::vector<Row> count_unjoined(const Problem& problem) {
  std::vector<std::uint8_t> joins(problem.instance.tuple_count);
  for (std::size_t rule = 0; rule < problem.match_counts.size(); ++rule) {
    const std::vector<BoundAtom>& atoms = problem.instance.bodies[rule].atoms;
    const auto mark = [&](const auto& through) {
      for (std::size_t i = 0; i < atoms.size(); ++i) {
        for (Row row = 0; row < atoms[i].size; ++row)
          joins[atoms[i].tuple(row)] |= through[i][row] != 0 ? 1 : 0;
      }
    };
    std::visit(mark, problem.match_counts[rule].through);
  }
  const std::vector<TupleId> firsts = first_tuples(problem.query, *problem.database);
  std::vector<Row> unjoined(problem.query.relations.size());
  for (const RelationId id : joined_relations(problem.query)) {
    unjoined[id] =
        static_cast<Row>(std::count(joins.begin() + firsts[id], joins.begin() + firsts[id + 1], 0));
  }
  return unjoined;
}

Count count_removable(const Problem& problem, const Control& control) {
  const Instance& instance = problem.instance;
  const auto is_unprotected = [&](const BoundAtom& atom) {
    for (Row row = 0; instance.costs && row < atom.size; ++row) {
      if (instance.cost(atom.tuple(row)) == kProtected) return false;
    }
    return true;
  };
  const auto can_be_emptied = [&](const Body& body) {
    return std::ranges::any_of(body.atoms, is_unprotected);
  };
  if (std::ranges::all_of(instance.bodies, can_be_emptied)) return problem.answers;
  std::vector<TupleId> deletable;
  for (TupleId tuple = 0; tuple < instance.tuple_count; ++tuple) {
    if (instance.cost(tuple) != kProtected) deletable.push_back(tuple);
  }
  return problem.answers - count_surviving(instance, deletable, control);
}

/// Unfolding a view copies its comparisons and atoms into several rules.
void drop_repeats(std::vector<Notice>& notices) {
  std::set<std::tuple<std::string, std::string, std::size_t>> seen;
  std::erase_if(notices, [&](const Notice& notice) {
    const std::size_t at = notice.place.span && notice.code != "no-answers" ? notice.place.span->begin : 0;
    return !seen.emplace(notice.code, notice.message, at).second;
  });
}

}  // namespace

Problem prepare_problem(Query query, std::shared_ptr<const Database> database, const Control& control) {
  std::vector<Notice> notices;
  query = minimised_with_data(std::move(query), *database, notices);
  Problem problem{.query = std::move(query), .database = std::move(database)};
  control.report({.stage = "counting the answers"});
  std::vector<Instance> instances = bind_queries(problem.query, *problem.database, notices, control);
  problem.instance = std::move(instances[0]);
  for (const Body& body : problem.instance.bodies) {
    problem.answers += problem.match_counts.emplace_back(count_through_rows(body, control)).matches;
  }
  if (problem.answers == 0) {
    for (const Body& body : problem.instance.bodies) {
      notices.push_back(explain_empty_join(problem.query, body, *problem.database, control));
    }
  } else if (!matches_are_answers(problem.instance)) {
    problem.answers = count_answers(problem.instance, control);
  }
  problem.removable = count_removable(problem, control);
  problem.unjoined_tuples = count_unjoined(problem);
  problem.classification = classify_with_data(problem.query, *problem.database, problem.instance,
                                              problem.match_counts[0], notices);
  for (std::size_t i = 0; i < problem.query.sides.size(); ++i) {
    const SideQuery& side = problem.query.sides[i];
    problem.sides.push_back({.name = side.query.name,
                             .measure = side.query.measure,
                             .instance = instances[i + 1],
                             .answers = count_answers(instances[i + 1], control),
                             .spare = side.spare});
  }
  drop_repeats(notices);
  problem.notices = problem.database->notices();
  problem.notices.insert(problem.notices.end(), notices.begin(), notices.end());
  return problem;
}

void protect(Problem& problem, const std::vector<TupleId>& tuples, const Control& control) {
  Instance& instance = problem.instance;
  std::vector<Cost> costs = instance.costs ? *instance.costs : std::vector<Cost>(instance.tuple_count, 1);
  for (const TupleId tuple : tuples) costs[tuple] = kProtected;
  instance.costs = std::make_shared<const std::vector<Cost>>(std::move(costs));
  for (Side& side : problem.sides) side.instance.costs = instance.costs;
  problem.removable = count_removable(problem, control);
  std::vector<Notice> told_already;
  problem.classification =
      classify_with_data(problem.query, *problem.database, instance, problem.match_counts[0], told_already);
}

std::vector<std::uint32_t> deletable_atoms(const Problem& problem, std::size_t body) {
  const std::vector<BoundAtom>& atoms = problem.instance.bodies[body].atoms;
  std::vector<std::uint32_t> deletable;
  const auto collect = [&](const auto& through) {
    for (std::uint32_t i = 0; i < atoms.size(); ++i) {
      Row row = 0;
      while (row < atoms[i].size &&
             (problem.instance.cost(atoms[i].tuple(row)) == kProtected || through[i][row] == 0))
        ++row;
      if (row < atoms[i].size) deletable.push_back(i);
    }
  };
  std::visit(collect, problem.match_counts[body].through);
  return deletable;
}

bool is_pseudo_polynomial(const Problem& problem) {
  if (problem.classification.verdict == Verdict::Ptime || !problem.instance.costs) return false;
  const std::vector<Cost>& costs = *problem.instance.costs;
  const Cost least = costs.empty() ? 0 : std::ranges::min(costs);
  return std::ranges::any_of(costs, [&](Cost cost) { return cost != least && cost != kProtected; });
}

}  // namespace delprop
