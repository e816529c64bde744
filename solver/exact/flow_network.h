// Maximum flow and minimum cut, by Dinic's algorithm.
#pragma once

#include <cstdint>
#include <vector>

#include "base/control.h"
#include "base/types.h"
#include "solver/join/keys.h"

namespace delprop {

/// A flow network with one source and one sink. It keeps no total flow, so that many networks with unbounded
/// edges can lie side by side in it without overflow.
class FlowNetwork {
 public:
  using Node = std::uint32_t;
  static constexpr Node kSource = 0;
  static constexpr Node kSink = 1;
  /// A capacity that is more than all costs together.
  static constexpr Cost kUnbounded = Cost{1} << 54;

  /// Adds `count` nodes with consecutive numbers, and returns the first.
  Node add_nodes(Node count);
  void add_edge(Node from, Node to, Cost capacity);
  /// For each node, whether it lies on the source's side of a minimum cut.
  std::vector<bool> source_side(const Control& control);

 private:
  using Edge = std::uint32_t;  // Edge e ^ 1 runs the other way.

  Node head(Edge edge) const { return tails_[edge ^ 1]; }
  /// Sets `levels_` by breadth-first search in the residual network. Returns whether the sink can be reached.
  bool find_levels();
  void push_blocking_flow(const Control& control);

  Node node_count_ = 2;
  std::vector<Node> tails_;
  std::vector<Cost> residual_;         // The capacity that each edge has left.
  Grouping leaving_;                   // For each node, the edges that leave it.
  std::vector<std::uint32_t> levels_;  // 1 + each node's distance from the source; 0 if it is unreachable.
};

}  // namespace delprop
