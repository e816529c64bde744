#include "solver/exact/union_cuts.h"

#include <utility>

#include "solver/exact/minimum_cut.h"
#include "solver/exact/widening.h"

namespace delprop {
namespace {

/// The body's data with a context for each of its answers.
NodeData split_by_answer(const Body& body, const Control& control) {
  const std::vector<VariableId> head = head_variables(body);
  Body wide = body;
  for (BoundAtom& atom : wide.atoms) atom = joined_with(std::move(atom), head, body, control);
  return data_without(root_data(wide), head);
}

/// Appends the head of each context to the columns.
void add_heads(const NodeData& data, std::vector<std::vector<ValueId>>& columns) {
  const BoundAtom& atom = data.body.atoms[0];
  for (std::size_t place = 0; place < columns.size(); ++place) {
    const HeadTerm& term = data.body.head[place];
    const std::size_t first = columns[place].size();
    columns[place].resize(first + data.context_count, term.constant);
    for (Row row = 0; term.variable && row < atom.size; ++row)
      columns[place][first + data.context(0, row)] = atom.column(*term.variable)[row];
  }
}

}  // namespace

Bundles union_cuts(const TreeNode& tree, const Instance& instance, const std::vector<MatchCounts>& counts,
                   const Control& control) {
  std::vector<Bundles> cuts;
  std::vector<std::vector<ValueId>> columns(instance.bodies[0].head.size());
  Row head_count = 0;
  for (std::size_t rule = 0; rule < tree.children.size(); ++rule) {
    if (counts[rule].matches == 0) continue;
    const NodeData data =
        split_by_answer(without_dangling_rows(instance.bodies[rule], counts[rule]), control);
    cuts.push_back(minimum_cuts(data, tree.children[rule].line, instance, control));
    add_heads(data, columns);
    head_count += data.context_count;
  }
  const BoundAtom heads = atom_of_columns(head_count, std::move(columns));
  const Keys answers = number_keys({&heads}, heads.variables);
  Bundles sums{.costs = std::vector<Cost>(answers.count)};
  std::vector<TupleId> tuples;
  std::vector<KeyId> owners;
  auto answer = answers.of_rows[0].begin();
  for (const Bundles& rule : cuts) {
    for (KeyId context = 0; context < rule.costs.size(); ++context, ++answer) {
      Cost& sum = sums.costs[*answer];
      sum = sum == kProtected || rule.costs[context] == kProtected ? kProtected : sum + rule.costs[context];
      if (sum == kProtected) continue;
      tuples.insert(tuples.end(), rule.tuples.of(context).begin(), rule.tuples.of(context).end());
      owners.resize(tuples.size(), *answer);
    }
  }
  sums.tuples = group_by(owners, answers.count);
  for (std::uint32_t& member : sums.tuples.members) member = tuples[member];
  return sums;
}

}  // namespace delprop
