// Embeds a bipartite graph in the relations of a stuck full query, to reduce partial vertex cover to it.
//
// Each edge (u, v) puts one tuple in every relation, in which a variable carries u, v, both or neither. Two
// atoms are chosen. The variables that the first reaches without those of the second carry u, and likewise
// for v. The answers are then the edges, and a deletion removes one edge or all those of one vertex. If the
// atoms are closed under their keys, the keys hold: what determines a variable that carries u, carries u too.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/steps/shape.h"

namespace delprop {

struct Embedding {
  VariableSet carry_left;  ///< The variables that carry an edge's left vertex.
  VariableSet carry_right;
  std::uint32_t left = 0;  ///< The index in Rule::body of the atom whose tuples are the left vertices.
  std::uint32_t right = 0;
  std::uint32_t edges = 0;  ///< The index of an atom that carries both vertices.
  /// The variables of the query's other components, which take many values so that deleting there is no use.
  VariableSet spread;
};

/// The variables that are connected to `start` through the sets, once the `avoided` variables are removed.
VariableSet reached_from(const std::vector<VariableSet>& sets, const VariableSet& start,
                         const VariableSet& avoided);

/// Looks for an embedding in the atoms of one stuck leaf. An atom that carries neither vertex has one tuple,
/// which removes every answer, so it must be protected or have costs that can be made prohibitive.
std::optional<Embedding> embed_in_leaf(const Shape& shape, const TreeAtoms& atoms);
/// Looks for an embedding in the whole of a full query.
std::optional<Embedding> embed_in_query(const Shape& shape);

std::string describe_embedding(std::string_view left, std::string_view right, std::string_view edges);

}  // namespace delprop
