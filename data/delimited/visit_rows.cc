#include "data/delimited/visit_rows.h"

#include <algorithm>
#include <cassert>

#include "data/delimited/reader.h"
#include "data/text/text_stream.h"

namespace delprop::data {

void visit_rows(const InputFile& file, const Layout& layout, const std::vector<std::uint64_t>* lines,
                const std::function<void(const DataRows&)>& on_row,
                const std::function<void(std::string_view)>& on_other, const Control& control) {
  assert(lines == nullptr || std::ranges::is_sorted(*lines));
  TextStream stream(file, layout.encoding);
  std::string text;
  stream.append_to(text, layout.offset);
  const auto pass = [&](std::string_view other) {
    if (on_other) on_other(other);
  };
  pass(text);
  text.clear();
  DataRows rows(layout, 0, true);
  std::span<const std::uint64_t> wanted;
  if (lines != nullptr) wanted = *lines;
  std::uint64_t line = layout.first_line;
  std::uint64_t left = end_of_data(file, layout) - layout.offset;
  for (bool has_more = true; has_more && (on_other || lines == nullptr || !wanted.empty());) {
    control.throw_if_stopped();
    const std::size_t size = std::min<std::uint64_t>(std::max(kBlockBytes, text.size()), left);
    left -= size;
    has_more = stream.append_to(text, size) && left > 0;
    rows.start(text, !has_more);
    const char* unsent = text.data();
    try {
      while (true) {
        if (lines != nullptr)
          rows.next_plain(wanted.empty() ? SIZE_MAX : wanted[0] - line - rows.next_line());
        if (!rows.next()) break;
        if (lines != nullptr) {
          if (wanted.empty() || wanted[0] != line + rows.line()) continue;
          wanted = wanted.subspan(1);
        }
        pass({unsent, std::to_address(rows.row().begin())});
        on_row(rows);
        unsent = rows.rest().data();
      }
    } catch (const RowFault& fault) {
      throw Fault(fault.what(), {file.source(), line + rows.line()});
    }
    const char* end = has_more ? rows.rest().data() : text.data() + text.size();
    pass({unsent, end});
    line += rows.line();
    text.erase(0, end - text.data());
  }
  if (!on_other) return;
  for (bool has_more = true; has_more;) has_more = stream.append_to(text, kBlockBytes);
  on_other(text);  // The footer.
}

}  // namespace delprop::data
