// Between the analysis's byte offsets and the protocol's positions.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "analysis/document.h"
#include "daemon/lsp/workspace/protocol.h"

namespace delprop::lsp {

enum class PositionEncoding { Utf8, Utf16, Utf32 };

std::uint32_t count_units(std::string_view text, PositionEncoding encoding);

/// Valid until the document's next edit. Whatever lies past the end of a line or of the text is clamped.
class Positions {
 public:
  Positions(const Document& document, PositionEncoding encoding)
      : text_(document.text()), lines_(document.lines()), encoding_(encoding) {}

  /// Counts on from the last position asked for, so going through a very long line stays linear.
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
