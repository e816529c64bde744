// Values as ids. A plain decimal integer below 2^31 is its own id; other texts are numbered from 2^31 in the
// order in which they were first read.
#pragma once

#include <cstdint>
#include <cstring>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "solver/core/types.h"
#include "solver/data/store/hash_index.h"

namespace delprop::data {

inline constexpr ValueId kFirstTextId = ValueId{1} << 31;

/// The integer that the text spells with no sign or leading zero; at least kFirstTextId if there is none.
inline ValueId integer_id(std::string_view text) {
  const std::size_t size = text.size();
  if (size == 0 || size > 10 || text[0] > '9' || (text[0] == '0' && size > 1)) return kFirstTextId;
  if (size >= 4 && size <= 8 && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__) {
    // Two overlapping loads put the digits at the top of one word, to be checked and added up together.
    std::uint32_t first = 0;
    std::uint32_t last = 0;
    std::memcpy(&first, text.data(), 4);
    std::memcpy(&last, text.data() + size - 4, 4);
    std::uint64_t word = std::uint64_t{first ^ 0x30303030U} << (8 * (8 - size));
    word |= std::uint64_t{last ^ 0x30303030U} << 32;
    if (((word | (word + 0x7676767676767676)) & 0x8080808080808080) != 0) return kFirstTextId;
    word = (word * 10 + (word >> 8)) & 0x00ff00ff00ff00ff;
    word = (word * 100 + (word >> 16)) & 0x0000ffff0000ffff;
    return static_cast<ValueId>(word * 10000 + (word >> 32));
  }
  std::uint64_t value = 0;
  for (const char digit : text) {
    if (digit < '0' || digit > '9') return kFirstTextId;
    value = 10 * value + (digit - '0');
  }
  return value < kFirstTextId ? static_cast<ValueId>(value) : kFirstTextId;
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

  /// Sets ids[target] for each request, whose text lies in `bytes`.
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
