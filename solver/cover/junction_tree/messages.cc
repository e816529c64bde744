#include "solver/cover/junction_tree/messages.h"

#include "solver/cover/junction_tree/series.h"

namespace delprop::cover {
namespace {

constexpr Row kRowsBetweenChecks = 1 << 18;

/// One factor of a node's product: `values[index[row]]` for each row.
template <class Value>
struct TreeEdge {
  const std::uint32_t* index;
  const Value* values;
};

std::uint64_t bit_of(std::size_t block) {
  return std::uint64_t{1} << block % 64;
}

/// The inner loop of gather(). Where `Count`, the number of links, is a constant, the compiler keeps them in
/// registers.
template <class Value, std::size_t Count>
void add_products(std::span<const TreeEdge<Value>, Count> links, Row begin, Row end,
                  const std::uint32_t* target, const JunctionTree::Node& node, double sign,
                  Value* __restrict sums) {
  const double* const weights = node.weights.empty() ? nullptr : node.weights.data();
  const auto product = [&](Row row) __attribute__((always_inline)) {
    const double weight = weights != nullptr ? sign * weights[row] : sign;
    if (links.empty()) return Value(weight);
    Value value = links[0].values[links[0].index[row]] * weight;
    const std::size_t count = links.size();
#pragma GCC unroll 2
    for (std::size_t at = 1; at < count; ++at) value = value * links[at].values[links[at].index[row]];
    return value;
  };
  if (target != nullptr) {
    for (Row row = begin; row < end; ++row) sums[target[row]] += product(row);
    return;
  }
  Value sum{};
  for (Row row = begin; row < end; ++row) sum += product(row);
  *sums += sum;
}

}  // namespace

template <class Value>
Messages<Value>::Messages(const JunctionTree& tree, Worker& worker)
    : tree_(tree),
      worker_(worker),
      factors_(tree.sets->size() + 1, Value(1)),
      slopes_(factors_.size()),
      fresh_slopes_(tree.sets->blocks()),
      messages_(tree.ports.size()) {}

template <class Value>
void Messages<Value>::invalidate(std::size_t block) {
  is_total_fresh_ = false;
  for (Message& message : messages_) {
    if ((message.blocks & bit_of(block)) != 0) message.is_fresh = false;
  }
  for (std::size_t other = 0; other < fresh_slopes_.size(); ++other) {
    if (other != block || tree_.is_self_joined[block]) fresh_slopes_[other] = false;
  }
}

template <class Value>
double Messages<Value>::total() {
  if (is_total_fresh_) return total_;
  total_ = magnitude_ = 0;
  for (const JunctionTree::Node& node : tree_.nodes) {
    if (!node.is_root) continue;
    Value sum{};
    gather(node, nullptr, 1, &sum);
    total_ += node.sign * sum_of(sum);
    magnitude_ += sum_of(sum);
  }
  is_total_fresh_ = true;
  return total_;
}

template <class Value>
double Messages<Value>::magnitude() {
  total();
  return magnitude_;
}

template <class Value>
std::span<const Value> Messages<Value>::slopes(std::size_t block) {
  if (fresh_slopes_[block]) return slopes_;
  const std::vector<SetId>& starts = tree_.sets->block_starts;
  std::fill(slopes_.begin() + starts[block], slopes_.begin() + starts[block + 1], Value{});
  for (const JunctionTree::Node& node : tree_.nodes) {
    for (const JunctionTree::Slot& slot : node.slots) {
      if (slot.block == block) gather(node, &slot.sets, node.sign, slopes_.data());
    }
  }
  fresh_slopes_[block] = true;
  return slopes_;
}

template <class Value>
std::span<const Value> Messages<Value>::all_slopes() {
  for (std::size_t block = 0; block < fresh_slopes_.size(); ++block) slopes(block);
  return slopes_;
}

template <class Value>
auto Messages<Value>::send(std::uint32_t port) -> const Message& {
  Message& message = messages_[port];
  if (message.is_fresh) return message;
  const JunctionTree::Port& from = tree_.ports[port];
  message.values.assign(from.key_count, Value{});
  message.blocks = gather(tree_.nodes[from.node], &from.keys, 1, message.values.data());
  message.is_fresh = true;
  return message;
}

template <class Value>
std::uint64_t Messages<Value>::gather(const JunctionTree::Node& node,
                                      const std::vector<std::uint32_t>* target, double sign, Value* sums) {
  std::vector<TreeEdge<Value>> links;
  std::uint64_t blocks = 0;
  for (const JunctionTree::Slot& slot : node.slots) {
    if (&slot.sets == target) continue;
    links.push_back({slot.sets.data(), factors_.data()});
    blocks |= bit_of(slot.block);
  }
  for (const std::uint32_t port : node.ports) {
    if (&tree_.ports[port].keys == target) continue;
    const Message& incoming = send(port ^ 1);
    links.push_back({tree_.ports[port].keys.data(), incoming.values.data()});
    blocks |= incoming.blocks;
  }
  const std::span<const TreeEdge<Value>> all(links);
  for (Row begin = 0, end = 0; begin < node.rows; begin = end) {
    end = begin + std::min(kRowsBetweenChecks, node.rows - begin);
    constexpr Work kTerms = kTermsOf<Value>;
    worker_.spend(20 + Work{end - begin} * (links.size() + 1) * (12 + 4 * kTerms + kTerms * kTerms) / 32);
    const auto add = [&](auto some) {
      add_products(some, begin, end, target != nullptr ? target->data() : nullptr, node, sign, sums);
    };
    if (links.size() == 1) {
      add(all.template first<1>());
    } else if (links.size() == 2) {
      add(all.template first<2>());
    } else if (links.size() == 3) {
      add(all.template first<3>());
    } else {
      add(all);
    }
  }
  return blocks;
}

template class Messages<double>;
template class Messages<Series<2>>;
template class Messages<Series<4>>;
template class Messages<Series<8>>;

}  // namespace delprop::cover
