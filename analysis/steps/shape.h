// What is left of a rule for the classifier: which variables each atom has, and which are in the head.
#pragma once

#include <bitset>
#include <string>
#include <vector>

#include "analysis/model/limits.h"
#include "analysis/steps/classification.h"

namespace delprop {

using VariableSet = std::bitset<kMaxRuleVariables>;
using TreeAtoms = std::vector<TreeAtom>;

struct Shape {
  const Query* query = nullptr;
  std::uint32_t rule_index = 0;
  TreeAtoms atoms;
  VariableSet head;
  VariableSet row_ids;
  std::vector<Pricing> pricing;  ///< For each relation of the query.

  const Rule& rule() const { return query->rules[rule_index]; }
  /// `atom` is an index into Rule::body, here and below.
  Pricing pricing_of(std::uint32_t atom) const { return pricing[rule().body[atom].relation]; }
  bool is_deletable(std::uint32_t atom) const { return pricing_of(atom) != Pricing::Protected; }
  std::size_t deletable_atoms() const;
  const std::string& relation_name(std::uint32_t atom) const {
    return query->relations[rule().body[atom].relation].name;
  }
  std::string variable_name(VariableId variable) const { return variable_phrase(*query, rule(), variable); }
  /// Row ids are named only if there is nothing else to name.
  std::vector<std::string> variable_names(const VariableSet& variables) const;
};

/// A rule's atoms; constants and repeats leave no trace.
TreeAtoms atoms_of(const Query& query, std::uint32_t rule = 0);
/// The rule must be within kMaxRuleVariables.
Shape shape_of(const Query& query, std::vector<Pricing> pricing, std::uint32_t rule = 0);

/// Whether the rule has too many atoms or variables for a Shape.
bool is_too_large(const Rule& rule);
bool has_row_id(const Relation& relation);
/// Whether no reading of the two, as text or as numbers, makes them one value.
bool surely_differ(const Constant& first, const Constant& second);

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
