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

/// How a value of the gadget changes from one copy of the gadget to the next.
enum class GadgetRole {
  Fixed,   ///< The value is the same in every copy.
  Left,    ///< There is one value for each vertex, and a copy takes that of its edge's first vertex.
  Right,   ///< There is one value for each vertex, and a copy takes that of its edge's second vertex.
  Edge,    ///< Each copy has a value of its own.
  Spread,  ///< All copies share so many values that deleting the tuples with them is never worthwhile.
};

struct GadgetValue {
  GadgetRole role = GadgetRole::Fixed;
  /// Identifies the pool that the value's copies are drawn from. Pools are disjoint. Where either end of an
  /// edge can be any vertex, a Right value has the block of its Left counterpart.
  std::uint32_t block = 0;
  ValueType type = ValueType::Symbol;
  ValueSupply supply;
};

struct Reduction {
  GraphProblem problem = GraphProblem::PartialVertexCover;
  /// The index in Query::rules of the hard rule. The other rules and the side queries add no answers on the
  /// reduction's databases.
  std::uint32_t rule = 0;
  Structure tuples;  ///< The gadget. Its elements index `values`, or are `constants` if negative.
  std::vector<GadgetValue> values;
  Constants constants;
  bool tagged = false;  ///< Blocks share columns, so a value's text must show its block.
  /// For each relation, whether it is protected or is given a prohibitive cost.
  std::vector<bool> undeletable;
  /// `left`, `right` and `edges` are indices into Rule::body: the atoms whose tuples play an edge's two
  /// vertices, and an atom that links them. With `by_triad`, they are the three atoms of the triad.
  std::uint32_t left = 0;
  std::uint32_t right = 0;
  std::uint32_t edges = 0;
  bool by_triad = false;
  std::size_t copies = 1;   ///< How many copies of the gadget stand for each edge.
  std::size_t answers = 1;  ///< The answers of one copy. VertexCover does not use this.
  /// An edge's answers are multiplied this many times by the number of values that a Spread value takes.
  std::size_t spread_factors = 0;
  std::size_t inner_cost = 0;  ///< For VertexCover: what each edge costs besides the cover.
};

}  // namespace delprop
