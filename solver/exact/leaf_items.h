// At a leaf the answers fall into disjoint sets, each with one best way to remove it: an offer. Where all
// offers cost the same or all gain the same, taking them in order is optimal. That still holds for a leaf
// under common attributes, whose groups therefore need not be formed at all.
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
#include "solver/exact/scope.h"
#include "solver/join/instance.h"

namespace delprop {

template <class Number>
struct Offer {
  Number gain = 0;
  KeyId context = 0;
  std::uint32_t item = 0;  ///< A TupleId, or the index of a bundle.
};

/// Sets of tuples that only work when deleted together.
struct Bundles {
  std::vector<Cost> costs;  ///< kProtected where there is no way.
  Grouping tuples;
};

template <class Number>
struct Offers {
  std::vector<Offer<Number>> list;
  bool equal_gains = false;
  Bundles bundles;  ///< Empty when each item is a tuple.

  bool is_bundled() const { return !bundles.costs.empty(); }
  Cost cost(const Offer<Number>& offer, const Instance& instance) const {
    return is_bundled() ? bundles.costs[offer.item] : instance.cost(offer.item);
  }

  /// Whether both the gains and the costs that can be paid vary, so that no order is right for every k.
  bool is_knapsack(const Instance& instance) const {
    if (equal_gains || (!instance.costs && !is_bundled())) return false;
    const Offer<Number>* first = nullptr;
    bool costs_vary = false;
    bool gains_vary = false;
    for (const Offer<Number>& offer : list) {
      if (cost(offer, instance) == kProtected) continue;
      if (first == nullptr) first = &offer;
      costs_vary = costs_vary || cost(offer, instance) != cost(*first, instance);
      gains_vary = gains_vary || offer.gain != first->gain;
    }
    return costs_vary && gains_vary;
  }
};

/// Stable, and linear for each 11 bits in which the keys differ.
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

template <class Number>
class OfferFamily final : public FrontierFamily<Number> {
 public:
  OfferFamily(Offers<Number> offers, KeyId context_count, const Instance& instance)
      : offers_(std::move(offers)), instance_(instance), starts_(context_count + 1) {
    using Item = Offer<Number>;
    if constexpr (std::is_same_v<Number, Count>) {
      if (!offers_.equal_gains) std::ranges::stable_sort(offers_.list, std::greater<>(), &Item::gain);
    } else {
      if (!offers_.equal_gains) radix_sort(offers_.list, [](const Item& offer) { return ~offer.gain; });
    }
    if (instance.costs || offers_.is_bundled()) {
      radix_sort(offers_.list, [&](const Item& offer) { return static_cast<std::uint64_t>(cost(offer)); });
    }
    if (context_count > 1) radix_sort(offers_.list, [](const Item& offer) { return offer.context; });
    for (std::uint32_t i = 0; i < offers_.list.size(); ++i) starts_[offers_.list[i].context + 1] = i + 1;
  }

  /// Every context has answers, and so has offers.
  std::unique_ptr<Frontier<Number>> at(KeyId context) const override {
    return std::make_unique<Sorted>(
        *this, std::span(offers_.list).subspan(starts_[context], starts_[context + 1] - starts_[context]));
  }

 private:
  class Sorted final : public Frontier<Number> {
   public:
    Sorted(const OfferFamily& family, std::span<const Offer<Number>> offers)
        : family_(family), offers_(offers) {
      for (const Offer<Number>& offer : offers) {
        answers_ += offer.gain;
        if (family.cost(offer) != kProtected) take(offer, end_);
      }
    }

    Number answers() const override { return answers_; }
    Point<Number> end() const override { return end_; }

    Points<Number> points(Cost cap) const override {
      Points<Number> points(1);
      points.reserve(std::min<std::uint64_t>(offers_.size(), cap) + 1);
      Point<Number> taken;
      for (const Offer<Number>& offer : offers_) {
        if (family_.cost(offer) > cap - taken.cost) break;
        take(offer, taken);
        points.push_back(taken);
      }
      return points;
    }

    Point<Number> cheapest(const Number& k, std::vector<TupleId>* tuples) const override {
      assert(k <= end_.removed);
      Point<Number> taken;
      for (auto offer = offers_.begin(); taken.removed < k; ++offer) {
        take(*offer, taken);
        if (tuples != nullptr) family_.collect(*offer, *tuples);
      }
      return taken;
    }

   private:
    void take(const Offer<Number>& offer, Point<Number>& taken) const {
      taken.cost += family_.cost(offer);
      taken.removed += offer.gain;
    }

    const OfferFamily& family_;
    std::span<const Offer<Number>> offers_;
    Number answers_ = 0;
    Point<Number> end_;
  };

  Cost cost(const Offer<Number>& offer) const { return offers_.cost(offer, instance_); }
  void collect(const Offer<Number>& offer, std::vector<TupleId>& tuples) const {
    if (offers_.is_bundled()) {
      std::ranges::copy(offers_.bundles.tuples.of(offer.item), std::back_inserter(tuples));
    } else {
      tuples.push_back(offer.item);
    }
  }

  Offers<Number> offers_;
  const Instance& instance_;
  std::vector<std::uint32_t> starts_;
};

}  // namespace delprop
