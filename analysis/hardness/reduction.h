// A proof of hardness that can be run: a gadget, which is a small database to put on each edge of a graph.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "analysis/hardness/value_supply.h"
#include "analysis/steps/homomorphism.h"

namespace delprop {

enum class GraphProblem {
  PartialVertexCover,  ///< The fewest vertices of a bipartite graph that touch j edges.
  MinimumKUnion,       ///< The fewest vertices of a bipartite graph that hold both ends of j edges.
  VertexCover,         ///< The fewest vertices of any graph that touch every edge.
};

/// With what a value of the gadget changes from one copy to the next.
enum class GadgetRole {
  Fixed,
  Left,  ///< With the edge's first vertex.
  Right,
  Edge,
  Spread,  ///< It takes so many values that deleting its tuples is no use.
};

struct GadgetValue {
  GadgetRole role = GadgetRole::Fixed;
  /// Values of different blocks never meet. Where either end of an edge can be any vertex, a Right value is
  /// of the block of its Left counterpart.
  std::uint32_t block = 0;
  ValueType type = ValueType::Symbol;
  ValueSupply supply;
};

struct Reduction {
  GraphProblem problem = GraphProblem::PartialVertexCover;
  std::uint32_t rule = 0;  ///< The other rules, and the side queries, add nothing on its databases.
  Structure tuples;
  std::vector<GadgetValue> values;
  Constants constants;
  bool tagged = false;     ///< Blocks share columns, so their values must be spelt apart.
  std::vector<bool> kept;  ///< For each relation: it is protected, or its costs are set out of reach.
  /// Indices into Rule::body: the atoms of the two ends' tuples, and one that ties them. For a triad, its
  /// atoms.
  std::uint32_t left = 0;
  std::uint32_t right = 0;
  std::uint32_t edges = 0;
  bool by_triad = false;
  std::size_t copies = 1;          ///< How many copies of the gadget stand for each edge.
  std::size_t answers = 1;         ///< The answers of one copy. VertexCover does not use this.
  std::size_t spread_factors = 0;  ///< Each multiplies the answers by the number of values spread.
  std::size_t inner_cost = 0;      ///< For VertexCover: what each edge costs besides the cover.
};

}  // namespace delprop
