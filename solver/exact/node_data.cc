#include "solver/exact/node_data.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace delprop {

std::size_t NodeData::place_of(std::uint32_t rule_atom) const {
  return std::ranges::find(rule_atoms, rule_atom) - rule_atoms.begin();
}

NodeData root_data(const Body& body) {
  NodeData data{.body = body, .rule_atoms = std::vector<std::uint32_t>(body.atoms.size())};
  std::iota(data.rule_atoms.begin(), data.rule_atoms.end(), 0);
  return data;
}

NodeData component_data(const NodeData& data, const std::vector<TreeAtom>& atoms) {
  NodeData part{.dropped = data.dropped, .context_count = data.context_count};
  for (const TreeAtom& atom : atoms) {
    const std::size_t place = data.place_of(atom.atom);
    part.body.atoms.push_back(data.body.atoms[place]);
    part.rule_atoms.push_back(atom.atom);
    if (!data.contexts.empty()) part.contexts.push_back(data.contexts[place]);
  }
  const std::vector<VariableId> head = head_variables(data.body);
  for (const VariableId variable : variables_of(part.body)) {
    if (std::ranges::binary_search(head, variable)) part.body.head.push_back({.variable = variable});
  }
  return part;
}

NodeData data_without(const NodeData& data, const std::vector<VariableId>& variables) {
  if (variables.empty()) return data;
  NodeData split{.body = data.body, .rule_atoms = data.rule_atoms, .dropped = data.dropped};
  for (const VariableId variable : variables) {
    split.dropped.push_back(variable);
    // A dropped variable may be one that the head only determines. Adding it to the head changes no answer.
    split.body.head.push_back({.variable = variable});
  }
  std::vector<const BoundAtom*> atoms;
  atoms.reserve(data.body.atoms.size());
  for (const BoundAtom& atom : data.body.atoms) atoms.push_back(&atom);
  Keys keys = number_keys(atoms, split.dropped);
  split.context_count = keys.count;
  for (std::vector<KeyId>& of_rows : keys.of_rows) split.contexts.push_back(share(std::move(of_rows)));
  return split;
}

}  // namespace delprop
