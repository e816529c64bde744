#include "daemon/lsp/workspace/positions.h"

#include <algorithm>

namespace delprop::lsp {
namespace {

/// How many code units a byte of UTF-8 counts for. In UTF-16 and UTF-32, all of a character's units count at
/// its first byte.
std::uint32_t units_at(unsigned char byte, PositionEncoding encoding) {
  if (encoding == PositionEncoding::Utf8) return 1;
  if (continues_character(byte)) return 0;
  return byte >= 0xF0 && encoding == PositionEncoding::Utf16 ? 2 : 1;
}

}  // namespace

std::uint32_t count_units(std::string_view text, PositionEncoding encoding) {
  std::uint32_t units = 0;
  for (const char byte : text) units += units_at(byte, encoding);
  return units;
}

Position Positions::position(std::uint32_t offset) {
  const Span last_line = lines_.line_span(last_.line);
  if (offset < last_line.begin || offset > last_line.end) {
    last_ = {lines_.position(offset).line, 0};
    const Span line = lines_.line_span(last_.line);
    last_offset_ = line.begin;
    offset = std::min(offset, line.end);
  }
  if (offset >= last_offset_) {
    last_.character += count_units(slice(text_, {last_offset_, offset}), encoding_);
  } else {
    last_.character -= count_units(slice(text_, {offset, last_offset_}), encoding_);
  }
  last_offset_ = offset;
  return last_;
}

std::vector<RangeEdit> Positions::edits(const std::vector<TextEdit>& edits) {
  std::vector<RangeEdit> converted;
  converted.reserve(edits.size());
  for (const TextEdit& edit : edits) converted.push_back({range(edit.span), edit.replacement});
  return converted;
}

std::uint32_t Positions::offset(Position position) const {
  const Span line = lines_.line_span(position.line);
  std::uint32_t at = line.begin;
  for (std::uint32_t units = 0; at < line.end && units < position.character; ++at) {
    units += units_at(text_[at], encoding_);
  }
  while (at < line.end && continues_character(text_[at])) ++at;
  return at;
}

Span Positions::span(const Range& range) const {
  const std::uint32_t start = offset(range.start);
  const std::uint32_t end = offset(range.end);
  return {std::min(start, end), std::max(start, end)};
}

}  // namespace delprop::lsp
