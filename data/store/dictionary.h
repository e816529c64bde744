// Values as ids. A plain integer below 2^31 is its own id, and a short decimal lies within its id, in the top
// quarter. Other texts are numbered from 2^31 in the order in which they were first read.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/hash_index.h"
#include "base/types.h"

namespace delprop::data {

inline constexpr ValueId kFirstTextId = ValueId{1} << 31;
/// Ids from this one up hold a decimal. Below its top two bits, such an id has two bits for the number of
/// decimals, from 1 to 4, and kUnitsBits bits for the digits.
inline constexpr ValueId kFirstDecimalId = ValueId{3} << 30;
inline constexpr int kUnitsBits = 28;
inline constexpr ValueId kUnitsMask = (ValueId{1} << kUnitsBits) - 1;

/// Returns the integer below 2^31 that the text spells with no sign or leading zero, or else kFirstTextId.
inline ValueId integer_id(std::string_view text) {
  const std::size_t size = text.size();
  if (size == 0 || size > 10 || text[0] > '9' || (text[0] == '0' && size > 1)) return kFirstTextId;
  std::uint64_t value = 0;
  for (const char digit : text) {
    if (digit < '0' || digit > '9') return kFirstTextId;
    value = 10 * value + (digit - '0');
  }
  return value < kFirstTextId ? static_cast<ValueId>(value) : kFirstTextId;
}

/// A faster `integer_id` for up to eight digits, which converts them all at once within a 64-bit word (SWAR).
/// Eight bytes must be readable from the start of the text. Returns kFirstTextId for longer numbers.
inline ValueId padded_integer_id(std::string_view text) {
  if (text.size() - 1 >= 8 || std::endian::native != std::endian::little) return kFirstTextId;
  std::uint64_t word = 0;
  std::memcpy(&word, text.data(), sizeof word);
  word ^= 0x3030303030303030;
  if ((word & 0xff) == 0 && text.size() > 1) return kFirstTextId;
  word <<= 64 - 8 * text.size();
  // Adding 0x76 sets the top bit of each byte that is above 9, and so was no digit.
  if (((word | (word + 0x7676767676767676)) & 0x8080808080808080) != 0) return kFirstTextId;
  word = (word * 10 + (word >> 8)) & 0x00ff00ff00ff00ff;
  word = (word * 100 + (word >> 16)) & 0x0000ffff0000ffff;
  return static_cast<ValueId>(word * 10000 + (word >> 32));
}

/// The exact number units / 10^decimals.
struct SmallDecimal {
  std::int64_t units = 0;
  int decimals = 0;
};

/// Returns the id of digits with a point among them, or kFirstTextId for other text or too many digits.
/// Trailing zeros are dropped if `is_number`. Otherwise they make a distinct text, which needs the
/// dictionary.
inline ValueId decimal_id(std::string_view text, bool is_number) {
  if (text.size() < 3 || text.size() > 18 || (text[0] == '0' && text[1] != '.')) return kFirstTextId;
  std::uint64_t units = 0;
  std::size_t decimals = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] >= '0' && text[at] <= '9') {
      units = 10 * units + (text[at] - '0');
    } else if (text[at] == '.' && at > 0 && decimals == 0 && at + 1 < text.size()) {
      decimals = text.size() - at - 1;
    } else {
      return kFirstTextId;
    }
  }
  if (decimals == 0 || (!is_number && units % 10 == 0)) return kFirstTextId;
  for (; decimals > 0 && units % 10 == 0; --decimals) units /= 10;
  if (decimals == 0) return units < kFirstTextId ? static_cast<ValueId>(units) : kFirstTextId;
  if (decimals > 4 || units >= kUnitsMask) return kFirstTextId;
  return static_cast<ValueId>(kFirstDecimalId | ((decimals - 1) << kUnitsBits) | units);
}

/// Returns the id of a text that needs no dictionary, or else kFirstTextId.
inline ValueId inline_id(std::string_view text) {
  if (text.empty() || text[0] > '9') return kFirstTextId;
  const ValueId id = integer_id(text);
  return id < kFirstTextId ? id : decimal_id(text, false);
}

/// The number that lies within the id, if one does.
inline std::optional<SmallDecimal> small_decimal(ValueId value) {
  if (value < kFirstTextId) return SmallDecimal{value, 0};
  if (value < kFirstDecimalId || value == kNullValue) return std::nullopt;
  return SmallDecimal{value & kUnitsMask, static_cast<int>((value >> kUnitsBits) & 3) + 1};
}

class Dictionary {
 public:
  /// A text that waits for its id.
  struct Request {
    std::uint32_t hash;
    std::uint32_t offset;
    std::uint32_t size;
    std::uint32_t target;
  };

  static std::uint32_t hash(std::string_view text);

  /// Sets ids[target] to the id of each request's text, which lies at its `offset` in `bytes`. New texts are
  /// added.
  void intern(std::span<const Request> requests, const char* bytes, ValueId* ids);
  std::optional<ValueId> find(std::string_view text) const;
  std::string text(ValueId value) const;

 private:
  std::string_view entry(std::size_t index) const {
    return {bytes_.data() + starts_[index], starts_[index + 1] - starts_[index]};
  }

  HashIndex index_;
  std::vector<char> bytes_;
  std::vector<std::uint64_t> starts_ = {0};
};

}  // namespace delprop::data
