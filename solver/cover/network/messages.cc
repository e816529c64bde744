#include "solver/cover/network/messages.h"

namespace delprop::cover {
namespace {

constexpr Row kRowsBetweenChecks = 1 << 18;

struct Link {
  const std::uint32_t* index;
  const double* values;
};

std::uint64_t bit_of(std::size_t block) {
  return std::uint64_t{1} << block % 64;
}

/// With the number of links known, the compiler keeps them in registers.
template <std::size_t Count>
void add_products(std::span<const Link, Count> links, Row begin, Row end, const std::uint32_t* target,
                  double sign, double* __restrict sums) {
  const auto product = [&](Row row) {
    double value = sign;
#pragma GCC unroll 3
    for (const Link& link : links) value *= link.values[link.index[row]];
    return value;
  };
  if (target != nullptr) {
    for (Row row = begin; row < end; ++row) sums[target[row]] += product(row);
    return;
  }
  double sum = 0;
  for (Row row = begin; row < end; ++row) sum += product(row);
  *sums += sum;
}

}  // namespace

Messages::Messages(const Network& network, Lane& lane)
    : network_(network),
      lane_(lane),
      factors_(network.sets->size() + 1, 1),
      slopes_(factors_.size()),
      fresh_slopes_(network.sets->blocks()),
      messages_(network.ports.size()) {}

void Messages::spoil(std::size_t block) {
  is_total_fresh_ = false;
  for (Message& message : messages_) {
    if ((message.blocks & bit_of(block)) != 0) message.is_fresh = false;
  }
  for (std::size_t other = 0; other < fresh_slopes_.size(); ++other) {
    if (other != block || network_.tangled[block]) fresh_slopes_[other] = false;
  }
}

double Messages::total() {
  if (is_total_fresh_) return total_;
  total_ = magnitude_ = 0;
  for (const Network::Node& node : network_.nodes) {
    if (!node.is_root) continue;
    double sum = 0;
    gather(node, nullptr, 1, &sum);
    total_ += node.sign * sum;
    magnitude_ += sum;
  }
  is_total_fresh_ = true;
  return total_;
}

double Messages::magnitude() {
  total();
  return magnitude_;
}

std::span<const double> Messages::slopes(std::size_t block) {
  if (fresh_slopes_[block]) return slopes_;
  const std::vector<SetId>& starts = network_.sets->block_starts;
  std::fill(slopes_.begin() + starts[block], slopes_.begin() + starts[block + 1], 0);
  for (const Network::Node& node : network_.nodes) {
    for (const Network::Slot& slot : node.slots) {
      if (slot.block == block) gather(node, &slot.sets, node.sign, slopes_.data());
    }
  }
  fresh_slopes_[block] = true;
  return slopes_;
}

const Messages::Message& Messages::send(std::uint32_t port) {
  Message& message = messages_[port];
  if (message.is_fresh) return message;
  const Network::Port& from = network_.ports[port];
  message.values.assign(from.key_count, 0);
  message.blocks = gather(network_.nodes[from.node], &from.keys, 1, message.values.data());
  message.is_fresh = true;
  return message;
}

std::uint64_t Messages::gather(const Network::Node& node, const std::vector<std::uint32_t>* target, double sign,
                               double* sums) {
  std::vector<Link> links;
  std::uint64_t blocks = 0;
  for (const Network::Slot& slot : node.slots) {
    if (&slot.sets == target) continue;
    links.push_back({slot.sets.data(), factors_.data()});
    blocks |= bit_of(slot.block);
  }
  for (const std::uint32_t port : node.ports) {
    if (&network_.ports[port].keys == target) continue;
    const Message& incoming = send(port ^ 1);
    links.push_back({network_.ports[port].keys.data(), incoming.values.data()});
    blocks |= incoming.blocks;
  }
  const std::span<const Link> all(links);
  for (Row begin = 0, end = 0; begin < node.rows; begin = end) {
    end = begin + std::min(kRowsBetweenChecks, node.rows - begin);
    lane_.spend(20 + Work{end - begin} * (links.size() + 1) / 2);
    const auto add = [&](auto some) {
      add_products(some, begin, end, target != nullptr ? target->data() : nullptr, sign, sums);
    };
    if (links.size() == 1) {
      add(all.first<1>());
    } else if (links.size() == 2) {
      add(all.first<2>());
    } else if (links.size() == 3) {
      add(all.first<3>());
    } else {
      add(all);
    }
  }
  return blocks;
}

}  // namespace delprop::cover
