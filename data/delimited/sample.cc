#include "data/delimited/sample.h"

#include <algorithm>
#include <map>

#include "base/unicode.h"
#include "data/text/column_names.h"
#include "data/text/limits.h"

namespace delprop::data {
namespace {

constexpr std::size_t kSampleRows = 200;
constexpr std::size_t kSampleCells = 4 * kMaxColumns;
constexpr std::size_t kMostPreambleRows = 30;

bool is_surely_comment(std::string_view line) {
  const auto rest = after_comment_mark(line);
  return rest && (rest->empty() || rest->starts_with(' '));
}

std::vector<SampleRow> split_rows(const FileTop& top, const CsvDialect& dialect) {
  RowSplitter splitter(dialect, kMaxColumns + 1);
  std::vector<SampleRow> rows;
  std::size_t plain_rows = 0;
  std::size_t cells = 0;
  std::uint64_t line = top.line;
  for (std::size_t at = top.offset;
       at < top.text.size() && plain_rows < kSampleRows && cells < kSampleCells;) {
    const std::string_view rest = top.text.substr(at);
    const std::string_view first_line = rest.substr(0, first_line_bytes(rest, top.is_whole));
    if (first_line.empty()) break;
    const bool marked = dialect.comments && after_comment_mark(first_line).has_value();
    const bool comment =
        marked && is_surely_comment(first_line.substr(0, first_line.find_last_not_of("\r\n") + 1));
    const Split split = comment ? splitter.split(first_line, true) : splitter.split(rest, top.is_whole);
    if (split == Split::NeedsMore && plain_rows > 0) break;
    const bool valid = split == Split::Done;
    SampleRow row{.text = valid ? rest.substr(0, splitter.content_bytes()) : first_line,
                  .end = at + (valid ? splitter.bytes() : first_line.size()),
                  .line = line,
                  .next_line = line + (valid ? splitter.lines() : 1),
                  .is_comment = comment && (plain_rows == 0 || is_plain_comment(first_line))};
    at = row.end;
    line = row.next_line;
    if (valid && splitter.filled() == 0) {
      if (!rows.empty()) rows.back().precedes_gap = true;
      // An empty row is dropped, unless it holds values: a lone "" in quotes, or empty cells that are taken
      // exactly.
      if (dialect.quoting ? row.text != "\"\"" : row.text.empty()) continue;
    }
    if (valid) {
      row.cells.assign(splitter.cells().begin(), splitter.cells().end());
      row.filled = splitter.filled();
    }
    plain_rows += marked && plain_rows == 0 ? 0 : 1;
    cells += row.cells.size() + 1;
    rows.push_back(std::move(row));
  }
  return rows;
}

/// Returns the key with the highest count, and of several such keys the largest.
std::size_t mode_of(const std::map<std::size_t, std::size_t>& counts) {
  const auto most = std::max_element(counts.rbegin(), counts.rend(), [](const auto& left, const auto& right) {
    return left.second < right.second;
  });
  return most == counts.rend() ? 0 : most->first;
}

}  // namespace

std::optional<std::string_view> after_comment_mark(std::string_view line) {
  if (!line.starts_with('#') && !line.starts_with('%') && !line.starts_with("//")) return std::nullopt;
  return line.substr(std::min(line.find_first_not_of(line[0]), line.size()));
}

bool is_plain_comment(std::string_view line) {
  return line.starts_with('#') && (line.size() == 1 || line[1] == ' ' || line[1] == '\r' || line[1] == '\n');
}

Sample take_sample(const FileTop& top, const CsvDialect& dialect) {
  Sample sample{dialect, split_rows(top, dialect)};
  const auto is_unmarked = [&](const SampleRow& row) {
    return !dialect.comments || !after_comment_mark(row.text);
  };
  const bool has_unmarked = std::ranges::any_of(sample.rows, is_unmarked);
  std::map<std::size_t, std::size_t> widths;
  std::map<std::size_t, std::size_t> filled;
  std::size_t counted = 0;
  for (const SampleRow& row : sample.rows) {
    if (row.is_comment || (counted == 0 && has_unmarked && !is_unmarked(row))) continue;
    ++counted;
    if (row.cells.empty()) continue;
    ++widths[row.cells.size()];
    ++filled[row.filled];
  }
  sample.usual_width = mode_of(widths);
  sample.usual_filled = mode_of(filled);
  sample.agreement =
      counted == 0 ? 0 : static_cast<double>(widths[sample.usual_width]) / static_cast<double>(counted);
  // "#fff,white" is data if it has the cells of a row, and so is "# 1" where cells are taken exactly.
  for (; sample.first < sample.rows.size(); ++sample.first) {
    SampleRow& row = sample.rows[sample.first];
    const bool fits = row.cells.size() == sample.usual_width || sample.usual_width == 0;
    const bool is_data =
        fits && (dialect.quoting ? !row.is_comment : sample.usual_width < 2 || !row.is_comment);
    if (is_unmarked(row) || is_data) break;
    row.is_comment = true;
  }
  return sample;
}

std::optional<HeaderRow> find_named_row(const Sample& sample,
                                        const std::vector<std::vector<std::string>>& names) {
  RowSplitter splitter(sample.dialect, kMaxColumns);
  const std::size_t end = std::min(sample.rows.size(), sample.first + kMostPreambleRows);
  // The last comment is tried last: a list of columns there is often followed by the real header.
  for (std::size_t step = sample.first; step < end + (sample.first > 0 ? 1 : 0); ++step) {
    const std::size_t index = step < end ? step : sample.first - 1;
    const SampleRow& row = sample.rows[index];
    HeaderRow named{index, row.cells};
    if (index < sample.first && splitter.split(trim(*after_comment_mark(row.text)), true) == Split::Done) {
      if (splitter.width() != sample.usual_width) continue;
      named.cells.assign(splitter.cells().begin(), splitter.cells().end());
    }
    const ColumnNames header(named.cells);
    for (const auto& list : names) {
      // Single letters below a row of data may be data too, so they do not mark a header.
      const bool is_conclusive =
          index <= sample.first || !sample.fits(sample.rows[index - 1]) ||
          std::ranges::any_of(list, [](const std::string& name) { return name.size() > 1; });
      if (is_conclusive && header.has_all(list)) return named;
    }
  }
  return std::nullopt;
}

}  // namespace delprop::data
