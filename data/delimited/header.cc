#include "data/delimited/header.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cassert>
#include <set>

#include "base/phrases.h"
#include "base/unicode.h"
#include "data/text/column_names.h"
#include "data/text/numbers.h"

namespace delprop::data {
namespace {

constexpr std::size_t kMostTitleRows = 10;
/// More rows than this that look like data are not skipped as a title.
constexpr std::size_t kMostFullTitleRows = 3;

/// What a cell suggests about its row. Repeated, for a cell that comes again below, is weak evidence of data.
enum class HeaderGuess { Header, Data, Repeated, Undecided };

/// Whether the cell is a number, a date or a time, which no column would be called.
bool is_quantity(const std::string& cell) {
  if (cell.find_first_of("0123456789") == std::string::npos) return false;
  return cell.find_first_not_of("0123456789-/:., +%") == std::string::npos || canonical_number(cell) ||
         (cell.size() > 10 && cell[4] == '-' && cell[7] == '-' && cell[10] == 'T');
}

bool is_year(const std::string& cell) {
  return cell.size() == 4 && (cell.starts_with("19") || cell.starts_with("20"));
}

bool is_missing(const std::string& cell, const LayoutHints& hints) {
  return cell.empty() || cell == hints.null || is_missing_mark(cell);
}

/// Judges one cell of the row at `index` by the cells below it.
HeaderGuess guess_column(const Sample& sample, std::size_t index, std::size_t column,
                         const LayoutHints& hints) {
  const std::string& cell = sample.rows[index].cells[column];
  if (is_missing(cell, hints)) return HeaderGuess::Undecided;
  std::size_t quantities = 0;
  std::size_t years = 0;
  std::size_t words = 0;
  for (std::size_t below = index + 1; below < sample.rows.size(); ++below) {
    const SampleRow& row = sample.rows[below];
    if (row.is_comment || column >= row.cells.size() || row.text == sample.rows[index].text) continue;
    if (row.cells[column] == cell) return is_quantity(cell) ? HeaderGuess::Data : HeaderGuess::Repeated;
    if (is_missing(row.cells[column], hints)) continue;
    ++(is_quantity(row.cells[column]) ? quantities : words);
    years += is_year(row.cells[column]) ? 1 : 0;
  }
  if (is_quantity(cell)) return is_year(cell) && years == 0 ? HeaderGuess::Undecided : HeaderGuess::Data;
  return quantities > 0 && words == 0 ? HeaderGuess::Header : HeaderGuess::Undecided;
}

bool has_column_judged(HeaderGuess guess, const Sample& sample, std::size_t index, const LayoutHints& hints) {
  for (std::size_t column = 0; column < sample.rows[index].cells.size(); ++column) {
    if (guess_column(sample, index, column, hints) == guess) return true;
  }
  return false;
}

/// Whether some cell is a name that the query uses, and too long to be so by chance.
bool has_known_name(const SampleRow& row, const LayoutHints& hints) {
  const ColumnNames header(row.cells);
  return std::ranges::any_of(hints.names, [&](const auto& list) {
    return std::ranges::any_of(
        list, [&](const auto& name) { return name.size() > 3 && !header.find(name).empty(); });
  });
}

/// Whether some cell is the declared name of its column and comes nowhere below, or most cells are common
/// names of columns.
bool has_likely_name(const Sample& sample, std::size_t index, const LayoutHints& hints) {
  constexpr std::array<std::string_view, 36> kUsual = {
      "name",   "id",    "word",  "tag",     "type",   "kind",  "key",      "value", "label",
      "text",   "term",  "title", "source",  "target", "src",   "dst",      "from",  "to",
      "parent", "child", "user",  "item",    "group",  "class", "category", "code",  "status",
      "token",  "pos",   "lemma", "subject", "object", "field", "column",   "city",  "country"};
  const std::vector<std::string>& cells = sample.rows[index].cells;
  std::size_t usual = 0;
  for (std::size_t column = 0; column < cells.size(); ++column) {
    const std::string cell = fold_case(cells[column]);
    const auto declares = [&](const auto& names) {
      return column < names.size() && fold_case(names[column]) == cell;
    };
    if (std::ranges::any_of(hints.names, declares) &&
        guess_column(sample, index, column, hints) != HeaderGuess::Repeated)
      return true;
    usual += std::ranges::count(kUsual, cell);
  }
  return 2 * usual > cells.size();
}

/// Whether the row heads an index column: pandas and R leave its name empty, and number the rows from 0 or 1.
bool is_above_index(const Sample& sample, std::size_t index) {
  const auto first_cell = [&](std::size_t row) {
    return row < sample.rows.size() && !sample.rows[row].cells.empty() ? sample.rows[row].cells[0] : "?";
  };
  const std::string start = first_cell(index + 1) + first_cell(index + 2);
  return first_cell(index).empty() && (start == "01" || start == "12");
}

/// Whether the row is a header that lacks a cell for a first column of row names, as R's write.table writes
/// it.
bool lacks_first_name(const Sample& sample, std::size_t index, bool is_sure_header = false) {
  std::set<std::string_view> row_names;
  const std::size_t width = sample.rows[index].cells.size();
  if (sample.rows[index].filled != width || sample.rows[index].precedes_gap ||
      sample.usual_filled != width + 1)
    return false;
  for (const SampleRow& row : std::span(sample.rows).subspan(index + 1)) {
    if (row.cells.size() != width + 1 || !row_names.insert(row.cells[0]).second) return false;
    if (!is_sure_header && !row.text.starts_with('"') && !is_quantity(row.cells[0])) return false;
  }
  return row_names.size() > 1;
}

HeaderGuess guess_row(const Sample& sample, std::size_t index, const LayoutHints& hints) {
  if (index + 1 < sample.rows.size() && is_ruler(sample.rows[index + 1])) return HeaderGuess::Header;
  const bool header = has_known_name(sample.rows[index], hints) || is_above_index(sample, index) ||
                      has_column_judged(HeaderGuess::Header, sample, index, hints);
  const bool data = has_column_judged(HeaderGuess::Data, sample, index, hints) ||
                    (has_column_judged(HeaderGuess::Repeated, sample, index, hints) &&
                     (header || !has_likely_name(sample, index, hints)));
  if (header == data) return HeaderGuess::Undecided;
  return header ? HeaderGuess::Header : HeaderGuess::Data;
}

/// Whether the row fills at most its first cell in a wider table, as a title does that a spreadsheet has
/// padded.
bool is_lone_cell(const Sample& sample, const SampleRow& row) {
  return row.filled <= 1 && sample.usual_filled > 1;
}

/// Returns the index of the first row below the comments and titles, or `sample.first` if they are too many.
template <typename IsTitle>
std::size_t skip_titles(const Sample& sample, const IsTitle& is_title) {
  assert(sample.first < sample.rows.size());
  const std::size_t end = std::min(sample.rows.size() - 1, sample.first + kMostTitleRows);
  std::size_t index = sample.first;
  while (index < end && (sample.rows[index].is_comment || is_title(sample.rows[index]))) ++index;
  return index < sample.first + kMostTitleRows ? index : sample.first;
}

/// Returns the index of the header, if any, for a sample in which no row holds the query's column names.
std::optional<std::size_t> find_unnamed_header(const Sample& sample, const LayoutHints& hints) {
  const SampleRow& first = sample.rows[sample.first];
  const bool is_wordy = first.cells.size() > 1 && std::ranges::none_of(first.cells, is_quantity);
  const std::size_t past_odd_rows = skip_titles(sample, [&](const SampleRow& row) {
    return !sample.fits(row) || is_lone_cell(sample, row) || row.precedes_gap;
  });
  if (guess_row(sample, past_odd_rows, hints) == HeaderGuess::Header) return past_odd_rows;
  if (is_wordy && first.text.starts_with('"') && lacks_first_name(sample, sample.first)) return sample.first;
  if (hints.headers == true) {
    // A lone name with the table's width is the header, unless the next row can be.
    const bool is_nameless =
        first.cells.size() == sample.usual_width && !first.precedes_gap &&
        sample.rows.size() > sample.first + 1 && !is_lone_cell(sample, sample.rows[sample.first + 1]) &&
        (sample.usual_width == 2 || guess_row(sample, sample.first + 1, hints) == HeaderGuess::Data);
    // One word above rows of a name and a number is a header that R wrote, and not a title.
    const bool is_short = first.cells.size() == 1 && first.text.find(' ') == std::string_view::npos &&
                          sample.rows.size() > sample.first + 1 &&
                          lacks_first_name(sample, sample.first, true) &&
                          guess_row(sample, sample.first + 1, hints) == HeaderGuess::Data;
    if (is_nameless || is_short) return sample.first;
    return skip_titles(sample, [&](const SampleRow& row) {
      return is_lone_cell(sample, row) || (!sample.fits(row) && row.precedes_gap);
    });
  }
  if (guess_row(sample, sample.first, hints) == HeaderGuess::Header) return sample.first;
  return std::nullopt;
}

/// Reports the rows above the header as skipped. Throws Fault if too many of them look like data.
void note_titles(const Sample& sample, std::size_t header, const std::string& source,
                 std::vector<Notice>& notices) {
  if (header <= sample.first) return;
  const auto like_data = static_cast<std::size_t>(
      std::count_if(&sample.rows[sample.first], &sample.rows[header], [&](const SampleRow& row) {
        return sample.fits(row) && !is_lone_cell(sample, row) && !row.precedes_gap && !row.is_comment;
      }));
  const std::uint64_t line = sample.rows[header].line;
  if (like_data > kMostFullTitleRows) {
    throw Fault(
        fmt::format("this looks like the header, but rows that look like data stand above it; move it to "
                    "the top, or set skip={} to leave them out",
                    line - 1),
        {source, line});
  }
  notices.push_back({like_data > 0 ? Severity::Warning : Severity::Information,
                     "skipped-title",
                     fmt::format("skipped {} above the header as a title; set skip={} to confirm this",
                                 counted(header - sample.first, "row"), line - 1),
                     {source, sample.rows[sample.first].line}});
}

/// Whether the row with the query's names may be data by chance, as "a,b" may be above rows of letters.
bool could_be_data(const Sample& sample, const HeaderRow& named, const LayoutHints& hints) {
  const auto is_letter = [](const std::string& cell) { return cell.size() <= 1; };
  return !hints.headers && named.index >= sample.first && std::ranges::all_of(named.cells, is_letter) &&
         guess_row(sample, named.index, hints) == HeaderGuess::Data;
}

/// Whether the comment at `index` has the cells of a row, and no word above a column of numbers.
bool is_comment_like_data(const Sample& sample, std::size_t index, const LayoutHints& hints) {
  const SampleRow& row = sample.rows[index];
  const std::size_t width = sample.usual_width > 0 ? sample.usual_width : hints.least_width;
  return row.cells.size() == width && !row.precedes_gap && !after_comment_mark(row.text)->empty() &&
         !has_column_judged(HeaderGuess::Header, sample, index, hints);
}

}  // namespace

void note_comments_like_data(const Sample& sample, const LayoutHints& hints, const std::string& source,
                             std::vector<Notice>& notices) {
  std::size_t index = sample.first;
  const std::size_t top = index - std::min(index, kMostTitleRows);
  while (index > top && is_comment_like_data(sample, index - 1, hints)) --index;
  if (index == sample.first) return;
  const SampleRow& row = sample.rows[index];
  // A block of other comments often ends in the names of the columns.
  const bool is_likely = index == top || has_column_judged(HeaderGuess::Data, sample, index, hints) ||
                         has_column_judged(HeaderGuess::Repeated, sample, index, hints);
  notices.push_back(
      {is_likely ? Severity::Warning : Severity::Information,
       "comment-like-data",
       fmt::format(
           "{} has the cells of a row, but is skipped as a comment; set {}comments=false if it is data, "
           "or skip={} if it is not",
           quote_value(row.text), index > 0 ? fmt::format("skip={} and ", row.line - 1) : "",
           sample.rows[sample.first - 1].next_line - 1),
       {source, row.line}});
}

bool is_ruler(const SampleRow& row) {
  return row.text.find("---") != std::string_view::npos &&
         row.text.find_first_not_of("-+|:, \t") == std::string_view::npos;
}

std::optional<HeaderRow> detect_header(const Sample& sample, const LayoutHints& hints,
                                       const std::string& source, std::vector<Notice>& notices) {
  if (hints.headers == false || sample.first == sample.rows.size()) return std::nullopt;
  const SampleRow& first = sample.rows[sample.first];
  auto header = find_named_row(sample, hints.names);
  const bool doubtful =
      header && (could_be_data(sample, *header, hints) || (hints.is_facts && !hints.headers));
  if (hints.is_facts && !hints.headers) {
    if (!header || header->index != sample.first || !has_known_name(first, hints)) return std::nullopt;
  } else if (!header) {
    if (const auto index = find_unnamed_header(sample, hints)) header = {*index, sample.rows[*index].cells};
  }
  if (header && !doubtful && !header->cells.empty()) {
    note_titles(sample, header->index, source, notices);
    if (header->index >= sample.first &&
        lacks_first_name(sample, header->index, header->cells.size() == 1 && hints.headers == true)) {
      header->cells.emplace(header->cells.begin());
      // Without R's quotes, every row could instead hold a number such as 1,200.
      const bool is_sure = hints.headers == true || sample.rows[header->index + 1].text.starts_with('"');
      notices.push_back(
          {is_sure ? Severity::Information : Severity::Warning,
           "row-names",
           "the rows have more cells than the header, so the first is read as a row name, as R writes it; "
           "set headers=true to confirm this, or quote the cells that hold the delimiter",
           {source, sample.rows[header->index].line}});
    }
    return header;
  }
  if (doubtful || guess_row(sample, sample.first, hints) == HeaderGuess::Undecided) {
    notices.push_back(
        {Severity::Warning,
         "header-unknown",
         fmt::format("cannot tell whether {} is a header, so it is read as data; set headers=true "
                     "or headers=false",
                     quote_value(first.text)),
         {source, first.line}});
  }
  return std::nullopt;
}

}  // namespace delprop::data
