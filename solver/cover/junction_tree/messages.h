// Sum-product messages along a junction tree, which weigh all the answers, and those through each set, in
// time that follows the tree's rows.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "solver/cover/junction_tree/junction_tree.h"

namespace delprop::cover {

/// Gives each set a factor, and each answer the product of its atoms' factors. Sums of those products come
/// from messages along the junction tree's edges, and only the messages that a change has spoiled are sent
/// again. Value is double, or a Series of 2, 4 or 8 terms, which counts as the sum of its terms.
template <class Value>
class Messages {
 public:
  /// Every set's factor starts at 1.
  Messages(const JunctionTree& tree, Worker& worker);

  const JunctionTree& tree() const { return tree_; }
  Worker& worker() const { return worker_; }

  /// The factor of each set. Call spoil() after writing to a block.
  std::span<Value> factors() { return factors_; }
  void spoil(std::size_t block);

  /// The sum of the answers' products.
  double total();
  /// The total with the subtracted trees added instead. Rounding errors are relative to this.
  double magnitude();
  /// For each set, the total's derivative by its factor. Only those of this block are up to date.
  std::span<const Value> slopes(std::size_t block);

 private:
  struct Message {
    std::vector<Value> values;
    std::uint64_t blocks = 0;  // A bit for each block that it depends on, modulo 64.
    bool is_fresh = false;
  };

  const Message& send(std::uint32_t port);
  /// Multiplies each row's links, except the one whose index is `target`, and adds the product to
  /// sums[target[row]]; with no target, to sums[0]. Returns the blocks that took part.
  std::uint64_t gather(const JunctionTree::Node& node, const std::vector<std::uint32_t>* target, double sign,
                       Value* sums);

  const JunctionTree& tree_;
  Worker& worker_;
  std::vector<Value> factors_;
  std::vector<Value> slopes_;
  std::vector<bool> fresh_slopes_;
  std::vector<Message> messages_;
  bool is_total_fresh_ = false;
  double total_ = 0;
  double magnitude_ = 0;
};

}  // namespace delprop::cover
