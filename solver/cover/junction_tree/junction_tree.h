// The answers of a full query without listing them: trees of nodes, whose rows join by keys. A node is one
// atom or, for a cycle, the matches of a few. A comparison x != y becomes a second tree that is subtracted.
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
  /// One end of an edge. Its message has the same number; the message that comes back has that number ^ 1.
  struct Port {
    std::uint32_t node = 0;
    std::uint32_t key_count = 0;
    std::vector<std::uint32_t> keys;
  };
  struct Node {
    Row rows = 0;
    double sign = 1;
    bool is_root = false;
    std::vector<double> weights;  ///< The weight of each row, or empty if all are 1.
    std::vector<Slot> slots;
    std::vector<std::uint32_t> ports;
  };

  const Sets* sets = nullptr;
  std::vector<Node> nodes;
  std::vector<Port> ports;
  std::vector<bool> tangled;  ///< For each block, whether it fills several atoms of one match.
  std::size_t rows = 0;
  std::size_t cells = 0;  ///< Rows times links, over all nodes.
  std::size_t width = 0;  ///< The most atoms in a tree.
  double answers = 0;

  /// Whether a pass takes milliseconds, so that a search has only hundreds.
  bool is_large() const { return cells > 2'000'000; }
  /// The relative error of a sum of products.
  double rounding() const { return static_cast<double>(cells + 16) * 0x1p-52; }
};

/// Every match of every body counts as an answer, and they must weigh `answers` in all. Gives nothing if the
/// cycles would take more than `most_rows` rows.
std::optional<JunctionTree> build_junction_tree(const Instance& instance, const Catalogue& catalogue,
                                                double answers, double most_rows, Worker& worker);

}  // namespace delprop::cover
