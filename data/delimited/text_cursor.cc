#include "data/delimited/text_cursor.h"

#include <algorithm>
#include <utility>

#include "data/delimited/reader.h"

namespace delprop::data {

TextCursor::TextCursor(const std::filesystem::path& path, const std::string& name, const Layout& layout)
    : file_(path, name),
      stream_(file_, layout.encoding),
      rows_(layout, layout.width),
      unread_(end_of_data(file_, layout) - layout.offset),
      block_line_(layout.first_line) {
  stream_.append_to(text_, layout.offset);
  text_.clear();
  rows_.start(text_, false);
}

bool TextCursor::next() {
  if (++plain_row_ < plain_count_) return true;
  try {
    // After a run of plain rows comes one that is not, or the end of the block.
    const bool after_plain = std::exchange(plain_count_, 0) > 0;
    if (after_plain && rows_.next()) return true;
    while (true) {
      plain_row_ = 0;
      plain_count_ = rows_.next_plain();
      if (plain_count_ > 0 || rows_.next()) return true;
      odd_rows_.append(rows_.odd_rows(), block_line_);
      if (!has_more_) return false;
      block_line_ += rows_.line();
      text_.erase(0, text_.size() - rows_.rest().size());
      const std::size_t size = std::min<std::uint64_t>(std::max(kBlockBytes, text_.size()), unread_);
      unread_ -= size;
      has_more_ = stream_.append_to(text_, size) && unread_ > 0;
      rows_.start(text_, !has_more_);
    }
  } catch (const RowFault& fault) {
    throw Fault(fault.what(), {file_.source(), block_line_ + rows_.line()});
  }
}

}  // namespace delprop::data
