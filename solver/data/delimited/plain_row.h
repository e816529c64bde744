// The fast path: one line whose quotes, if any, just enclose whole cells, scanned 64 bytes at a time.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace delprop::data {

struct PlainRow {
  std::uint32_t width = 0;  ///< Zero if the row is not plain, or ends too near the end of the text.
  std::uint32_t bytes = 0;  ///< Without the line end, which is followed by at least one byte.
};

/// Whether this processor has the instructions; without them, every row takes the general path.
bool can_scan_plain_rows();

/// Puts where each of the first `wanted` cells ends in `ends`.
PlainRow scan_plain_row(std::string_view text, char delimiter, bool quoting, std::uint32_t* ends,
                        std::size_t wanted);

}  // namespace delprop::data
