#pragma once

#include <vector>

#include "analysis/classify/classify.h"
#include "solver/join/keys.h"

namespace delprop {

/// The data of one node of the recursion tree. A context is a value of the attributes dropped above it.
struct NodeData {
  Body body;
  std::vector<std::uint32_t> rule_atoms;  ///< For each atom of `body`, its index in the rule.
  std::vector<VariableId> dropped;
  KeyId context_count = 1;
  std::vector<SharedColumn> contexts;  ///< For each atom, each row's context; empty while nothing is dropped.

  KeyId context(std::size_t atom, Row row) const { return contexts.empty() ? 0 : (*contexts[atom])[row]; }
  /// The index in `body` of an atom of the rule, or the number of atoms if `body` lacks it.
  std::size_t place_of(std::uint32_t rule_atom) const;
};

NodeData root_data(const Body& body);
/// The data restricted to the atoms of one connected component.
NodeData component_data(const NodeData& data, const std::vector<TreeAtom>& atoms);
/// The data of the same atoms, with more attributes dropped. No row may dangle.
NodeData data_without(const NodeData& data, const std::vector<VariableId>& variables);

}  // namespace delprop
