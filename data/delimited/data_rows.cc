#include "data/delimited/data_rows.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/phrases.h"
#include "base/unicode.h"
#include "data/delimited/sample.h"
#include "data/store/batch.h"
#include "data/text/limits.h"

namespace delprop::data {
namespace {

[[noreturn]] void refuse_long_row() {
  throw RowFault{
      fmt::format("this row is longer than the limit of {} MiB for a row or a cell; look for a quote "
                  "that is never closed",
                  kMaxRowBytes >> 20)};
}

/// Whether the row that starts the text would have its cells if a backslash escaped quotes.
bool needs_backslash(const Layout& layout, std::string_view text) {
  CsvDialect dialect = layout.dialect;
  dialect.backslash = true;
  RowSplitter splitter(dialect, 0);
  return !layout.dialect.backslash && splitter.split(text, true) == Split::Done &&
         splitter.width() == layout.width &&
         text.substr(0, splitter.bytes()).find("\\\"") != std::string_view::npos;
}

[[noreturn]] void refuse_backslash() {
  throw RowFault{
      R"(this row writes a quote as \" inside quotes, where CSV doubles it; set escape=backslash)"};
}

[[noreturn]] void refuse_quotes(Split split) {
  throw RowFault{
      split == Split::UnclosedQuote
          ? "a quote in this row is never closed; close it, or set rfc4180=false to take quotes as text"
          : "text follows a closing quote in this row; close each quote and double those inside a "
            "cell, or set rfc4180=false to take quotes as text"};
}

}  // namespace

void OddRows::add(Kind kind, std::uint64_t line) {
  if (tallies_[kind].count++ == 0) tallies_[kind].first_line = line;
}

void OddRows::append(const OddRows& later, std::uint64_t first_line) {
  for (std::size_t kind = 0; kind < KindCount; ++kind) {
    if (tallies_[kind].count == 0) tallies_[kind].first_line = first_line + later.tallies_[kind].first_line;
    tallies_[kind].count += later.tallies_[kind].count;
  }
}

void OddRows::report(const std::string& source, std::vector<Notice>& notices) const {
  constexpr std::array<std::pair<const char*, const char*>, KindCount> kTexts = {{
      {"short-row", "this row has fewer cells than the others; check that the missing ones are the last"},
      {"long-row", "this row has more cells than the others; the last ones are ignored"},
      {"long-row",
       "this row has more cells than the others, though the last are empty; if a cell such as 1,200 has "
       "shifted the rest, quote it, and else remove the extra delimiter"},
      {"skipped-comment",
       "this line starts with # and is skipped as a comment; if it is data, quote its first cell or set "
       "comments=false"},
      {"repeated-header",
       "this row repeats the header and is skipped; if it is data, quote one of its cells"},
  }};
  for (std::size_t kind = 0; kind < KindCount; ++kind) {
    const auto [count, line] = tallies_[kind];
    if (count == 0) continue;
    const std::string others = count == 1 ? "" : fmt::format(" ({} more like it)", count - 1);
    notices.push_back({Severity::Warning, kTexts[kind].first, kTexts[kind].second + others, {source, line}});
  }
}

DataRows::DataRows(const Layout& layout, std::size_t needed, bool verbatim)
    : layout_(layout),
      needed_(needed),
      splitter_(layout.dialect, std::max<std::size_t>(verbatim ? layout.width : needed, 1), verbatim),
      plain_(layout.dialect, layout.width >= needed ? layout.width : 0) {}

void DataRows::start(std::string_view text, bool is_last) {
  if (is_last && text.ends_with('\x1a')) text.remove_suffix(1);  // DOS ends a text file with Ctrl-Z.
  rest_ = text;
  is_last_ = is_last;
  line_ = next_line_ = 0;
  odd_rows_ = {};
  last_row_ = {};
}

std::size_t DataRows::next_plain(std::size_t most) {
  most = std::min(most, plain_.scan(rest_));
  std::size_t count = 0;
  while (count < most && is_plain_data(count)) ++count;
  line_ = next_line_;
  next_line_ += count;
  if (count == 0) return 0;
  last_row_ = {plain_.content(count - 1), next_line_ - 1};
  rest_.remove_prefix(plain_.start(count) - rest_.data());
  return count;
}

/// Whether a plain row is surely data. A row that may be empty, a comment or a header is left to `next`.
bool DataRows::is_plain_data(std::size_t row) const {
  const std::string_view text = plain_.content(row);
  const std::string& header = layout_.header_line;
  if (text.empty() || (text.size() == header.size() && text[0] == header[0] && text == header)) return false;
  if (is_aligned_) {
    // Single spaces can be taken as delimiters, but not runs of them.
    for (std::size_t column = 0; column < layout_.width; ++column) {
      if (plain_.raw_cell(row, column).empty()) return false;
    }
    if (text.find('\t') != std::string_view::npos) return false;
  }
  // The quick case: a row that starts with a visible ASCII character above `#` is neither empty nor a
  // comment.
  if (static_cast<signed char>(text[0]) > '#' && text[0] != layout_.dialect.delimiter[0]) return true;
  if (text[0] == '#' || text.starts_with("\ufeff")) return false;
  for (std::size_t column = 0; column < layout_.width; ++column) {
    if (!trim_cell(plain_.cell(row, column)).empty()) return true;
  }
  return false;
}

bool DataRows::next() {
  while (split_row()) {
    const std::string_view row = rest_.substr(0, splitter_.content_bytes());
    rest_.remove_prefix(splitter_.bytes());
    next_line_ += splitter_.lines();
    if (!is_data(row)) continue;
    last_row_ = {row, line_};
    return true;
  }
  if (rest_.size() > kMaxRowBytes + 2) refuse_long_row();
  return false;
}

/// Skips comments, and splits the next row. Returns false if no whole row is left.
bool DataRows::split_row() {
  line_ = next_line_;
  while (rest_.starts_with('#') && layout_.dialect.quoting && layout_.dialect.comments &&
         is_plain_comment(rest_)) {
    const std::size_t bytes = first_line_bytes(rest_, is_last_);
    if (bytes == 0) return false;
    odd_rows_.add(OddRows::Comment, line_);
    rest_.remove_prefix(bytes);
    line_ = ++next_line_;
  }
  if (rest_.empty()) return false;
  const Split split = splitter_.split(rest_, is_last_);
  if (split == Split::Done || split == Split::NeedsMore) return split == Split::Done;
  if (needs_backslash(layout_, rest_)) refuse_backslash();
  refuse_quotes(split);
}

/// Whether the row that was just split is data, and not an empty row, a repeated header or a comment.
bool DataRows::is_data(std::string_view row) {
  if (row.size() > kMaxRowBytes) refuse_long_row();
  if (row.empty()) return false;
  const bool is_empty = layout_.dialect.quoting
                            ? splitter_.filled() == 0 && (layout_.width > 1 || row != "\"\"")
                            : splitter_.width() < needed_ && trim(row).empty();
  if (is_empty && !(layout_.empty_rows && splitter_.width() > 1)) return false;
  if (row.starts_with("\ufeff")) row.remove_prefix(3);
  if (row.size() > layout_.width * 2 && row == layout_.header_line) {  // Single letters may be data.
    odd_rows_.add(OddRows::RepeatedHeader, line_);
    return false;
  }
  if (row.starts_with('#') && layout_.dialect.comments && splitter_.width() == 1 && layout_.width > 1) {
    odd_rows_.add(OddRows::Comment, line_);
    return false;
  }
  check_width(row);
  return true;
}

/// Throws RowFault if the row has too few or too many cells to be read, and counts a lesser mismatch as odd.
void DataRows::check_width(std::string_view row) {
  const std::size_t width = splitter_.width();
  const CsvDialect& dialect = layout_.dialect;
  const std::size_t expected = std::max(needed_, layout_.width);
  const std::size_t least = dialect.is_aligned() ? expected : needed_;
  const bool is_long = splitter_.filled() > layout_.width && layout_.width > 0;
  if (width < least || (is_long && dialect.quoting)) {
    if (needs_backslash(layout_, row)) refuse_backslash();
    throw RowFault{fmt::format(
        "{} has {} where {} expected, with delimiter={}; {}, or set `skip` or `headers` if it is a title, or "
        "`footer` if it ends the file",
        quote_value(row), counted(width, "cell"), expected == 1 ? "1 is" : fmt::format("{} are", expected),
        quote_value(dialect.delimiter),
        width < least ? "complete or remove the row, set `delimiter`"
                      : "quote cells that hold it, set `delimiter`")};
  }
  if (width > std::max(layout_.width, is_long ? 0 : layout_.padded_width) && layout_.width > 0)
    odd_rows_.add(is_long ? OddRows::Long : OddRows::Padded, line_);
  if (width < layout_.width) odd_rows_.add(OddRows::Short, line_);
}

}  // namespace delprop::data
