// The greedy algorithm for a leaf of the recursion tree. At a leaf the answers fall into disjoint sets, each
// with one best way to remove it. That way is an item, as in a knapsack, with a cost and a gain. Where all
// items cost the same or all gain the same, taking them in sorted order is optimal. That also holds for a
// leaf under common attributes, whose groups therefore need not be formed at all.
#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <memory>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "solver/exact/frontier.h"
#include "solver/exact/node_data.h"
#include "solver/join/instance.h"

namespace delprop {

template <class Number>
struct LeafItem {
  Number gain = 0;
  KeyId context = 0;
  std::uint32_t id = 0;  ///< A TupleId, or the index of a bundle.
};

/// Sets of tuples that only work when deleted together.
struct Bundles {
  std::vector<Cost> costs;  ///< The cost of each bundle; kProtected if its answers cannot be removed.
  Grouping tuples;          ///< The tuples of each bundle.
};

template <class Number>
struct LeafItems {
  std::vector<LeafItem<Number>> list;
  bool equal_gains = false;
  Bundles bundles;  ///< Empty when each item is a tuple.

  bool is_bundled() const { return !bundles.costs.empty(); }
  Cost cost(const LeafItem<Number>& item, const Instance& instance) const {
    return is_bundled() ? bundles.costs[item.id] : instance.cost(item.id);
  }

  /// Whether both the gains and the costs that can be paid vary, so that no order is right for every k.
  bool is_knapsack(const Instance& instance) const {
    if (equal_gains || (!instance.costs && !is_bundled())) return false;
    const LeafItem<Number>* first = nullptr;
    bool costs_vary = false;
    bool gains_vary = false;
    for (const LeafItem<Number>& item : list) {
      if (cost(item, instance) == kProtected) continue;
      if (first == nullptr) first = &item;
      costs_vary = costs_vary || cost(item, instance) != cost(*first, instance);
      gains_vary = gains_vary || item.gain != first->gain;
    }
    return costs_vary && gains_vary;
  }
};

/// A stable radix sort by an unsigned key, with one pass for each 11 bits in which the keys differ.
template <class Item, class KeyOf>
void radix_sort(std::vector<Item>& items, const KeyOf& key_of) {
  constexpr int kBits = 11;
  constexpr std::uint64_t kMask = (1 << kBits) - 1;
  if (std::ranges::is_sorted(items, {}, key_of)) return;
  std::uint64_t differing = 0;
  for (const Item& item : items) differing |= key_of(item) ^ key_of(items[0]);
  std::vector<Item> sorted(items.size());
  for (int shift = 0; shift < 64; shift += kBits) {
    if ((differing >> shift & kMask) == 0) continue;
    std::array<std::uint32_t, kMask + 1> next{};
    for (const Item& item : items) ++next[key_of(item) >> shift & kMask];
    std::exclusive_scan(next.begin(), next.end(), next.begin(), 0U);
    for (Item& item : items) {
      const std::uint32_t place = next[key_of(item) >> shift & kMask]++;
      sorted[place] = std::move(item);
    }
    items.swap(sorted);
  }
}

/// The frontiers of a leaf that is no knapsack: each context takes its items by rising cost, and then by
/// falling gain. Every context must have an item.
template <class Number>
class SortedItemFamily final : public FrontierFamily<Number> {
 public:
  SortedItemFamily(LeafItems<Number> items, KeyId context_count, const Instance& instance)
      : items_(std::move(items)), instance_(instance), starts_(context_count + 1) {
    using Item = LeafItem<Number>;
    if constexpr (std::is_same_v<Number, Count>) {
      if (!items_.equal_gains) std::ranges::stable_sort(items_.list, std::greater<>(), &Item::gain);
    } else {
      if (!items_.equal_gains) radix_sort(items_.list, [](const Item& item) { return ~item.gain; });
    }
    if (instance.costs || items_.is_bundled()) {
      radix_sort(items_.list, [&](const Item& item) { return static_cast<std::uint64_t>(cost(item)); });
    }
    if (context_count > 1) radix_sort(items_.list, [](const Item& item) { return item.context; });
    for (std::uint32_t i = 0; i < items_.list.size(); ++i) starts_[items_.list[i].context + 1] = i + 1;
  }

  std::unique_ptr<Frontier<Number>> at(KeyId context) const override {
    return std::make_unique<Sorted>(
        *this, std::span(items_.list).subspan(starts_[context], starts_[context + 1] - starts_[context]));
  }

 private:
  class Sorted final : public Frontier<Number> {
   public:
    Sorted(const SortedItemFamily& family, std::span<const LeafItem<Number>> items)
        : family_(family), items_(items) {
      for (const LeafItem<Number>& item : items) {
        answers_ += item.gain;
        if (family.cost(item) != kProtected) take(item, end_);
      }
    }

    Number answers() const override { return answers_; }
    Point<Number> end() const override { return end_; }

    Points<Number> points(Cost cap) const override {
      Points<Number> points(1);
      points.reserve(std::min<std::uint64_t>(items_.size(), cap) + 1);
      Point<Number> taken;
      for (const LeafItem<Number>& item : items_) {
        if (family_.cost(item) > cap - taken.cost) break;
        take(item, taken);
        points.push_back(taken);
      }
      return points;
    }

    Point<Number> cheapest(const Number& k, std::vector<TupleId>* tuples) const override {
      assert(k <= end_.removed);
      Point<Number> taken;
      for (auto item = items_.begin(); taken.removed < k; ++item) {
        take(*item, taken);
        if (tuples != nullptr) family_.collect(*item, *tuples);
      }
      return taken;
    }

   private:
    void take(const LeafItem<Number>& item, Point<Number>& taken) const {
      taken.cost += family_.cost(item);
      taken.removed += item.gain;
    }

    const SortedItemFamily& family_;
    std::span<const LeafItem<Number>> items_;
    Number answers_ = 0;
    Point<Number> end_;
  };

  Cost cost(const LeafItem<Number>& item) const { return items_.cost(item, instance_); }
  void collect(const LeafItem<Number>& item, std::vector<TupleId>& tuples) const {
    if (items_.is_bundled()) {
      std::ranges::copy(items_.bundles.tuples.of(item.id), std::back_inserter(tuples));
    } else {
      tuples.push_back(item.id);
    }
  }

  LeafItems<Number> items_;
  const Instance& instance_;
  std::vector<std::uint32_t> starts_;
};

}  // namespace delprop
