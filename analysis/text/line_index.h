#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "base/diagnostic.h"

namespace delprop {

/// A line and a column, which both count from 0. The column counts bytes.
struct LineColumn {
  std::uint32_t line = 0;
  std::uint32_t column = 0;
  friend auto operator<=>(const LineColumn&, const LineColumn&) = default;
};

/// Converts between byte offsets and line and column. Lines end with \n, \r\n or \r. Arguments past the end
/// of a line or of the text are clamped to it.
class LineIndex {
 public:
  explicit LineIndex(std::string_view text = {});

  /// The number of lines, which is at least 1: a final line end is followed by an empty line.
  std::uint32_t line_count() const { return static_cast<std::uint32_t>(lines_.size()); }
  /// The span of a line, without its line end.
  Span line_span(std::uint32_t line) const;
  LineColumn position(std::uint32_t offset) const;
  std::uint32_t offset(LineColumn position) const;

 private:
  std::vector<Span> lines_;
};

}  // namespace delprop
