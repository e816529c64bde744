#include "analysis/text/line_index.h"

#include <algorithm>

namespace delprop {

LineIndex::LineIndex(std::string_view text) {
  const auto size = static_cast<std::uint32_t>(text.size());
  std::uint32_t begin = 0;
  for (std::uint32_t at = 0; at < size; ++at) {
    if (text[at] != '\n' && text[at] != '\r') continue;
    lines_.push_back({begin, at});
    if (text[at] == '\r' && at + 1 < size && text[at + 1] == '\n') ++at;
    begin = at + 1;
  }
  lines_.push_back({begin, size});
}

Span LineIndex::line_span(std::uint32_t line) const {
  return line < lines_.size() ? lines_[line] : Span{lines_.back().end, lines_.back().end};
}

LineColumn LineIndex::position(std::uint32_t offset) const {
  const auto line = std::ranges::upper_bound(lines_, offset, {}, &Span::begin) - 1;
  return {static_cast<std::uint32_t>(line - lines_.begin()), std::min(offset, line->end) - line->begin};
}

std::uint32_t LineIndex::offset(LineColumn position) const {
  const Span line = line_span(position.line);
  return line.begin + std::min(position.column, line.end - line.begin);
}

}  // namespace delprop
