#include "solver/exact/flow_network.h"

#include <algorithm>
#include <cassert>
#include <limits>

namespace delprop {

FlowNetwork::Node FlowNetwork::add_nodes(Node count) {
  node_count_ += count;
  return node_count_ - count;
}

void FlowNetwork::add_edge(Node from, Node to, Cost capacity) {
  assert(from < node_count_ && to < node_count_);
  if (tails_.size() + 2 >= std::numeric_limits<Edge>::max()) {
    throw Fault("the flow network of this query has over two billion edges; narrow the query with constants");
  }
  tails_.insert(tails_.end(), {from, to});
  residual_.insert(residual_.end(), {capacity, 0});
}

std::vector<bool> FlowNetwork::source_side(const Control& control) {
  leaving_ = group_by(tails_, node_count_);
  while (find_levels()) push_blocking_flow(control);
  return {levels_.begin(), levels_.end()};
}

bool FlowNetwork::find_levels() {
  levels_.assign(node_count_, 0);
  levels_[kSource] = 1;
  std::vector<Node> queue = {kSource};
  for (std::size_t next = 0; next < queue.size(); ++next) {
    for (const Edge edge : leaving_.of(queue[next])) {
      if (residual_[edge] == 0 || levels_[head(edge)] != 0) continue;
      levels_[head(edge)] = levels_[queue[next]] + 1;
      if (head(edge) != kSink) queue.push_back(head(edge));
    }
  }
  return levels_[kSink] != 0;
}

void FlowNetwork::push_blocking_flow(const Control& control) {
  control.throw_if_stopped();
  std::vector<std::uint32_t> untried = leaving_.starts;
  std::vector<Edge> path;
  while (true) {
    const Node node = path.empty() ? kSource : head(path.back());
    if (node == kSink) {
      // The search retreats to the first edge that fills up, since the path before that edge stays usable.
      const auto narrowest = std::ranges::min_element(path, {}, [&](Edge edge) { return residual_[edge]; });
      const Cost flow = residual_[*narrowest];
      for (const Edge edge : path) {
        residual_[edge] -= flow;
        residual_[edge ^ 1] += flow;
      }
      path.erase(narrowest, path.end());
    } else if (untried[node] < leaving_.starts[node + 1]) {
      const Edge edge = leaving_.members[untried[node]];
      // The sink is entered from any level, so that networks of different depths advance in the same phase.
      if (residual_[edge] > 0 && (head(edge) == kSink || levels_[head(edge)] == levels_[node] + 1)) {
        path.push_back(edge);
      } else {
        ++untried[node];
      }
    } else if (path.empty()) {
      return;
    } else {
      ++untried[tails_[path.back()]];
      path.pop_back();
    }
  }
}

}  // namespace delprop
