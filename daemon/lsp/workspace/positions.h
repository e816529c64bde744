// Converts between the analysis's byte offsets and the protocol's positions.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "analysis/document.h"
#include "daemon/lsp/workspace/protocol.h"

namespace delprop::lsp {

enum class PositionEncoding { Utf8, Utf16, Utf32 };

/// Whether a byte of UTF-8 continues a character, and so does not start one.
inline bool continues_character(unsigned char byte) {
  return (byte & 0xC0) == 0x80;
}

/// The length of a UTF-8 text in the code units of `encoding`.
std::uint32_t count_units(std::string_view text, PositionEncoding encoding);

/// A converter for one document, valid until the document's next edit. Whatever lies past the end of a line
/// or of the text is clamped.
class Positions {
 public:
  Positions(const Document& document, PositionEncoding encoding)
      : text_(document.text()), lines_(document.lines()), encoding_(encoding) {}

  /// The position of a byte offset. It counts on from the last one asked for, so that going through a very
  /// long line takes linear time.
  Position position(std::uint32_t offset);
  Range range(Span span) { return {position(span.begin), position(span.end)}; }
  std::vector<RangeEdit> edits(const std::vector<TextEdit>& edits);

  std::uint32_t offset(Position position) const;
  Span span(const Range& range) const;

 private:
  std::string_view text_;
  const LineIndex& lines_;
  PositionEncoding encoding_;
  std::uint32_t last_offset_ = 0;
  Position last_;
};

}  // namespace delprop::lsp
