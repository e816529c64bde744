#include "data/delimited/visit_rows.h"

#include "data/delimited/reader.h"
#include "data/text/text_stream.h"

namespace delprop::data {

void visit_rows(const InputFile& file, const Layout& layout, const std::vector<std::uint64_t>& lines,
                const std::function<void(const DataRows&)>& on_row,
                const std::function<void(std::string_view)>& on_other, const Control& control) {
  TextStream stream(file, layout.encoding);
  std::string text;
  stream.append_to(text, layout.offset);
  on_other(text);
  text.clear();
  DataRows rows(layout, 0, true);
  auto wanted = lines.begin();
  std::uint64_t line = layout.first_line;
  for (bool has_more = true; has_more;) {
    control.throw_if_stopped();
    has_more = stream.append_to(text, std::max(kBlockBytes, text.size()));
    rows.start(text, !has_more);
    const char* unsent = text.data();
    try {
      while (true) {
        rows.next_plain(wanted == lines.end() ? SIZE_MAX : *wanted - line - rows.next_line());
        if (!rows.next()) break;
        if (wanted == lines.end() || *wanted != line + rows.line()) continue;
        ++wanted;
        on_other({unsent, std::to_address(rows.row().begin())});
        on_row(rows);
        unsent = rows.rest().data();
      }
    } catch (const RowFault& fault) {
      throw Fault(fault.what(), {file.source(), line + rows.line()});
    }
    const char* end = has_more ? rows.rest().data() : text.data() + text.size();
    on_other({unsent, end});
    line += rows.line();
    text.erase(0, end - text.data());
  }
}

}  // namespace delprop::data
