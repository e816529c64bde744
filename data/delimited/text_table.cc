#include "data/delimited/text_table.h"

#include <fmt/format.h>

#include <algorithm>
#include <ranges>

#include "analysis/plan/expr.h"
#include "base/phrases.h"
#include "base/spelling.h"
#include "base/unicode.h"
#include "data/delimited/source.h"
#include "data/delimited/totals.h"
#include "data/text/column_names.h"

namespace delprop::data {
namespace {

constexpr std::uint64_t kRowsBetweenStopChecks = 1 << 14;

/// Reads every row to fill in the spellings, the row count and the warnings. Returns false if a cell is not
/// in the encoding that the top of the file suggested.
bool survey_all_rows(TextTable& table, const Control& control) {
  TextCursor cursor(table.path, table.name, table.layout);
  const std::size_t width = table.spellings.size();
  std::vector<std::string> last_row(width);
  std::uint64_t last_line = 0;
  bool has_total = false;  // If so, `last_row` stays at that row.
  std::uint64_t empty_rows = 0;
  std::uint64_t first_empty_line = 0;
  for (table.rows = 0; cursor.next(); ++table.rows) {
    if (table.rows % kRowsBetweenStopChecks == 0) control.throw_if_stopped();
    bool is_empty = true;
    for (std::size_t i = 0; i < width; ++i) {
      const std::string_view cell = cursor.cell(i);
      is_empty = is_empty && cell.empty();
      if (cell != table.null) table.spellings[i].add(cell, cursor.line());
      if (!table.spellings[i].odd.text.empty() && !is_utf8(cell)) return false;
    }
    if (is_empty && width > 1 && empty_rows++ == 0) first_empty_line = cursor.line();
    // A total may also head the rows, close a group of them, or have a footer below it.
    const bool may_be_total =
        width > 1 && (cursor.cell(0).ends_with("otal") || cursor.cell(0).ends_with("OTAL"));
    if (is_empty || has_total || !(may_be_total || cursor.is_near_end())) continue;
    for (std::size_t i = 0; i < width; ++i) last_row[i] = cursor.cell(i);
    last_line = cursor.line();
    has_total =
        may_be_total && is_labelled_total(std::vector<std::string_view>(last_row.begin(), last_row.end()));
  }
  cursor.odd_rows().report(table.name, table.notices);
  if (empty_rows > 0) {
    table.notices.push_back(
        {Severity::Warning,
         "empty-row",
         fmt::format("every cell of this row is empty, but it counts as a row of NULLs{}; remove it, or "
                     "leave it out with IS NOT NULL",
                     empty_rows == 1 ? "" : fmt::format(" ({} more like it)", empty_rows - 1)),
         {table.name, first_empty_line}});
  }
  const std::vector<std::string_view> cells(last_row.begin(), last_row.end());
  if (table.rows > 1 && !table.layout.footer && ends_in_total(table.path, table.name, table.layout, cells)) {
    const auto label = std::ranges::find_if(last_row, [](const std::string& cell) {
      return cell.size() > 2 && static_cast<unsigned char>(cell[0]) >= 'A';
    });
    table.total_label = label == last_row.end() ? "" : *label;
    table.notices.push_back({Severity::Warning,
                             "total-row",
                             "this row looks like a total, but is read as data; leave it out with WHERE, or "
                             "if it is the last, with "
                             "footer=1 in `--input`",
                             {table.name, last_line}});
  }
  return true;
}

/// Makes the header's names distinct and not empty. `_rowid_` is reserved for a row's line.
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

/// Returns those of the `names` that match exactly one column of the header.
std::vector<std::string> names_found(const std::vector<std::string>& header,
                                     const std::set<std::string>& names) {
  const ColumnNames columns(header);
  std::vector<std::string> found;
  std::ranges::copy_if(names, std::back_inserter(found),
                       [&](const std::string& name) { return columns.find(name).size() == 1; });
  return found;
}

/// Detects the layout, and skips a title of several cells that would pass for the header. The real header is
/// the first row with a name that the query uses.
DetectedLayout detect_table_layout(const InputFile& file, const Encoding& encoding, const TextSurvey& survey,
                                   LayoutHints& hints) {
  constexpr std::size_t kMostTitleRows = 3;
  DetectedLayout detected = detect_layout(file, encoding, hints);
  if (hints.headers == false || !names_found(detected.layout.header, survey.names).empty()) return detected;
  const auto has_names = [&](const std::vector<std::string>& row) {
    return !names_found(row, survey.names).empty();
  };
  if (std::ranges::none_of(detected.rows | std::views::take(kMostTitleRows), has_names)) return detected;
  for (std::size_t title = 0; title < kMostTitleRows && !has_names(detected.layout.header); ++title) {
    hints.skip = detected.layout.first_line - 1;
    detected = detect_layout(file, encoding, hints);
  }
  detected.notices.push_back(
      {Severity::Warning,
       "skipped-title",
       fmt::format(
           "the lines above this header are skipped as a title; set skip={} in `--input` to confirm this",
           detected.layout.lines_above),
       {file.source(), detected.layout.lines_above + 1}});
  return detected;
}

/// Returns the columns' names. A column that the query finds by a loose match gets the query's spelling.
std::vector<std::string> column_names_of(const Layout& layout, const std::set<std::string>& wanted) {
  std::vector<std::string> header = layout.header;
  header.resize(layout.width);
  const ColumnNames columns(header);
  for (const std::string& name : names_found(header, wanted)) {
    std::string& written = header[columns.find(name).front()];
    if (!wanted.contains(folded(written))) written = name;
  }
  return usable_names(header);
}

/// A query that tests a column for NULL, or for the label of the total, is taken to leave such rows out.
void drop_heeded_warnings(TextTable& table, const ColumnUse& use) {
  const bool heeds_total = table.total_label.empty()
                               ? use.is_null_tested
                               : folded(use.conditions).find(folded(table.total_label)) != std::string::npos;
  std::erase_if(table.notices, [&](const Notice& notice) {
    return (notice.code == "empty-row" && use.is_null_tested) || (notice.code == "total-row" && heeds_total);
  });
}

}  // namespace

std::shared_ptr<Source> TextTable::as_written() const {
  std::vector<Notice> known;
  return open_delimited(path, name, hints, layout.encoding.name, known);
}

TextTable describe_text_table(const std::filesystem::path& path, const std::string& name,
                              const TextSurvey& survey, const Control& control) {
  const InputOptions& options = survey.options;
  TextTable table{.path = path,
                  .name = name,
                  .stamp = FileStamp::of(path),
                  .hints = hints_from(options, path),
                  .null = options.null.value_or("")};
  table.hints.headers = options.headers.value_or(true);
  table.hints.comments = options.spans.contains("comments") && options.comments;
  table.hints.empty_rows = true;
  const InputFile file(path, name);
  for (Encoding encoding = detect_encoding(file, options.encoding);;) {
    DetectedLayout detected = detect_table_layout(file, encoding, survey, table.hints);
    table.layout = std::move(detected.layout);
    table.notices = std::move(detected.notices);
    if (table.layout.width == 0)
      throw Fault("this file is empty; its first line must name the table's columns", {.path = name});
    table.spellings.clear();
    for (std::string& column : column_names_of(table.layout, survey.names))
      table.spellings.push_back({.column = std::move(column), .file = name});
    for (std::size_t row = 0; row < detected.rows.size() && !survey.reads_rows; ++row) {
      for (std::size_t i = 0; i < std::min(table.spellings.size(), detected.rows[row].size()); ++i) {
        if (detected.rows[row][i] != table.null) table.spellings[i].add(detected.rows[row][i], 0);
      }
    }
    if (!survey.reads_rows || survey_all_rows(table, control)) break;
    const Encoding guess = guess_encoding_throughout(file, control);
    if (guess == encoding || !guess.guessed || options.encoding)
      throw Fault("this file mixes UTF-8 with other bytes; save it as UTF-8", {.path = name});
    encoding = guess;
  }
  resolve_conventions(table.spellings,
                      {options.decimal_mark, options.date_order, table.layout.dialect.delimiter == ";"});
  for (const Spelling& spelling : table.spellings)
    table.readings.push_back(default_reading(spelling, survey.has_strict_types));
  return table;
}

std::set<std::string> adapt_readings(const std::map<std::string, TextTable*>& tables,
                                     const std::vector<ComparedColumns>& uses, bool has_strict_types,
                                     std::vector<Notice>& notices) {
  std::set<std::string> changed;
  for (const auto& [members, given_use] : uses) {
    ColumnUse use = given_use;
    std::vector<Spelling> spellings;
    std::vector<std::pair<std::string, std::size_t>> places;  // The table and the column of each spelling.
    for (const auto& [table, column] : members) {
      const auto text = tables.find(table.back());
      if (text != tables.end()) {
        const std::vector<Spelling>& all = text->second->spellings;
        places.emplace_back(table.back(),
                            std::ranges::find(all, column.name, &Spelling::column) - all.begin());
        spellings.push_back(all.at(places.back().second));
        drop_heeded_warnings(*text->second, use);
      } else {
        (column.type == SqlType::Text ? use.as_text : use.as_value) = true;
      }
      // Numbers with leading zeros are numbers where they meet a column of others.
      const bool is_code = text != tables.end() && spellings.back().has_leading_zero;
      if (members.size() > 1 && !is_code && plan::Typing{.type = column.type}.is_number())
        use.as_number = use.as_value = true;
    }
    if (places.empty()) continue;
    const std::vector<ColumnReading> readings =
        choose_readings(std::move(spellings), use, has_strict_types, notices);
    for (std::size_t i = 0; i < readings.size(); ++i) {
      ColumnReading& reading = tables.at(places[i].first)->readings[places[i].second];
      if (reading != readings[i]) changed.insert(places[i].first);
      reading = readings[i];
    }
  }
  return changed;
}

}  // namespace delprop::data
