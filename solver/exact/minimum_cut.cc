#include "solver/exact/minimum_cut.h"

#include <algorithm>

#include "solver/exact/flow_network.h"
#include "solver/join/matches.h"
#include "solver/join/projection.h"

namespace delprop {
namespace {

using Node = FlowNetwork::Node;

/// One end of an atom's edges: a node for each distinct value.
struct CutSide {
  BoundAtom values;
  Node first_node = 0;
  std::vector<KeyId> keys;

  Node node(Row row) const { return first_node + keys[row]; }
};

/// The edges of one deletable atom, each from a node of `entry` to a node of `exit`.
struct Layer {
  std::size_t atom = 0;
  CutSide entry;
  CutSide exit;
};

class CutNetwork {
 public:
  CutNetwork(const NodeData& data, const std::vector<LinePlace>& line, const Instance& instance,
             const Control& control)
      : data_(data), line_(line), instance_(instance) {
    std::vector<BoundAtom> between;
    for (std::size_t place = 0; place < line.size(); ++place) {
      if (!line[place].deletable) {
        between.push_back(project(atom_at(place), shared_with(place, 0, line.size())));
        continue;
      }
      add_layer(place);
      if (layers_.size() > 1)
        bridge(layers_.end()[-2].exit, std::move(between), layers_.back().entry, control);
      between = {};
    }
    if (layers_.empty()) return;
    connect_ends();
  }

  Bundles cut(const Control& control) {
    Bundles cuts{.costs = std::vector<Cost>(data_.context_count, kProtected)};
    if (layers_.empty()) return cuts;
    const std::vector<bool> reached = network_.source_side(control);
    for (KeyId context = 0; context < data_.context_count; ++context) {
      // A gate fills up only if some match has nothing that may be deleted.
      if (reached[first_gate_ + context]) cuts.costs[context] = 0;
    }
    std::vector<TupleId> tuples;
    std::vector<KeyId> contexts;
    for (const Layer& layer : layers_) {
      const BoundAtom& atom = data_.body.atoms[layer.atom];
      for (Row row = 0; row < atom.size; ++row) {
        if (!reached[layer.entry.node(row)] || reached[layer.exit.node(row)]) continue;
        tuples.push_back(atom.tuple(row));
        contexts.push_back(data_.context(layer.atom, row));
        cuts.costs[contexts.back()] += instance_.cost(tuples.back());
      }
    }
    cuts.tuples = group_by(contexts, data_.context_count);
    for (std::uint32_t& member : cuts.tuples.members) member = tuples[member];
    return cuts;
  }

 private:
  const BoundAtom& atom_at(std::size_t place) const {
    return data_.body.atoms[data_.place_of(line_[place].atom)];
  }

  /// The variables of the atom at `place` that are dropped, or stand in another atom within [begin, end).
  std::vector<VariableId> shared_with(std::size_t place, std::size_t begin, std::size_t end) const {
    std::vector<VariableId> shared = atom_at(place).variables;
    std::erase_if(shared, [&](VariableId variable) {
      for (std::size_t other = begin; other < end; ++other) {
        if (other != place && atom_at(other).has(variable)) return false;
      }
      return std::ranges::count(data_.dropped, variable) == 0;
    });
    return shared;
  }

  CutSide make_side(const BoundAtom& atom, const std::vector<VariableId>& variables) {
    Keys keys = number_keys({&atom}, variables);
    return {project_rows(atom, variables, first_rows(keys)), network_.add_nodes(keys.count),
            std::move(keys.of_rows[0])};
  }

  void add_layer(std::size_t place) {
    const BoundAtom& atom = atom_at(place);
    const Layer& layer = layers_.emplace_back(
        Layer{data_.place_of(line_[place].atom), make_side(atom, shared_with(place, 0, place)),
              make_side(atom, shared_with(place, place, line_.size()))});
    for (Row row = 0; row < atom.size; ++row) {
      network_.add_edge(layer.entry.node(row), layer.exit.node(row),
                        std::min(instance_.cost(atom.tuple(row)), FlowNetwork::kUnbounded));
    }
  }

  /// Adds an unbounded edge wherever a value of `from` joins a value of `to` through the atoms between them.
  void bridge(const CutSide& from, std::vector<BoundAtom> between, const CutSide& to,
              const Control& control) {
    Body gap{.atoms = std::move(between)};
    gap.atoms.insert(gap.atoms.begin(), {from.values, to.values});
    for_each_match(gap, control, [&](std::span<const Row> rows) {
      network_.add_edge(from.first_node + rows[0], to.first_node + rows[1], FlowNetwork::kUnbounded);
      return true;
    });
  }

  /// Connects the source and the sink. Each context is fed through a gate node of its own, which caps its
  /// flow.
  void connect_ends() {
    first_gate_ = network_.add_nodes(data_.context_count);
    for (KeyId context = 0; context < data_.context_count; ++context) {
      network_.add_edge(FlowNetwork::kSource, first_gate_ + context, FlowNetwork::kUnbounded);
    }
    const Layer& first = layers_.front();
    KeyId next_key = 0;
    for (Row row = 0; row < first.entry.keys.size(); ++row) {
      if (first.entry.keys[row] != next_key) continue;
      ++next_key;
      network_.add_edge(first_gate_ + data_.context(first.atom, row), first.entry.node(row),
                        FlowNetwork::kUnbounded);
    }
    const CutSide& last = layers_.back().exit;
    for (KeyId key = 0; key < last.values.size; ++key) {
      network_.add_edge(last.first_node + key, FlowNetwork::kSink, FlowNetwork::kUnbounded);
    }
  }

  const NodeData& data_;
  const std::vector<LinePlace>& line_;
  const Instance& instance_;
  FlowNetwork network_;
  std::vector<Layer> layers_;
  Node first_gate_ = 0;
};

}  // namespace

Bundles minimum_cuts(const NodeData& data, const std::vector<LinePlace>& line, const Instance& instance,
                     const Control& control) {
  return CutNetwork(data, line, instance, control).cut(control);
}

}  // namespace delprop
