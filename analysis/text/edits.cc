#include "analysis/text/edits.h"

#include <algorithm>
#include <cassert>

namespace delprop {

std::string apply_edits(std::string_view text, const std::vector<TextEdit>& edits, std::uint32_t offset) {
  assert(std::ranges::is_sorted(edits, {}, [](const TextEdit& edit) { return edit.span.begin; }));
  std::string edited;
  std::size_t copied = 0;
  for (const TextEdit& edit : edits) {
    edited += text.substr(copied, edit.span.begin - offset - copied);
    edited += edit.replacement;
    copied = edit.span.end - offset;
  }
  edited += text.substr(copied);
  return edited;
}

}  // namespace delprop
