// Source text with positions marked in it: ^ is the cursor, and [[ ]] enclose a span.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/document.h"
#include "analysis/text/edits.h"

namespace delprop {

struct MarkedText {
  explicit MarkedText(std::string_view marked) {
    std::string text;
    while (!marked.empty()) {
      const auto offset = static_cast<std::uint32_t>(text.size());
      const bool opens = marked.starts_with("[[");
      const bool closes = marked.starts_with("]]");
      if (opens) {
        spans.push_back({offset, offset});
      } else if (closes) {
        spans.back().end = offset;
      } else if (marked.front() == '^') {
        cursor = offset;
      } else {
        text += marked.front();
      }
      marked.remove_prefix(opens || closes ? 2 : 1);
    }
    document = Document(text);
  }

  /// The text with other spans marked, to compare with what a test wrote.
  std::string with_marks(const std::vector<Span>& marked) const {
    std::vector<TextEdit> marks;
    for (const Span span : marked) {
      marks.push_back({{span.begin, span.begin}, "[["});
      marks.push_back({{span.end, span.end}, "]]"});
    }
    return edited(marks);
  }

  std::string edited(std::vector<TextEdit> edits) const {
    std::ranges::stable_sort(edits, {}, &TextEdit::span);
    return apply_edits(document.text(), edits);
  }

  Document document;
  std::uint32_t cursor = 0;
  std::vector<Span> spans;
};

}  // namespace delprop
