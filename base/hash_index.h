#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

namespace delprop {

/// A hash set with linear probing, of numbered items that are stored elsewhere. A slot takes eight bytes.
/// Unlike a library's table it lets a caller prefetch each step of a look-up, and grows without touching the
/// items.
class HashIndex {
 public:
  /// Makes room for `count` more items, at a load of at most 3/5. insert() never grows the table.
  void reserve_more(std::size_t count) {
    int shift = shift_;
    while (shift > 0 && 5 * (size_ + count) > 3 * (std::size_t{1} << (32 - shift))) --shift;
    if (shift == shift_) return;
    std::vector<Slot> old(std::size_t{1} << (32 - shift));
    old.swap(slots_);
    shift_ = shift;
    for (const Slot& slot : old) {
      if (slot.item_plus_one != 0) slots_[probe(slot.hash, [](std::uint32_t) { return false; })] = slot;
    }
  }

  void prefetch(std::uint32_t hash) const { __builtin_prefetch(&slots_[hash >> shift_]); }

  /// The item with this hash for which matches(item) is true, if there is one.
  template <typename Matches>
  std::optional<std::uint32_t> find(std::uint32_t hash, const Matches& matches) const {
    const Slot& slot = slots_[probe(hash, matches)];
    return slot.item_plus_one == 0 ? std::nullopt : std::optional(slot.item_plus_one - 1);
  }

  /// Returns the item with this hash for which matches(item) is true. If there is none, adds and returns
  /// `item`.
  template <typename Matches>
  std::uint32_t insert(std::uint32_t hash, std::uint32_t item, const Matches& matches) {
    Slot& slot = slots_[probe(hash, matches)];
    if (slot.item_plus_one == 0) {
      slot = {hash, item + 1};
      ++size_;
    }
    return slot.item_plus_one - 1;
  }

 private:
  struct Slot {
    std::uint32_t hash;
    std::uint32_t item_plus_one;  ///< Zero in a free slot.
  };

  template <typename Matches>
  std::size_t probe(std::uint32_t hash, const Matches& matches) const {
    const std::size_t mask = slots_.size() - 1;
    for (std::size_t at = hash >> shift_;; at = (at + 1) & mask) {
      const Slot& slot = slots_[at];
      if (slot.item_plus_one == 0 || (slot.hash == hash && matches(slot.item_plus_one - 1))) return at;
    }
  }

  int shift_ = 28;  ///< A hash's top bits pick its slot, so that growing writes the new table in order.
  std::vector<Slot> slots_ = std::vector<Slot>(16);
  std::size_t size_ = 0;
};

}  // namespace delprop
