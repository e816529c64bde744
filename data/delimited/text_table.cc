#include "data/delimited/text_table.h"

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
  bool finds_dates = false;
  bool has_number = false;
  bool has_fraction = false;
  bool has_word = false;
  OddCell odd_cell;
  Spelling spelling;

  void add(std::string_view cell, std::uint64_t line) {
    if (cell.empty()) return;
    if (finds_dates) spelling.dates.add(cell);
    if (has_word) return;
    const auto number = read_sql_number(cell);
    if (!std::holds_alternative<std::monostate>(number)) {
      has_number = true;
      spelling.has_leading_zero |= cell.size() > 1 && cell[0] == '0' && cell[1] >= '0' && cell[1] <= '9';
      has_fraction |= std::holds_alternative<double>(number);
    } else if (!stands_for_nothing(cell)) {
      has_word = true;
      odd_cell = {std::string(cell), line};
    } else if (odd_cell.text.empty()) {
      odd_cell = {std::string(cell), line, true};
    }
  }

  ColumnSchema column(std::string name) const {
    if (!odd_cell.text.empty() || !has_number) return {std::move(name), SqlType::Text, "TEXT"};
    return {std::move(name), has_fraction ? SqlType::Real : SqlType::Integer,
            has_fraction ? "REAL" : "INTEGER"};
  }
};

/// False if a cell is not in the encoding that the top of the file suggested.
bool weigh_all_rows(TextTable& table, std::vector<TypeEvidence>& evidence, const Control& control) {
  TextCursor cursor(table.path, table.name, table.layout);
  std::vector<std::string_view> cells(evidence.size());
  const auto is_word = [](std::string_view cell) {
    return cell.size() > 2 && static_cast<unsigned char>(cell[0]) >= 'A';
  };
  for (std::uint64_t rows = 0; cursor.next(); ++rows) {
    if (rows % kRowsBetweenStopChecks == 0) control.throw_if_stopped();
    for (std::size_t i = 0; i < evidence.size(); ++i) {
      const std::string_view cell = cursor.cell(i);
      evidence[i].add(cell, cursor.line());
      if (evidence[i].has_word && !is_utf8(cell)) return false;
    }
    table.rows = rows + 1;
    if (!cursor.is_in_last_block()) continue;
    for (std::size_t i = 0; i < cells.size(); ++i) cells[i] = cursor.cell(i);
    table.total = {};
    if (rows > 0 && is_total_row(cells))
      table.total = {std::string(*std::ranges::find_if(cells, is_word)), cursor.line()};
  }
  cursor.odd_rows().report(table.name, table.notices);
  return true;
}

bool is_read_so(const std::vector<ScanField>& fields, const std::string& column, ColumnRead::Use use) {
  return std::ranges::any_of(fields, [&](const ScanField& field) {
    return std::ranges::count(field.reads, ColumnRead{column, use}) > 0;
  });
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

TextTable describe_text_table(const std::filesystem::path& path, const std::string& name, TextSurvey survey,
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
    evidence.assign(table.layout.header.size(), {.finds_dates = survey.finds_dates});
    for (std::size_t row = 0; row < detected.rows.size() && !survey.reads_rows; ++row) {
      for (std::size_t i = 0; i < std::min(evidence.size(), detected.rows[row].size()); ++i)
        evidence[i].add(detected.rows[row][i], 0);
    }
    if (!survey.reads_rows || weigh_all_rows(table, evidence, control)) break;
    const Encoding guess = guess_encoding_throughout(file, control);
    if (guess == encoding || !guess.guessed)
      throw Fault("this file mixes UTF-8 with other bytes; save it as UTF-8", {.path = name});
    encoding = guess;
  }
  for (const std::string& column : usable_names(table.layout.header)) {
    const TypeEvidence& found = evidence[table.columns.size()];
    table.columns.push_back(found.column(column));
    table.spellings.push_back(found.spelling);
    table.odd_cells.push_back(found.odd_cell.is_gap && !found.has_number ? OddCell() : found.odd_cell);
  }
  return table;
}

std::vector<Notice> notices_for(const TextTable& table, const std::vector<ScanField>& fields) {
  std::vector<Notice> notices = table.notices;
  for (std::size_t i = 0; i < table.columns.size(); ++i) {
    const auto& [text, line, is_gap] = table.odd_cells[i];
    const std::string column = quote_name(table.columns[i].name);
    const auto is_read = [&](ColumnRead::Use use) { return is_read_so(fields, table.columns[i].name, use); };
    // A mark such as NA misleads any expression, unless the query turns it into NULL.
    const bool is_used = is_gap ? (is_read(ColumnRead::Use::AsNumber) || is_read(ColumnRead::Use::Plain)) &&
                                      !is_read(ColumnRead::Use::InNullIf)
                                : is_read(ColumnRead::Use::AsNumber);
    if (text.empty() || !is_used) continue;
    const std::string advice =
        is_gap ? fmt::format("empty such cells, or write CAST(NULLIF({}, '{}') AS REAL)", column, text)
               : "write plain numbers with a decimal point there, or clean them with replace() and CAST";
    notices.push_back(
        {Severity::Warning,
         "numbers-as-text",
         fmt::format(
             "{} makes {} a column of text, in which 10 comes before 9 and only leading digits count; {}",
             quote_value(text), quoted_text(table.columns[i].name), advice),
         {table.name, line}});
  }
  const OddCell& total = table.total;
  const auto mentions_total = [&](const ScanField& field) {
    return field.sql.find(total.text) != std::string::npos;
  };
  if (!total.text.empty() && std::ranges::none_of(fields, mentions_total)) {
    notices.push_back(
        {Severity::Warning,
         "total-row",
         fmt::format(
             "this row looks like a total, but is read as data; remove it, or leave out {} with WHERE",
             quote_value(total.text)),
         {table.name, total.line}});
  }
  return notices;
}

}  // namespace delprop::data
