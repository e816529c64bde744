// The hypergraph of a rule, which is all that the steps look at: which variables each atom has, and which are
// in the head.
#pragma once

#include <bitset>
#include <string>
#include <vector>

#include "analysis/model/limits.h"
#include "analysis/steps/classification.h"

namespace delprop {

using VariableSet = std::bitset<kMaxRuleVariables>;
using TreeAtoms = std::vector<TreeAtom>;

/// A Shape refers to its query, which must outlive it. Its methods take an `atom` as an index into
/// Rule::body.
struct Shape {
  const Query* query = nullptr;
  std::uint32_t rule_index = 0;
  TreeAtoms atoms;
  VariableSet head;
  VariableSet row_ids;           ///< The variables that stand in a RowId column.
  std::vector<Pricing> pricing;  ///< Indexed by RelationId.

  const Rule& rule() const { return query->rules[rule_index]; }
  Pricing pricing_of(std::uint32_t atom) const { return pricing[rule().body[atom].relation]; }
  bool is_deletable(std::uint32_t atom) const { return pricing_of(atom) != Pricing::Protected; }
  std::size_t deletable_atoms() const;
  const std::string& relation_name(std::uint32_t atom) const {
    return query->relations[rule().body[atom].relation].name;
  }
  std::string variable_name(VariableId variable) const { return variable_phrase(*query, rule(), variable); }
  /// The names of the variables, for a message. Row ids are left out unless the set holds nothing else.
  std::vector<std::string> variable_names(const VariableSet& variables) const;
};

/// The atoms of a rule, each with its distinct variables and without its constants.
TreeAtoms atoms_of(const Query& query, std::uint32_t rule = 0);
/// The shape of a rule, which must have at most kMaxRuleVariables variables.
Shape shape_of(const Query& query, std::vector<Pricing> pricing, std::uint32_t rule = 0);

/// Whether the rule has too many atoms or variables for a Shape.
bool is_too_large(const Rule& rule);
/// Whether the constants differ both as text and as numbers.
bool surely_differ(const Constant& first, const Constant& second);

VariableSet set_of(const std::vector<VariableId>& variables);
std::vector<VariableSet> sets_of(const TreeAtoms& atoms);
VariableSet variables_of(const TreeAtoms& atoms);
inline bool lies_inside(const VariableSet& inner, const VariableSet& outer) {
  return (inner & ~outer).none();
}

/// The atoms with these variables removed from their attributes.
TreeAtoms without(TreeAtoms atoms, const VariableSet& variables);

/// Finds connected components, where two sets are adjacent if they share a variable outside `avoided`.
/// Returns, for each set, the lowest index in its component.
std::vector<std::size_t> component_leaders(const std::vector<VariableSet>& sets,
                                           const VariableSet& avoided = {});

/// The stuck leaves, from left to right.
std::vector<const TreeNode*> stuck_leaves(const TreeNode& tree);

}  // namespace delprop
