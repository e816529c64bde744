#include "data/delimited/plain_rows.h"

#ifdef __x86_64__
#include <immintrin.h>
#endif

#include <algorithm>

namespace delprop::data {
namespace {

constexpr std::size_t kStep = 64;
constexpr std::size_t kLeastWindow = 2 * kStep;
constexpr std::size_t kMostWindow = 16 << 10;
/// This many bytes at the end of a text are not scanned, so that eight bytes can be read from any cell's
/// start.
constexpr std::size_t kMargin = 8;

struct Found {
  std::size_t cells = 0;
  std::size_t lines = 0;
  bool met_odd_quote = false;
};

#ifdef __x86_64__
#define DELPROP_AVX2 __attribute__((target("avx2,bmi,popcnt,pclmul")))

bool has_vector_instructions() {
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") && __builtin_cpu_supports("pclmul");
}

/// One bit for each of the 64 bytes that equals `byte`.
DELPROP_AVX2 std::uint64_t find_all(__m256i low, __m256i high, char byte) {
  const __m256i sought = _mm256_set1_epi8(byte);
  const std::uint32_t first = _mm256_movemask_epi8(_mm256_cmpeq_epi8(low, sought));
  const std::uint32_t second = _mm256_movemask_epi8(_mm256_cmpeq_epi8(high, sought));
  return first | (std::uint64_t{second} << 32);
}

/// Each bit becomes the parity of those up to it: set from an opening quote to just before its closing one.
DELPROP_AVX2 std::uint64_t prefix_parity(std::uint64_t bits) {
  return _mm_cvtsi128_si64(
      _mm_clmulepi64_si128(_mm_cvtsi64_si128(static_cast<long long>(bits)), _mm_set1_epi8(-1), 0));
}

/// Writes `offset` plus the position of each set bit to `places`, and returns their number. It writes kAtOnce
/// entries at a time, even past the last bit, which saves mispredicted branches.
template <int kAtOnce>
DELPROP_AVX2 std::size_t list_bits(std::uint64_t bits, std::uint32_t offset, std::uint32_t* places) {
  const std::size_t count = _mm_popcnt_u64(bits);
  do {
#pragma GCC unroll 16
    for (int i = 0; i < kAtOnce; ++i, bits &= bits - 1) *places++ = offset + _tzcnt_u64(bits);
  } while (bits != 0);
  return count;
}

/// Lists where cells and lines end, up to the first quote that does not just enclose a cell on one line.
DELPROP_AVX2 Found find_ends(std::string_view text, char delimiter, bool quoting, std::uint32_t* cell_ends,
                             std::uint32_t* line_ends) {
  Found found;
  // These carry the state of the previous step's last byte into the next step.
  std::uint64_t was_return = 0;
  std::uint64_t was_quoted = 0;
  std::uint64_t was_separator = 1;
  std::uint64_t was_closing = 0;
  for (std::uint32_t at = 0; at + kStep <= text.size() && !found.met_odd_quote; at += kStep) {
    const __m256i low = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(text.data() + at));
    const __m256i high = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(text.data() + at + 32));
    const std::uint64_t returns = find_all(low, high, '\r');
    const std::uint64_t feeds = find_all(low, high, '\n');
    const std::uint64_t quotes = quoting ? find_all(low, high, '"') : 0;
    const std::uint64_t quoted = prefix_parity(quotes) ^ was_quoted;
    const std::uint64_t closing = quotes & ~quoted;
    const std::uint64_t delimiters = find_all(low, high, delimiter) & ~quoted;
    const std::uint64_t separators = delimiters | returns | feeds;

    const std::uint64_t opens_inside_cell = quotes & quoted & ~((separators << 1) | was_separator);
    const std::uint64_t goes_on_after_closing = ((closing << 1) | was_closing) & ~separators;
    const std::uint64_t odd = opens_inside_cell | goes_on_after_closing | ((returns | feeds) & quoted);
    const std::uint64_t before_odd = (odd - 1) & ~odd;
    const std::uint64_t lines = (returns | (feeds & ~((returns << 1) | was_return))) & before_odd;
    found.cells += list_bits<14>(delimiters | lines, at, cell_ends + found.cells);
    found.lines += list_bits<5>(lines, at, line_ends + found.lines);
    found.met_odd_quote = odd != 0;

    was_return = returns >> 63;
    was_quoted = 0 - (quoted >> 63);
    was_separator = separators >> 63;
    was_closing = closing >> 63;
  }
  return found;
}

#else

bool has_vector_instructions() {
  return false;
}

Found find_ends(std::string_view, char, bool, std::uint32_t*, std::uint32_t*) {
  return {};
}

#endif

}  // namespace

PlainRows::PlainRows(const CsvDialect& dialect, std::size_t width)
    : delimiter_(dialect.delimiter[0]),
      quoting_(dialect.quoting),
      width_(width),
      is_usable_(width > 0 && dialect.delimiter.size() == 1 && !dialect.backslash &&
                 has_vector_instructions()),
      window_(kMostWindow),
      cell_ends_(kMostWindow + 2 * kStep),
      line_ends_(kMostWindow + 2 * kStep),
      starts_(kMostWindow + 1) {}

std::size_t PlainRows::scan(std::string_view text) {
  if (!is_usable_ || text.size() < kMargin) return 0;
  text_ = text.data();
  const Found found = find_ends(text.substr(0, std::min(window_, text.size() - kMargin)), delimiter_,
                                quoting_, cell_ends_.data(), line_ends_.data());
  const std::size_t most = std::min(found.lines, found.cells / width_);
  std::size_t rows = 0;
  for (; rows < most && cell_ends_[(rows + 1) * width_ - 1] == line_ends_[rows]; ++rows) {
    const std::uint32_t end = line_ends_[rows];
    starts_[rows + 1] = end + (text[end] == '\r' && text[end + 1] == '\n' ? 2 : 1);
  }
  const bool met_odd_row = found.met_odd_quote || rows < found.lines;
  window_ = std::clamp<std::size_t>(2 * (met_odd_row ? starts_[rows] : window_), kLeastWindow, kMostWindow);
  return rows;
}

}  // namespace delprop::data
