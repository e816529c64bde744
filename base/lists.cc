#include "base/lists.h"

#include <algorithm>
#include <utility>

namespace delprop {

std::uint32_t hash_of(List list) {
  std::uint64_t mixed = list.size();
  for (const std::uint32_t item : list) mixed = ((mixed ^ mixed >> 29) + item) * 0x9E3779B97F4A7C15;
  return static_cast<std::uint32_t>(mixed >> 32);
}

std::uint32_t ListIndex::number(List list) {
  index_.reserve_more(1);
  const std::uint32_t number = index_.insert(
      hash_of(list), size(), [&](std::uint32_t known) { return std::ranges::equal(lists_[known], list); });
  if (number == size()) lists_.add(list);
  return number;
}

Lists ListIndex::take_lists() && {
  index_ = {};
  return std::move(lists_);
}

}  // namespace delprop
