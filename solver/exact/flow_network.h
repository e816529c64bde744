// Maximum flow and minimum cut, by Dinic's algorithm.
#pragma once

#include <cstdint>
#include <vector>

#include "base/control.h"
#include "base/types.h"
#include "solver/exact/node_data.h"

namespace delprop {

/// Dinic's maximum flow. It keeps no total, so that many networks with unbounded edges, side by side between
/// one source and one sink, overflow nothing.
class FlowNetwork {
 public:
  using Node = std::uint32_t;
  static constexpr Node kSource = 0;
  static constexpr Node kSink = 1;
  /// A capacity that is more than all costs together.
  static constexpr Cost kUnbounded = Cost{1} << 54;

  /// Returns the first of the new nodes.
  Node add_nodes(Node count);
  void add_edge(Node from, Node to, Cost capacity);
  /// For each node, whether it lies on the source's side of a minimum cut.
  std::vector<bool> source_side(const Control& control);

 private:
  using Edge = std::uint32_t;  // Edge e ^ 1 runs the other way.

  Node head(Edge edge) const { return tails_[edge ^ 1]; }
  bool find_levels();
  void block_flow(const Control& control);

  Node node_count_ = 2;
  std::vector<Node> tails_;
  std::vector<Cost> room_;
  Grouping leaving_;
  std::vector<std::uint32_t> levels_;  // From 1; 0 for a node that the source cannot reach.
};

}  // namespace delprop
