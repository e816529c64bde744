#include "solver/prepare/problem.h"

#include <algorithm>
#include <utility>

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
  const std::vector<TupleId> firsts = first_tuples(problem.query, problem.database);
  std::vector<Row> unjoined(problem.query.relations.size());
  for (std::size_t id = 0; id < unjoined.size(); ++id) {
    unjoined[id] =
        static_cast<Row>(std::count(joins.begin() + firsts[id], joins.begin() + firsts[id + 1], 0));
  }
  return unjoined;
}

Count count_removable(const Problem& problem, const Control& control) {
  const Instance& instance = problem.instance;
  if (!instance.costs || std::ranges::count(*instance.costs, kProtected) == 0) return problem.answers;
  std::vector<TupleId> deletable;
  for (TupleId tuple = 0; tuple < instance.tuple_count; ++tuple) {
    if (instance.cost(tuple) != kProtected) deletable.push_back(tuple);
  }
  return problem.answers - count_answers(without_tuples(instance, deletable), control);
}

}  // namespace

Problem prepare_problem(Query query, const LoadOptions& options, const Control& control) {
  Database database = Database::load(query, options, control);
  Problem problem{.query = std::move(query), .database = std::move(database)};
  problem.notices = problem.database.notices();
  control.report({.stage = "counting the answers"});
  problem.instance = bind_query(problem.query, problem.database, problem.notices);
  const std::vector<Body>& bodies = problem.instance.bodies;
  for (std::size_t rule = 0; rule < bodies.size(); ++rule) {
    problem.match_counts.push_back(count_through_rows(bodies[rule], control));
    if (problem.match_counts.back().matches > 0) continue;
    problem.notices.push_back(explain_empty_join(problem.query, problem.query.rules[rule], bodies[rule],
                                                 problem.database, control));
  }
  const bool matches_are_answers = bodies.size() == 1 && is_full(bodies[0]);
  problem.answers =
      matches_are_answers ? problem.match_counts[0].matches : count_answers(problem.instance, control);
  problem.removable = count_removable(problem, control);
  problem.unjoined_tuples = count_unjoined(problem);
  problem.classification = classify_with_data(problem.query, problem.database, problem.instance,
                                              problem.match_counts[0], problem.notices);
  return problem;
}

}  // namespace delprop
