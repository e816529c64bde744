#include "daemon/lsp/workspace/changes.h"

#include <ranges>

namespace delprop::lsp {

void apply_changes(const std::vector<ContentChange>& changes, PositionEncoding encoding, Document& document) {
  for (auto change = changes.begin(); change != changes.end();) {
    // A rename or a replacement comes back as thousands of changes, from the end of the text to its start.
    // None of those moves the next, so they are applied as one, and the lines are counted once.
    const Positions positions(document, encoding);
    const Span whole{0, static_cast<std::uint32_t>(document.text().size())};
    std::vector<TextEdit> run;
    for (; change != changes.end(); ++change) {
      const Span span = change->range ? positions.span(*change->range) : whole;
      if (!run.empty() && span.end >= run.back().span.begin) break;
      run.push_back({span, change->text});
    }
    Span covered{run.back().span.begin, run.back().span.begin};
    std::string replacement;
    for (const TextEdit& edit : std::views::reverse(run)) {
      replacement.append(slice(document.text(), {covered.end, edit.span.begin})).append(edit.replacement);
      covered.end = edit.span.end;
    }
    document.edit(covered, replacement);
  }
}

}  // namespace delprop::lsp
