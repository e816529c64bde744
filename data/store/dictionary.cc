#include "data/store/dictionary.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <algorithm>
#include <array>
#include <cstring>

#include "base/fault.h"
#include "data/text/limits.h"

namespace delprop::data {
namespace {

/// Compares the first and last `Width` bytes, which cover two texts of one size from `Width` to twice that.
template <std::size_t Width>
bool same_ends(std::string_view left, std::string_view right) {
  const std::size_t last = left.size() - Width;
  return std::memcmp(left.data(), right.data(), Width) == 0 &&
         std::memcmp(&left[last], &right[last], Width) == 0;
}

/// Compares two texts. Most are short, and comparing a fixed width needs no call to memcmp.
bool same_text(std::string_view left, std::string_view right) {
  if (left.size() != right.size()) return false;
  if (left.size() < 4 || left.size() > 16) return left == right;
  return left.size() <= 8 ? same_ends<4>(left, right) : same_ends<8>(left, right);
}

}  // namespace

std::uint32_t Dictionary::hash(std::string_view text) {
  return static_cast<std::uint32_t>(XXH3_64bits(text.data(), text.size()));
}

// A look-up misses the cache three times: slot, start, text. Each step is taken for a whole group before the
// next, so that the misses overlap.
void Dictionary::intern(std::span<const Request> requests, const char* bytes, ValueId* ids) {
  if (requests.empty()) return;
  if (starts_.size() + requests.size() > kMaxTexts) {
    throw Fault("the data has more than 1 billion distinct texts, which is the limit");
  }
  index_.reserve_more(requests.size());
  constexpr std::size_t kGroup = 128;
  std::array<std::uint32_t, kGroup> likely{};
  while (!requests.empty()) {
    const auto group = requests.first(std::min(kGroup, requests.size()));
    requests = requests.subspan(group.size());
    for (const Request& request : group) index_.prefetch(request.hash);
    for (std::size_t i = 0; i < group.size(); ++i) {
      likely[i] = index_.find(group[i].hash, [](std::uint32_t) { return true; }).value_or(0);
      __builtin_prefetch(&starts_[likely[i]]);
    }
    for (std::size_t i = 0; i < group.size(); ++i) __builtin_prefetch(bytes_.data() + starts_[likely[i]]);
    for (std::size_t i = 0; i < group.size(); ++i) {
      const std::string_view text(bytes + group[i].offset, group[i].size);
      const auto fresh = static_cast<std::uint32_t>(starts_.size() - 1);
      const auto matches = [&](std::uint32_t item) { return same_text(entry(item), text); };
      const bool was_predicted = likely[i] != 0 && matches(likely[i]);
      const std::uint32_t index = was_predicted ? likely[i] : index_.insert(group[i].hash, fresh, matches);
      if (index == fresh) {
        bytes_.insert(bytes_.end(), text.begin(), text.end());
        starts_.push_back(bytes_.size());
      }
      ids[group[i].target] = kFirstTextId + index;
    }
  }
}

std::optional<ValueId> Dictionary::find(std::string_view text) const {
  if (const ValueId id = inline_id(text); id != kFirstTextId) return id;
  const auto index = index_.find(hash(text), [&](std::uint32_t item) { return entry(item) == text; });
  return index ? std::optional(kFirstTextId + *index) : std::nullopt;
}

std::string Dictionary::text(ValueId value) const {
  if (value == kNullValue) return "NULL";
  const auto number = small_decimal(value);
  if (!number) return std::string(entry(value - kFirstTextId));
  std::string digits = std::to_string(number->units);
  if (number->decimals == 0) return digits;
  digits.insert(0, std::max(number->decimals + 1 - static_cast<int>(digits.size()), 0), '0');
  return digits.insert(digits.size() - number->decimals, ".");
}

}  // namespace delprop::data
