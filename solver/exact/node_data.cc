#include "solver/exact/scope.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace delprop {

std::size_t Scope::place_of(std::uint32_t rule_atom) const {
  return std::ranges::find(rule_atoms, rule_atom) - rule_atoms.begin();
}

Scope whole_scope(const Body& body) {
  Scope scope{.body = body, .rule_atoms = std::vector<std::uint32_t>(body.atoms.size())};
  std::iota(scope.rule_atoms.begin(), scope.rule_atoms.end(), 0);
  return scope;
}

Scope narrow_scope(const Scope& scope, const std::vector<TreeAtom>& atoms) {
  Scope part{.dropped = scope.dropped, .context_count = scope.context_count};
  for (const TreeAtom& atom : atoms) {
    const std::size_t place = scope.place_of(atom.atom);
    part.body.atoms.push_back(scope.body.atoms[place]);
    part.rule_atoms.push_back(atom.atom);
    if (!scope.contexts.empty()) part.contexts.push_back(scope.contexts[place]);
  }
  const std::vector<VariableId> head = head_variables(scope.body);
  for (const VariableId variable : variables_of(part.body)) {
    if (std::ranges::binary_search(head, variable)) part.body.head.push_back({.variable = variable});
  }
  return part;
}

Scope split_scope(const Scope& scope, const std::vector<VariableId>& variables) {
  if (variables.empty()) return scope;
  Scope split{.body = scope.body, .rule_atoms = scope.rule_atoms, .dropped = scope.dropped};
  for (const VariableId variable : variables) {
    split.dropped.push_back(variable);
    // One that the head only determines is as good as in it.
    split.body.head.push_back({.variable = variable});
  }
  std::vector<const BoundAtom*> atoms;
  atoms.reserve(scope.body.atoms.size());
  for (const BoundAtom& atom : scope.body.atoms) atoms.push_back(&atom);
  Keys keys = number_keys(atoms, split.dropped);
  split.context_count = keys.count;
  for (std::vector<KeyId>& of_rows : keys.of_rows) split.contexts.push_back(share(std::move(of_rows)));
  return split;
}

}  // namespace delprop
