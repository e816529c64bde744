#include "solver/recount.h"

#include <algorithm>
#include <optional>

#include "solver/join/keys.h"
#include "solver/prepare/bind.h"
#include "solver/prepare/problem.h"

namespace delprop {
namespace {

std::optional<std::vector<ValueId>> encode(const NamedTuple& tuple, const Relation& relation,
                                           const Database& database) {
  if (tuple.relation != relation.name || tuple.values.size() != relation.columns.size()) return std::nullopt;
  std::vector<ValueId> ids;
  for (std::size_t place = 0; place < tuple.values.size(); ++place) {
    std::optional<ValueId> id = database.find(tuple.values[place], relation.columns[place].type);
    // A list from elsewhere may not mark its nulls.
    const bool is_null = tuple.nulls.empty() ? !id : std::ranges::count(tuple.nulls, place) > 0;
    if (is_null && tuple.values[place] == database.text(kNullValue)) id = kNullValue;
    if (!id) return std::nullopt;
    ids.push_back(*id);
  }
  return ids;
}

/// For each deletion that names a tuple of this relation, sets its TupleId.
void locate(const Problem& problem, RelationId id, TupleId first_tuple,
            const std::vector<NamedTuple>& deletions, std::vector<std::optional<TupleId>>& located) {
  const Relation& relation = problem.query.relations[id];
  Table named{.columns = std::vector<std::vector<ValueId>>(relation.columns.size())};
  std::vector<std::size_t> indices;
  for (std::size_t i = 0; i < deletions.size(); ++i) {
    const auto ids = encode(deletions[i], relation, problem.database);
    if (!ids) continue;
    for (std::size_t place = 0; place < ids->size(); ++place) named.columns[place].push_back((*ids)[place]);
    indices.push_back(i);
    ++named.size;
  }
  const BoundAtom wanted = table_atom(named);
  const BoundAtom stored = table_atom(problem.database.table(id));
  const Keys keys = number_keys({&wanted, &stored}, stored.variables);
  std::vector<std::optional<TupleId>> by_key(keys.count);
  for (Row row = 0; row < stored.size; ++row) {
    if (keys.of_rows[1][row] != kNoKey) by_key[keys.of_rows[1][row]] = first_tuple + row;
  }
  for (Row row = 0; row < wanted.size; ++row) located[indices[row]] = by_key[keys.of_rows[0][row]];
}

}  // namespace

Recount recount_deletions(const Problem& problem, const std::vector<NamedTuple>& deletions,
                          const Control& control) {
  const std::vector<TupleId> firsts = first_tuples(problem.query, problem.database);
  std::vector<std::optional<TupleId>> located(deletions.size());
  for (RelationId id = 0; id < problem.query.relations.size(); ++id)
    locate(problem, id, firsts[id], deletions, located);
  Recount recount;
  std::vector<TupleId> tuples;
  for (std::size_t i = 0; i < located.size(); ++i) {
    if (!located[i]) {
      recount.absent.push_back(i);
    } else if (problem.instance.cost(*located[i]) == kProtected) {
      recount.forbidden.push_back(i);
    } else {
      tuples.push_back(*located[i]);
    }
  }
  std::ranges::sort(tuples);
  tuples.erase(std::unique(tuples.begin(), tuples.end()), tuples.end());
  for (const TupleId tuple : tuples) recount.cost += problem.instance.cost(tuple);
  recount.removed = problem.answers - count_answers(without_tuples(problem.instance, tuples), control);
  return recount;
}

}  // namespace delprop
