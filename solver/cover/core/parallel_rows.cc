#include "solver/cover/core/parallel_rows.h"

#include <algorithm>
#include <map>

#include "solver/join/keys.h"

namespace delprop::cover {
namespace {

std::vector<VariableId> variables_read_elsewhere(const Body& body, const BoundAtom& atom) {
  const std::vector<VariableId> head = head_variables(body);
  std::vector<VariableId> read = atom.variables;
  std::erase_if(read, [&](VariableId variable) {
    const auto joins = [&](const BoundAtom& other) { return &other != &atom && other.has(variable); };
    return !std::ranges::binary_search(head, variable) && !is_filtered(body, variable) &&
           std::ranges::none_of(body.atoms, joins);
  });
  return read;
}

}  // namespace

ParallelRows::ParallelRows(Instance instance, bool merge) : instance_(std::move(instance)) {
  if (!merge) return;
  std::map<TupleId, int> uses_of_tables;
  for (const Body& body : instance_.bodies) {
    for (const BoundAtom& atom : body.atoms) ++uses_of_tables[atom.first_tuple];
  }
  std::vector<Cost> costs;
  for (Body& body : instance_.bodies) {
    for (BoundAtom& atom : body.atoms) {
      const std::vector<VariableId> read = variables_read_elsewhere(body, atom);
      if (uses_of_tables[atom.first_tuple] > 1 || read.size() == atom.variables.size()) continue;
      if (costs.empty())
        costs = instance_.costs ? *instance_.costs : std::vector<Cost>(instance_.tuple_count, 1);
      merge_rows(atom, read, costs);
    }
  }
  if (!merged_.empty()) instance_.costs = std::make_shared<const std::vector<Cost>>(std::move(costs));
  std::ranges::sort(merged_);
}

void ParallelRows::merge_rows(BoundAtom& atom, const std::vector<VariableId>& read,
                              std::vector<Cost>& costs) {
  const Keys keys = number_keys({&atom}, read);
  const std::vector<Row> firsts = first_rows(keys);
  for (Row row = 0; row < atom.size; ++row) {
    const TupleId first = atom.tuple(firsts[keys.of_rows[0][row]]);
    const TupleId tuple = atom.tuple(row);
    if (tuple == first) continue;
    merged_.emplace_back(first, tuple);
    const bool is_protected = costs[first] == kProtected || costs[tuple] == kProtected;
    costs[first] = is_protected ? kProtected : costs[first] + costs[tuple];
  }
  std::vector<SharedColumn> columns;
  columns.reserve(read.size());
  for (const VariableId variable : read) columns.push_back(atom.shared_column(variable));
  atom.variables = read;
  atom.columns = std::move(columns);
  atom = select_rows(atom, firsts);
}

std::vector<TupleId> ParallelRows::unpacked(std::vector<TupleId> tuples) const {
  for (std::size_t at = tuples.size(); at-- > 0;) {
    for (const auto& [first, other] :
         std::ranges::equal_range(merged_, tuples[at], {}, &std::pair<TupleId, TupleId>::first)) {
      tuples.push_back(other);
    }
  }
  std::ranges::sort(tuples);
  return tuples;
}

}  // namespace delprop::cover
