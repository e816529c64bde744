#include "data/folder/text_table.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <set>

#include "base/phrases.h"
#include "base/spelling.h"
#include "data/delimited/reader.h"

namespace delprop::data {
namespace {

constexpr std::uint64_t kRowsBetweenStopChecks = 1 << 14;

bool stands_for_nothing(std::string_view cell) {
  constexpr std::array<std::string_view, 9> kMarks{"na",   "n/a", "#n/a", "null", "nan",
                                                   "none", "\\n", "-",    "?"};
  return cell.size() <= 4 && std::ranges::count(kMarks, folded(cell)) > 0;
}

/// What the cells of a column have been so far.
struct TypeEvidence {
  bool has_number = false;
  bool has_fraction = false;
  bool has_word = false;
  std::string mark;  ///< The first that is neither a number nor a word, such as NA.
  std::uint64_t mark_line = 0;

  void add(std::string_view cell, std::uint64_t line) {
    if (cell.empty() || has_word) return;
    const auto number = read_sql_number(cell);
    if (!std::holds_alternative<std::monostate>(number)) {
      has_number = true;
      has_fraction |= std::holds_alternative<double>(number);
    } else if (!stands_for_nothing(cell)) {
      has_word = true;
    } else if (mark.empty()) {
      mark = cell;
      mark_line = line;
    }
  }

  ColumnSchema column(std::string name) const {
    if (has_word || !mark.empty() || !has_number) return {std::move(name), SqlType::Text, "TEXT"};
    return {std::move(name), has_fraction ? SqlType::Real : SqlType::Integer,
            has_fraction ? "REAL" : "INTEGER"};
  }
};

/// False if a cell is not in the encoding that the top of the file suggested.
bool weigh_all_rows(TextTable& table, std::vector<TypeEvidence>& evidence, const Control& control) {
  TextCursor cursor(table.path, table.name, table.layout);
  for (std::uint64_t rows = 0; cursor.next(); ++rows) {
    if (rows % kRowsBetweenStopChecks == 0) control.throw_if_stopped();
    for (std::size_t i = 0; i < evidence.size(); ++i) {
      const std::string_view cell = cursor.cell(i);
      evidence[i].add(cell, cursor.line());
      if (evidence[i].has_word && !is_utf8(cell)) return false;
    }
  }
  cursor.odd_rows().report(table.name, table.notices);
  return true;
}

/// A table's columns need names, all different; `rowid` is the line's.
std::vector<std::string> usable_names(const std::vector<std::string>& header) {
  std::set<std::string> taken{"_rowid_"};
  std::vector<std::string> names;
  for (const std::string& written : header) {
    std::string name = written.empty() ? fmt::format("column{}", names.size()) : written;
    for (int copy = 1; !taken.insert(folded(name)).second; ++copy) name = fmt::format("{}_{}", written, copy);
    names.push_back(std::move(name));
  }
  return names;
}

}  // namespace

TextCursor::TextCursor(const std::filesystem::path& path, const std::string& name, const Layout& layout)
    : file_(path, name),
      stream_(file_, layout.encoding),
      rows_(layout, layout.width),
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
      has_more_ = stream_.append_to(text_, std::max(kBlockBytes, text_.size()));
      rows_.start(text_, !has_more_);
    }
  } catch (const RowFault& fault) {
    throw Fault(fault.what(), {file_.source(), block_line_ + rows_.line()});
  }
}

std::string_view TextCursor::cell(std::size_t column) const {
  if (plain_count_ > 0) return rows_.plain().cell(plain_row_, column);
  return column < rows_.cells().size() ? rows_.cells()[column] : std::string_view();
}

std::variant<std::monostate, std::int64_t, double> read_sql_number(std::string_view text) {
  const std::size_t digit = text.starts_with('+') || text.starts_with('-') ? 1 : 0;
  if (text.size() == digit || ((text[digit] < '0' || text[digit] > '9') && text[digit] != '.')) return {};
  const char* const begin = text.data() + (text.front() == '+' ? 1 : 0);
  const char* const end = text.data() + text.size();
  std::int64_t whole = 0;
  if (const auto [stop, error] = std::from_chars(begin, end, whole); stop == end) {
    if (error == std::errc()) return whole;
    return {};
  }
  double real = 0;
  if (const auto [stop, error] = std::from_chars(begin, end, real); stop == end && error == std::errc())
    return real;
  return {};
}

TextTable describe_text_table(const std::filesystem::path& path, const std::string& name, bool reads_rows,
                              const Control& control) {
  TextTable table{.path = path, .name = name, .stamp = FileStamp::of(path)};
  table.hints.headers = true;
  table.hints.comments = false;
  table.hints.empty_rows = true;
  table.hints.usual_delimiter =
      folded(path.filename().string()).find(".tsv") == std::string::npos ? ',' : '\t';
  const InputFile file(path, name);
  std::vector<TypeEvidence> evidence;
  for (Encoding encoding = detect_encoding(file, std::nullopt);;) {
    DetectedLayout detected = detect_layout(file, encoding, table.hints);
    table.layout = std::move(detected.layout);
    table.notices = std::move(detected.notices);
    if (table.layout.header.empty())
      throw Fault("this file is empty; its first line must name the table's columns", {.path = name});
    evidence.assign(table.layout.header.size(), {});
    for (std::size_t row = 0; row < detected.rows.size() && !reads_rows; ++row) {
      for (std::size_t i = 0; i < std::min(evidence.size(), detected.rows[row].size()); ++i)
        evidence[i].add(detected.rows[row][i], 0);
    }
    if (!reads_rows || weigh_all_rows(table, evidence, control)) break;
    const Encoding guess = guess_encoding_throughout(file, control);
    if (guess == encoding || !guess.guessed)
      throw Fault("this file mixes UTF-8 with other bytes; save it as UTF-8", {.path = name});
    encoding = guess;
  }
  for (const std::string& column : usable_names(table.layout.header)) {
    const TypeEvidence& found = evidence[table.columns.size()];
    table.columns.push_back(found.column(column));
    table.column_notices.emplace_back();
    if (!found.has_number || found.has_word || found.mark.empty()) continue;
    table.column_notices.back() = {
        Severity::Warning,
        "numbers-as-text",
        fmt::format("{0} makes {1} a column of text, in which 10 comes before 9; empty such cells, or write "
                    "CAST(NULLIF({2}, '{3}') AS REAL)",
                    quote_value(found.mark), quoted_text(column), quote_name(column), found.mark),
        {name, found.mark_line}};
  }
  return table;
}

}  // namespace delprop::data
