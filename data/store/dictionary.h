// Values as ids. A plain decimal integer below 2^31 is its own id; other texts are numbered from 2^31 in the
// order in which they were first read.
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

/// The integer that the text spells with no sign or leading zero; at least kFirstTextId if there is none.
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

/// The same without a branch on each digit, where eight bytes can be read. It gives up on longer numbers.
inline ValueId padded_integer_id(std::string_view text) {
  if (text.size() - 1 >= 8 || std::endian::native != std::endian::little) return kFirstTextId;
  std::uint64_t word = 0;
  std::memcpy(&word, text.data(), sizeof word);
  word ^= 0x3030303030303030;
  if ((word & 0xff) == 0 && text.size() > 1) return kFirstTextId;
  word <<= 64 - 8 * text.size();
  if (((word | (word + 0x7676767676767676)) & 0x8080808080808080) != 0) return kFirstTextId;
  word = (word * 10 + (word >> 8)) & 0x00ff00ff00ff00ff;
  word = (word * 100 + (word >> 16)) & 0x0000ffff0000ffff;
  return static_cast<ValueId>(word * 10000 + (word >> 32));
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
