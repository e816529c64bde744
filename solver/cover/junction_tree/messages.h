// The sum-product algorithm on a junction tree. It weighs all the answers, and those through each set, in
// time that is linear in the tree's rows.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "solver/cover/junction_tree/junction_tree.h"

namespace delprop::cover {

/// Gives each set a factor, and each answer the product of its atoms' factors. Sums of those products come
/// from messages along the junction tree's edges, and only the messages that a change has invalidated are
/// sent again. Value is double, or a Series of 2, 4 or 8 terms, which counts as the sum of its terms.
template <class Value>
class Messages {
 public:
  /// Every set's factor starts at 1.
  Messages(const JunctionTree& tree, Worker& worker);

  const JunctionTree& tree() const { return tree_; }
  Worker& worker() const { return worker_; }

  /// The factor of each set. Call invalidate() after writing to a block.
  std::span<Value> factors() { return factors_; }
  void invalidate(std::size_t block);

  /// The sum of the answers' products.
  double total();
  /// The total with the subtracted trees added instead. Rounding errors are relative to this.
  double magnitude();
  /// Returns, for each set, the total's derivative by its factor. Only the entries of `block` are sure to be
  /// up to date.
  std::span<const Value> slopes(std::size_t block);
  /// Returns the derivatives of all the blocks.
  std::span<const Value> all_slopes();

 private:
  struct Message {
    std::vector<Value> values;
    std::uint64_t blocks = 0;  // A bit for each block that it depends on, modulo 64.
    bool is_fresh = false;
  };

  const Message& send(std::uint32_t port);
  /// For each of the node's rows, multiplies its sets' factors and its incoming messages, except the one that
  /// `target` indexes. Adds the product to sums[target[row]], or to sums[0] if `target` is null. Returns a
  /// bit for each block that took part.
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
