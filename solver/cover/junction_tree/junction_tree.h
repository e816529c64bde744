// A junction tree holds the answers of a full query without listing them, as nodes whose rows join by keys. A
// node is one atom or, for a cycle, the matches of a few. A comparison x != y is handled by
// inclusion-exclusion: the matches with x = y form a second tree, which is subtracted.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "solver/cover/core/catalogue.h"
#include "solver/cover/core/incumbent.h"

namespace delprop::cover {

struct JunctionTree {
  /// The sets of one atom, for each row of a node. A row with no set has the number after the last set.
  struct Slot {
    std::size_t block = 0;
    std::vector<SetId> sets;
  };
  /// One end of an edge, with the join key of each of its node's rows. The port at the other end has this
  /// port's number ^ 1.
  struct Port {
    std::uint32_t node = 0;
    std::uint32_t key_count = 0;
    std::vector<std::uint32_t> keys;
  };
  struct Node {
    Row rows = 0;
    double sign = 1;  ///< -1 in a tree that is subtracted.
    bool is_root = false;
    std::vector<double> weights;  ///< The weight of each row, or empty if all are 1.
    std::vector<Slot> slots;
    std::vector<std::uint32_t> ports;
  };

  const Sets* sets = nullptr;
  std::vector<Node> nodes;
  std::vector<Port> ports;
  std::vector<bool> is_self_joined;  ///< For each block, whether it fills several atoms of one match.
  std::size_t rows = 0;
  std::size_t cells = 0;  ///< The sum, over the nodes, of the rows times the slots and ports.
  std::size_t width = 0;  ///< The most atoms in a tree.
  double answers = 0;

  /// Whether a pass takes milliseconds, so that a search has time for only hundreds of passes.
  bool is_large() const { return cells > 2'000'000; }
  /// The relative error of a sum of products.
  double rounding() const { return static_cast<double>(cells + 16) * 0x1p-52; }
};

/// Builds the trees of all the bodies. Every match counts as an answer, and the matches must weigh `answers`
/// in all. Returns nullopt if the cycles would take more than `most_rows` rows.
std::optional<JunctionTree> build_junction_tree(const Instance& instance, const Catalogue& catalogue,
                                                double answers, double most_rows, Worker& worker);

}  // namespace delprop::cover
