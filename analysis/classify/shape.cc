#include "analysis/classify/shape.h"

#include <algorithm>

namespace delprop {

std::vector<std::string> Shape::variable_names(const VariableSet& variables) const {
  std::vector<std::string> names;
  for (VariableId variable = 0; variable < rule().variables.size(); ++variable) {
    if (variables[variable]) names.push_back(variable_name(variable));
  }
  return names;
}

TreeAtoms atoms_of(const Query& query) {
  TreeAtoms atoms;
  for (const Atom& atom : query.rules.front().body) {
    std::vector<VariableId> attributes;
    for (const Term& term : atom.terms) {
      if (term.variable && std::ranges::find(attributes, *term.variable) == attributes.end()) {
        attributes.push_back(*term.variable);
      }
    }
    atoms.push_back({static_cast<std::uint32_t>(atoms.size()), std::move(attributes)});
  }
  return atoms;
}

Shape shape_of(const Query& query, const std::vector<Pricing>& relation_pricing) {
  Shape shape{.query = &query, .atoms = atoms_of(query)};
  for (const Term& term : shape.rule().head) {
    if (term.variable) shape.head.set(*term.variable);
  }
  for (const Atom& atom : shape.rule().body) {
    shape.pricing.push_back(atom.relation < relation_pricing.size() ? relation_pricing[atom.relation]
                                                                    : Pricing::Unit);
  }
  return shape;
}

VariableSet set_of(const std::vector<VariableId>& variables) {
  VariableSet set;
  for (const VariableId variable : variables) set.set(variable);
  return set;
}

std::vector<VariableSet> sets_of(const TreeAtoms& atoms) {
  std::vector<VariableSet> sets;
  sets.reserve(atoms.size());
  for (const TreeAtom& atom : atoms) sets.push_back(set_of(atom.attributes));
  return sets;
}

VariableSet variables_of(const TreeAtoms& atoms) {
  VariableSet all;
  for (const TreeAtom& atom : atoms) all |= set_of(atom.attributes);
  return all;
}

TreeAtoms without(TreeAtoms atoms, const VariableSet& variables) {
  for (TreeAtom& atom : atoms) {
    std::erase_if(atom.attributes, [&](VariableId variable) { return variables[variable]; });
  }
  return atoms;
}

std::vector<std::size_t> component_leaders(const std::vector<VariableSet>& sets, const VariableSet& avoided) {
  const std::size_t unreached = sets.size();
  std::vector<std::size_t> leaders(sets.size(), unreached);
  for (std::size_t leader = 0; leader < sets.size(); ++leader) {
    if (leaders[leader] != unreached) continue;
    leaders[leader] = leader;
    VariableSet reached = sets[leader] & ~avoided;
    for (bool grew = true; grew;) {
      grew = false;
      for (std::size_t i = leader + 1; i < sets.size(); ++i) {
        if (leaders[i] != unreached || (sets[i] & reached).none()) continue;
        leaders[i] = leader;
        reached |= sets[i] & ~avoided;
        grew = true;
      }
    }
  }
  return leaders;
}

std::vector<const TreeNode*> stuck_leaves(const TreeNode& tree) {
  if (tree.step == Step::Stuck) return {&tree};
  std::vector<const TreeNode*> leaves;
  for (const TreeNode& child : tree.children) {
    const auto below = stuck_leaves(child);
    leaves.insert(leaves.end(), below.begin(), below.end());
  }
  return leaves;
}

}  // namespace delprop
