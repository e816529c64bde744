// The limits on linked data; docs/limits.md lists them for users.
#pragma once

#include <cstddef>
#include <cstdint>

namespace delprop::data {

inline constexpr std::size_t kMaxRowBytes = std::size_t{16} << 20;
inline constexpr std::size_t kMaxColumns = 65'536;
inline constexpr std::uint64_t kMaxRows = 2'000'000'000;
inline constexpr std::uint64_t kMaxTexts = 1'000'000'000;
/// Any gzip file may expand to kFreeGzipBytes; past that, to kMaxGzipRatio times the bytes read.
inline constexpr std::uint64_t kFreeGzipBytes = std::uint64_t{64} << 20;
inline constexpr std::uint64_t kMaxGzipRatio = 200;
inline constexpr int kMaxCostDecimals = 15;
inline constexpr std::int64_t kMaxTotalCost = (std::int64_t{1} << 53) - 1;

}  // namespace delprop::data
