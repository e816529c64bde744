// How a bipartite graph is written into the relations of a stuck full query.
//
// Each edge (u, v) puts one tuple in every relation. A variable carries u, v, both or neither. Pick two
// relations: those variables carry u that the first reaches without the second's variables, and the other
// way round for v. The answers are then the edges, and a deletion removes one edge or those of one vertex.
// Closed atoms keep their dependencies: what determines a variable that carries u, carries u too.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/steps/shape.h"

namespace delprop {

struct Embedding {
  VariableSet carry_left;
  VariableSet carry_right;
  std::uint32_t left = 0;  ///< Index into Rule::body: its tuples are the left vertices.
  std::uint32_t right = 0;
  std::uint32_t edges = 0;
  /// The variables of the query's other components, which take many values so that deleting there is no use.
  VariableSet spread;
};

/// The variables that chains of the sets lead to from `start`, without those avoided.
VariableSet reached_from(const std::vector<VariableSet>& sets, const VariableSet& start,
                         const VariableSet& avoided);

/// Within the atoms of one stuck leaf. An atom that carries nothing has one tuple, which removes every
/// answer, so it must be one that can be priced out of reach.
std::optional<Embedding> embed_in_leaf(const Shape& shape, const TreeAtoms& atoms);
/// Looks for an embedding in the whole of a full query.
std::optional<Embedding> embed_in_query(const Shape& shape);

std::string describe_embedding(std::string_view left, std::string_view right, std::string_view edges);

}  // namespace delprop
