#include "data/delimited/layout.h"

#include <fmt/core.h>

#include <algorithm>
#include <deque>

#include "base/phrases.h"
#include "base/unicode.h"
#include "data/delimited/delimiter.h"
#include "data/delimited/header.h"
#include "data/text/limits.h"
#include "data/text/text_stream.h"

namespace delprop::data {
namespace {

/// Moves past `count` lines; false if the text has fewer.
bool skip_lines(FileTop& top, std::size_t count) {
  for (; count > 0; --count) {
    const std::size_t bytes = first_line_bytes(top.text.substr(top.offset), top.is_whole);
    if (bytes == 0) return false;
    top.offset += bytes;
    ++top.line;
  }
  return true;
}

/// Whether enough lines that are neither blank nor comments follow the first `skip` lines to detect a layout.
bool has_enough_lines(FileTop top, std::size_t skip) {
  constexpr int kEnoughLines = 10;
  if (!skip_lines(top, skip)) return false;
  for (int lines = 0; lines < kEnoughLines;) {
    const std::string_view rest = top.text.substr(top.offset);
    if (!skip_lines(top, 1)) return false;
    lines += after_comment_mark(rest) || rest[0] == '\n' || rest[0] == '\r' ? 0 : 1;
  }
  return true;
}

/// Reads enough of the file into `text` to detect its layout. The result points into `text`.
FileTop read_top(const InputFile& file, const Encoding& encoding, std::size_t skip, std::string& text) {
  constexpr std::size_t kFirstReadBytes = 32 << 10;
  TextStream stream(file, encoding);
  FileTop top;
  for (std::size_t size = kFirstReadBytes;; size = text.size()) {
    top.is_whole = !stream.append_to(text, size);
    top.text = text;
    if (top.is_whole || text.size() >= kMaxRowBytes || has_enough_lines(top, skip)) break;
  }
  if (!skip_lines(top, skip) && !top.is_whole) {
    throw Fault(fmt::format("`skip` passes over more than {} MiB, which is the limit", kMaxRowBytes >> 20),
                {.path = file.source()});
  }
  return top;
}

/// Skips a first line such as Excel's "sep=;", which may be quoted or padded, and returns the delimiter in
/// it.
std::optional<std::string> take_separator_line(FileTop& top) {
  std::string_view line = top.text.substr(top.offset);
  line = line.substr(0, first_line_bytes(line, top.is_whole));
  if (line.starts_with('"')) line.remove_prefix(1);
  if (line.size() < 5 || fold_case(line.substr(0, 4)) != "sep=") return std::nullopt;
  std::string separator(1, line[4]);
  if (!is_ascii(separator) || separator.find_first_of("\"\r\n") == 0) return std::nullopt;
  if (line.find_first_not_of(separator + "\" \r\n", 5) != std::string_view::npos) return std::nullopt;
  skip_lines(top, 1);
  return separator;
}

/// Warns that the encoding is a guess, and shows a cell that depends on it.
void note_guess(const Sample& sample, const Encoding& encoding, const std::string& source,
                std::vector<Notice>& notices) {
  Notice notice{Severity::Warning,
                "encoding-guessed",
                "the file is not UTF-8, so it is read as " + encoding.name,
                {.path = source}};
  for (const SampleRow& row : sample.rows) {
    const auto cell = std::ranges::find_if_not(row.cells, is_ascii);
    if (cell == row.cells.end()) continue;
    notice.message += ", which gives " + quote_value(*cell);
    notice.place.line = row.line;
    break;
  }
  notice.message += fmt::format("; set encoding=\"{}\" to confirm this, or name another", encoding.name);
  notices.push_back(std::move(notice));
}

std::size_t least_row_width(const Sample& sample, std::size_t first) {
  std::size_t least = sample.usual_width;
  for (const SampleRow& row : std::span(sample.rows).subspan(first)) {
    if (!row.is_comment && row.cells.size() > 1) least = std::min(least, row.cells.size());
  }
  return least;
}

}  // namespace

std::uint64_t end_of_data(const InputFile& file, const Layout& layout) {
  if (layout.footer.value_or(0) == 0) return UINT64_MAX;
  TextStream stream(file, layout.encoding);
  std::deque<std::uint64_t> starts;  // Where the last lines that are not empty start.
  std::uint64_t offset = 0;
  std::uint64_t start = 0;
  constexpr std::string_view kFillers = " \t\x1a,;|";  // A line of only these counts as empty.
  bool has_more = true;
  for (std::string text; has_more; text.clear()) {
    has_more = stream.append_to(text, 64 << 10);
    for (const char byte : text) {
      ++offset;
      if (byte == '\n' || byte == '\r') {
        start = offset;
      } else if ((starts.empty() || starts.back() != start) && kFillers.find(byte) == std::string::npos) {
        starts.push_back(start);
        if (starts.size() > *layout.footer) starts.pop_front();
      }
    }
  }
  return std::max(starts.empty() ? 0 : starts.front(), layout.offset);
}

DetectedLayout detect_layout(const InputFile& file, const Encoding& encoding, const LayoutHints& hints) {
  const std::string& source = file.source();
  std::string text;
  FileTop top = read_top(file, encoding, hints.skip, text);
  auto announced = hints.is_facts ? std::nullopt : take_separator_line(top);
  if (hints.is_facts && top.text.find('\t') != std::string_view::npos) announced = "\t";
  if (top.is_whole && hints.footer > 0) {
    top.text = top.text.substr(
        0, end_of_data(file, {.encoding = encoding, .offset = top.offset, .footer = hints.footer}));
  }
  const auto delimiter = hints.delimiter ? hints.delimiter : announced;
  Sample sample =
      delimiter ? take_sample(top, hints.dialect_with(*delimiter)) : detect_delimiter(top, hints, source);

  DetectedLayout detected{{encoding, sample.dialect, top.offset, top.line, sample.usual_width}};
  Layout& layout = detected.layout;
  layout.empty_rows = hints.empty_rows;
  if (encoding.guessed) note_guess(sample, encoding, source, detected.notices);
  std::size_t first = sample.first;
  layout.lines_above = (first > 0 ? sample.rows[first - 1].next_line : top.line) - 1;
  if (auto header = detect_header(sample, hints, source, detected.notices)) {
    layout.lines_above = sample.rows[header->index].line - 1;
    layout.width = header->cells.size();
    layout.header = std::move(header->cells);
    layout.header_line = sample.rows[header->index].text;
    first = header->index + 1;
    if (first < sample.rows.size() && is_ruler(sample.rows[first])) ++first;
  } else {
    note_comments_like_data(sample, hints, source, detected.notices);
  }
  layout.footer = hints.footer;
  layout.padded_width = least_row_width(sample, first);
  if (layout.width > 0 && layout.width < hints.least_width) detected.advice = advise_delimiter(top, hints);
  if (layout.width > kMaxColumns) {
    throw Fault(fmt::format("the rows have more than {} cells, which is the limit", kMaxColumns),
                {source, top.line});
  }
  if (first > 0) {
    layout.offset = sample.rows[first - 1].end;
    layout.first_line = sample.rows[first - 1].next_line;
  }
  for (; first < sample.rows.size(); ++first) {
    SampleRow& row = sample.rows[first];
    if (!row.cells.empty() && !(row.is_comment && hints.quoting))
      detected.rows.push_back(std::move(row.cells));
  }
  return detected;
}

}  // namespace delprop::data
