#include "solver/data/delimited/plain_row.h"

#ifdef __x86_64__
#include <immintrin.h>
#endif

#include <algorithm>

namespace delprop::data {

#ifdef __x86_64__
#define DELPROP_AVX2 __attribute__((target("avx2,bmi,popcnt,pclmul")))

namespace {

/// One bit for each of the 64 bytes that equals `byte`.
DELPROP_AVX2 std::uint64_t find_all(__m256i low, __m256i high, char byte) {
  const __m256i sought = _mm256_set1_epi8(byte);
  const std::uint32_t first = _mm256_movemask_epi8(_mm256_cmpeq_epi8(low, sought));
  const std::uint32_t second = _mm256_movemask_epi8(_mm256_cmpeq_epi8(high, sought));
  return first | (std::uint64_t{second} << 32);
}

/// Each bit becomes the parity of the bits up to it: set from an opening quote to just before its closing
/// one.
DELPROP_AVX2 std::uint64_t prefix_parity(std::uint64_t bits) {
  return _mm_cvtsi128_si64(
      _mm_clmulepi64_si128(_mm_cvtsi64_si128(static_cast<long long>(bits)), _mm_set1_epi8(-1), 0));
}

}  // namespace

bool can_scan_plain_rows() {
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") && __builtin_cpu_supports("pclmul");
}

DELPROP_AVX2 PlainRow scan_plain_row(std::string_view text, char delimiter, bool quoting, std::uint32_t* ends,
                                     std::size_t wanted) {
  std::uint32_t width = 0;
  // What the last byte of the previous 64 leaves behind.
  std::uint64_t was_quoted = 0;
  std::uint64_t was_delimiter = 1;
  std::uint64_t was_closing = 0;
  for (std::uint32_t at = 0; at + 64 < text.size(); at += 64) {
    const __m256i low = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(text.data() + at));
    const __m256i high = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(text.data() + at + 32));
    const std::uint64_t line_ends = find_all(low, high, '\n') | find_all(low, high, '\r');
    const std::uint64_t row = line_ends ^ (line_ends - 1);
    std::uint64_t cell_ends = (find_all(low, high, delimiter) | line_ends) & row;
    if (quoting) {
      const std::uint64_t quotes = find_all(low, high, '"');
      const std::uint64_t quoted = prefix_parity(quotes) ^ was_quoted;
      const std::uint64_t closing = quotes & ~quoted;
      cell_ends &= ~quoted;
      const std::uint64_t opens_inside_cell = quotes & quoted & ~((cell_ends << 1) | was_delimiter);
      const std::uint64_t goes_on_after_closing = ((closing << 1) | was_closing) & ~cell_ends;
      if (((opens_inside_cell | goes_on_after_closing | (line_ends & quoted)) & row) != 0) return {};
      was_quoted = 0 - (quoted >> 63);
      was_delimiter = cell_ends >> 63;
      was_closing = closing >> 63;
    }
    std::size_t kept = width;
    width += _mm_popcnt_u64(cell_ends);
    for (; kept < wanted && cell_ends != 0; cell_ends &= cell_ends - 1)
      ends[kept++] = at + _tzcnt_u64(cell_ends);
    if (line_ends != 0) return {width, static_cast<std::uint32_t>(at + _tzcnt_u64(line_ends))};
  }
  return {};
}

#else

bool can_scan_plain_rows() {
  return false;
}

PlainRow scan_plain_row(std::string_view, char, bool, std::uint32_t*, std::size_t) {
  return {};
}

#endif

}  // namespace delprop::data
