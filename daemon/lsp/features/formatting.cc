#include <nlohmann/json.hpp>

#include "analysis/format/format.h"
#include "daemon/lsp/features/features.h"

namespace delprop::lsp {

Json formatting(DocumentRequest& request) {
  // Only white space changes, so each gap between two tokens is an edit of its own, and the editor's cursor,
  // marks and folds stay where they are.
  const std::string& before = request.document.text();
  const std::string after = format_document(request.document);
  const auto gap_at = [](const std::string& text, std::size_t offset) {
    return std::string_view(text).substr(offset, text.find_first_not_of(" \t\r\n", offset) - offset);
  };
  std::vector<TextEdit> edits;
  for (std::size_t from = 0, to = 0; from <= before.size(); ++from, ++to) {
    std::string_view old_gap = gap_at(before, from);
    std::string_view new_gap = gap_at(after, to);
    // Should anything else differ, such as a rare kind of space, the rest is replaced whole.
    if (before[from + old_gap.size()] != after[to + new_gap.size()]) {
      while (from > 0 && continues_character(before[from])) {
        --from;
        --to;
      }
      old_gap = std::string_view(before).substr(from);
      new_gap = std::string_view(after).substr(to);
    }
    if (old_gap != new_gap) {
      const auto begin = static_cast<std::uint32_t>(from);
      edits.push_back({{begin, begin + static_cast<std::uint32_t>(old_gap.size())}, std::string(new_gap)});
    }
    from += old_gap.size();
    to += new_gap.size();
  }
  // Editors apply edits one by one, and slowly, so more than this many are sent as one replacement.
  constexpr std::size_t kMaxEdits = 2'000;
  if (edits.size() > kMaxEdits) edits = {{{0, static_cast<std::uint32_t>(before.size())}, after}};
  return request.positions.edits(edits);
}

}  // namespace delprop::lsp
