#include "solver/cover/listed/lists.h"

#include <algorithm>
#include <utility>

namespace delprop::cover {

std::uint32_t ListIndex::number(List list) {
  std::uint64_t mixed = list.size();
  for (const std::uint32_t item : list) mixed = ((mixed ^ mixed >> 29) + item) * 0x9E3779B97F4A7C15;
  const auto hash = static_cast<std::uint32_t>(mixed >> 32);
  const std::size_t mask = slots_.size() - 1;
  std::size_t at = hash & mask;
  for (; slots_[at].number_after != 0; at = (at + 1) & mask) {
    const std::uint32_t known = slots_[at].number_after - 1;
    if (slots_[at].hash == hash && std::ranges::equal(lists_[known], list)) return known;
  }
  lists_.add(list);
  slots_[at] = {hash, size()};
  if (size() > slots_.size() / 2) grow();
  return size() - 1;
}

Lists ListIndex::take_lists() && {
  slots_ = std::vector<Slot>();
  return std::move(lists_);
}

void ListIndex::grow() {
  const std::vector<Slot> old = std::exchange(slots_, std::vector<Slot>(slots_.size() * 2));
  const std::size_t mask = slots_.size() - 1;
  for (const Slot& slot : old) {
    if (slot.number_after == 0) continue;
    std::size_t at = slot.hash & mask;
    while (slots_[at].number_after != 0) at = (at + 1) & mask;
    slots_[at] = slot;
  }
}

}  // namespace delprop::cover
