#include "solver/join/removal.h"

#include <algorithm>
#include <utility>

#include "solver/join/counting.h"
#include "solver/join/matches.h"
#include "solver/join/projection.h"

namespace delprop {
namespace {

/// An instance whose answers are those that have a match with one of the tuples. It is a union, with a body
/// for each atom that holds any of the tuples.
Instance answers_touching(const Instance& instance, const std::vector<TupleId>& tuples) {
  std::vector<bool> wanted(instance.tuple_count);
  for (const TupleId tuple : tuples) wanted[tuple] = true;
  Instance touched{.tuple_count = instance.tuple_count};
  for (const Body& body : instance.bodies) {
    for (std::size_t i = 0; i < body.atoms.size(); ++i) {
      Body part = body;
      keep_rows(part.atoms[i], [&](Row row) { return wanted[body.atoms[i].tuple(row)]; });
      if (part.atoms[i].size > 0) touched.bodies.push_back(std::move(part));
    }
  }
  return touched;
}

/// Lists the matches. Returns the deletable tuples of each, as if every match were an answer, and keys that
/// number the answer to which each match belongs.
std::pair<RemovingTuples, Keys> list_matches(const Instance& instance, const Control& control) {
  RemovingTuples matches;
  std::vector<std::vector<ValueId>> columns(instance.bodies[0].head.size());
  const bool has_weights = is_weighted(instance);
  for (const Body& body : instance.bodies) {
    const HeadReader head(body);
    for_each_match(body, control, [&](std::span<const Row> rows) {
      if (matches.answers() > kMostListedRows) {
        throw Fault(
            "this question needs over a billion matches to be listed; narrow the query with constants");
      }
      for (std::size_t place = 0; place < columns.size(); ++place)
        columns[place].push_back(head.value(place, rows));
      for (std::size_t i = 0; i < rows.size(); ++i) {
        const TupleId tuple = body.atoms[i].tuple(rows[i]);
        if (instance.cost(tuple) != kProtected) matches.tuples.push_back(tuple);
      }
      matches.starts.push_back(matches.tuples.size());
      if (has_weights) matches.weights.push_back(match_weight(body, rows));
      return true;
    });
  }
  const BoundAtom heads = atom_of_columns(static_cast<Row>(matches.answers()), std::move(columns));
  return {std::move(matches), number_keys({&heads}, heads.variables)};
}

}  // namespace

Count count_surviving(const Instance& instance, const std::vector<TupleId>& deleted, const Control& control) {
  if (instance.loss == Loss::All) return count_answers(without_tuples(instance, deleted), control);
  return count_answers(instance, control) - count_answers(answers_touching(instance, deleted), control);
}

RemovingTuples removing_tuples(const Instance& instance, const Control& control) {
  const auto [matches, answers] = list_matches(instance, control);
  RemovingTuples removing;
  if (matches.answers() == 0) return removing;
  const Grouping by_answer = group_by(answers.of_rows[0], answers.count);
  std::vector<TupleId> tuples;
  for (KeyId answer = 0; answer < answers.count; ++answer) {
    const std::span<const std::uint32_t> ways = by_answer.of(answer);
    tuples.assign(matches.of(ways[0]).begin(), matches.of(ways[0]).end());
    for (const std::uint32_t way : ways.subspan(1)) {
      const std::span<const TupleId> used = matches.of(way);
      if (instance.loss == Loss::Any) {
        tuples.insert(tuples.end(), used.begin(), used.end());
      } else {
        std::erase_if(tuples, [&](TupleId tuple) { return std::ranges::find(used, tuple) == used.end(); });
      }
    }
    std::ranges::sort(tuples);
    std::ranges::unique_copy(tuples, std::back_inserter(removing.tuples));
    removing.starts.push_back(removing.tuples.size());
    if (!matches.weights.empty()) removing.weights.push_back(matches.weights[ways[0]]);
  }
  return removing;
}

}  // namespace delprop
