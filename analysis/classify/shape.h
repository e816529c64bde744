// What is left of a rule for the classifier: which variables each atom has, and which are in the head.
#pragma once

#include <bitset>
#include <string>
#include <vector>

#include "analysis/classify/classify.h"
#include "analysis/model/limits.h"

namespace delprop {

using VariableSet = std::bitset<kMaxRuleVariables>;
using TreeAtoms = std::vector<TreeAtom>;

struct Shape {
  const Query* query = nullptr;  ///< Its first rule is the one classified.
  TreeAtoms atoms;
  VariableSet head;
  std::vector<Pricing> pricing;  ///< For each atom of the rule's body.

  const Rule& rule() const { return query->rules.front(); }
  const std::string& variable_name(VariableId variable) const { return rule().variables[variable].name; }
  const std::string& relation_name(std::uint32_t atom) const {
    return query->relations[rule().body[atom].relation].name;
  }
  std::vector<std::string> variable_names(const VariableSet& variables) const;
};

/// The first rule's atoms; constants and repeats leave no trace.
TreeAtoms atoms_of(const Query& query);
/// The rule must be within kMaxRuleVariables.
Shape shape_of(const Query& query, const std::vector<Pricing>& relation_pricing);

VariableSet set_of(const std::vector<VariableId>& variables);
std::vector<VariableSet> sets_of(const TreeAtoms& atoms);
VariableSet variables_of(const TreeAtoms& atoms);
inline bool lies_inside(const VariableSet& inner, const VariableSet& outer) {
  return (inner & ~outer).none();
}

TreeAtoms without(TreeAtoms atoms, const VariableSet& variables);

/// For each set, the first set that it is linked to by a chain of shared variables outside `avoided`.
std::vector<std::size_t> component_leaders(const std::vector<VariableSet>& sets,
                                           const VariableSet& avoided = {});

/// The stuck leaves, from left to right.
std::vector<const TreeNode*> stuck_leaves(const TreeNode& tree);

}  // namespace delprop
