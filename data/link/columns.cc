#include "data/link/columns.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "base/escape.h"
#include "base/phrases.h"
#include "data/text/column_names.h"
#include "data/text/limits.h"

namespace delprop::data {
namespace {

using Places = std::vector<std::size_t>;

std::string listed(const std::vector<std::string>& names) {
  constexpr std::size_t kMostShown = 20;
  std::string text;
  for (std::size_t i = 0; i < std::min(names.size(), kMostShown); ++i) {
    text += (i == 0 ? "" : ", ") + quote_value(names[i]);
  }
  return names.size() > kMostShown ? text + ", ..." : text;
}

/// Returns the index of the relation's positional column of this name, which `cost` or `protected` may give.
std::optional<std::size_t> declared_place(const Link& link, const std::string& name) {
  const auto column = std::ranges::find(link.columns, name, &Column::name);
  if (name.empty() || column == link.columns.end() || column->kind != ColumnKind::Positional)
    return std::nullopt;
  return column - link.columns.begin();
}

std::string width_of(const Link& link) {
  std::string width = counted(link.width(), "column");
  if (link.is_table()) return width;
  return fmt::format("{} with delimiter={}", width, quote_value(link.source->format().delimiter));
}

std::size_t positional_count(const Link& link) {
  return std::ranges::count(link.columns, ColumnKind::Positional, &Column::kind);
}

std::size_t find_named_cell(const Link& link, const std::string& name, Span span) {
  const ColumnNames header(link.header);
  const Places found = header.find(name);
  if (found.size() == 1) return found[0];
  if (link.width() == 0) return 0;  // An empty file has no rows to misread.
  const std::string table = link.description();
  std::string message;
  if (found.size() > 1) {
    message =
        fmt::format("columns {} and {} of {} are both named {}; choose one by its number, with `columns`",
                    found[0], found[1], table, quote_value(name));
  } else if (link.header.empty()) {
    message = fmt::format(
        "{} is read without a header, so no column is named {}; set headers=true, or give the "
        "column's number, from 0",
        link.name, quote_value(name));
  } else {
    const Places near = header.find_near(name);
    message = fmt::format(
        "{} has no column {}; its columns are {}{}", table, quote_value(name), listed(link.header),
        near.empty() ? "" : fmt::format("; did you mean {}?", quote_value(link.header[near[0]])));
  }
  throw LinkFault("missing-column", message, span);
}

/// Finds a column by the number or the name that the option `key` gives.
std::size_t find_cell(const Link& link, const std::string& name, const std::string& key) {
  const auto index = parse_index(name);
  if (index && *index < (link.width() == 0 ? kMaxColumns : link.width())) return *index;
  if (!index || !ColumnNames(link.header).find(name).empty())
    return find_named_cell(link, name, link.options.span_of(key));
  throw LinkFault(
      "missing-column",
      fmt::format("{} has no column {}: it has {}, numbered from 0", link.name, name, width_of(link)),
      link.options.span_of(key));
}

/// Returns the source's first cells, one for each positional column. Throws Fault if the source has too few.
Places first_cells(const Link& link) {
  Places cells(positional_count(link));
  std::iota(cells.begin(), cells.end(), 0);
  if (link.width() == 0 || link.width() >= cells.size()) return cells;
  const std::string advice = link.source->format().advice;
  const std::string fallback =
      link.is_table() ? "set `name` to another table" : "set `delimiter` if that is wrong";
  throw Fault(
      fmt::format("{} takes {}, but {} has {}; {}", link.relation_name, counted(cells.size(), "column"),
                  link.name, width_of(link), advice.empty() ? fallback : advice),
      {link.name, link.source->format().first_line, link.options.span});
}

/// For columns that are taken by position, adds a notice if the header has their names, or similar ones, in
/// other places or spellings. Returns whether a column seems to be misplaced.
bool note_near_names(Link& link) {
  const ColumnNames header(link.header);
  std::vector<std::string> readings;
  std::string likely;
  bool is_misplaced = false;
  bool is_misspelt = false;
  for (std::size_t cell = 0; cell < std::min(positional_count(link), link.header.size()); ++cell) {
    const std::string& name = link.columns[cell].name;
    if (name.empty()) return false;
    const Places named = header.find(name);
    Places meant = named.empty() ? header.find_near(name) : named;
    if (named.empty()) {  // A column that has another of the names exactly is spoken for.
      std::erase_if(meant, [&](std::size_t place) {
        return std::ranges::any_of(
            link.columns, [&](const Column& other) { return header.find(other.name) == Places{place}; });
      });
    }
    const bool is_here = meant.empty() || std::ranges::count(meant, cell) > 0;
    is_misplaced = is_misplaced || !is_here;
    is_misspelt = is_misspelt || (named.empty() && !meant.empty());
    readings.push_back(fmt::format("{} from {}", name, quote_value(link.header[cell])));
    likely += (cell == 0 ? "" : ":") + spell_column(link, is_here ? cell : meant[0]);
  }
  if (!is_misplaced && !is_misspelt) return false;
  link.warn(
      "column-order",
      fmt::format("{} takes the first columns, since the header lacks some of its names; so it reads {}; set "
                  "columns=\"{}\" {}",
                  link.relation_name, and_list(readings), escape_terminal(likely),
                  is_misplaced ? "if those are meant" : "to confirm this"));
  if (!is_misplaced) link.notices.back().severity = Severity::Information;
  return is_misplaced;
}

/// Returns the sampled first rows of a text file, and none for a table, whose first rows say nothing of the
/// rest.
std::vector<std::vector<std::string>> top_of(const Link& link) {
  return link.source->first_rows(link.is_table() ? 0 : SIZE_MAX, {});
}

/// Warns if the source has columns that the relation does not take. An empty last column, which a delimiter
/// at the end of every line makes, does not count.
void note_unused_columns(Link& link) {
  if (link.columns.empty() || positional_count(link) < link.columns.size()) return;
  for (std::size_t cell = link.columns.size(); cell < link.width(); ++cell) {
    const auto is_filled = [&](const auto& row) { return cell < row.size() && !row[cell].empty(); };
    const auto is_here = [&](const std::optional<ScanField>& field) { return field && field->cell == cell; };
    if (is_here(link.cost) || is_here(link.protection)) continue;
    if (!is_filled(link.header) && std::ranges::none_of(top_of(link), is_filled)) continue;
    link.warn("more-columns",
              fmt::format("{} takes only the first {} of {}; set `columns` to choose", link.relation_name,
                          link.columns.size(), counted(link.width(), "column")));
    return;
  }
}

ScanField field_at(const Link& link, std::size_t cell, ValueType type) {
  const auto& header = link.header;
  const bool has_name = cell < header.size() && !header[cell].empty();
  return {.cell = cell,
          .type = type,
          .label = "column " + (has_name ? quote_value(header[cell]) : std::to_string(cell))};
}

/// The field for the column `name`, which the option `key` gives: `cost` or `protected`.
ScanField extra_field(const Link& link, const std::string& name, const std::string& key, ValueType type) {
  const auto place = ColumnNames(link.header).find(name).empty() ? declared_place(link, name) : std::nullopt;
  return field_at(link, place ? link.fields[*place].cell : find_cell(link, name, key), type);
}

/// Returns the input's decimal mark. One number at the top that shows a mark decides it for the whole input.
DecimalMark find_decimal_mark(const Link& link, const std::vector<ScanField*>& numeric) {
  if (link.options.decimal_mark) return *link.options.decimal_mark;
  bool has_commas = false;
  for (const auto& row : top_of(link)) {
    for (const ScanField* field : numeric) {
      const auto shown = field->cell < row.size() ? decimal_mark_shown(row[field->cell]) : std::nullopt;
      if (shown == DecimalMark::Point) return DecimalMark::Point;
      has_commas = has_commas || shown;
    }
  }
  if (has_commas) return DecimalMark::Comma;
  if (link.is_table()) return DecimalMark::Point;
  return link.source->format().delimiter == ";" ? DecimalMark::Unknown : DecimalMark::LikelyPoint;
}

void set_decimal_marks(Link& link) {
  std::vector<ScanField*> numeric;
  for (ScanField& field : link.fields) {
    if (field.type != ValueType::Symbol) numeric.push_back(&field);
  }
  if (link.cost) numeric.push_back(&*link.cost);
  const DecimalMark mark = find_decimal_mark(link, numeric);
  for (ScanField* field : numeric) field->decimal_mark = mark;
}

}  // namespace

std::vector<std::string> declared_names(const Link& link) {
  std::vector<std::string> names;
  for (const Column& column : link.columns) {
    if (column.kind == ColumnKind::Positional && !column.name.empty()) names.push_back(column.name);
  }
  return names;
}

std::vector<std::string> required_names(const Link& link) {
  std::vector<std::string> names = link.options.columns.value_or(std::vector<std::string>());
  for (const auto& name : {link.options.cost_column, link.options.protected_column}) {
    if (name && !declared_place(link, *name)) names.push_back(*name);
  }
  std::erase_if(names, [](const std::string& name) { return parse_index(name).has_value(); });
  for (const Column& column : link.columns) {
    if (column.kind == ColumnKind::Named) names.push_back(column.name);
  }
  return names;
}

std::size_t least_width(const Link& link) {
  std::vector<std::string> names = link.options.columns.value_or(std::vector<std::string>());
  names.push_back(link.options.cost_column.value_or(""));
  names.push_back(link.options.protected_column.value_or(""));
  std::size_t width = positional_count(link);
  for (const std::string& name : names) width = std::max(width, parse_index(name).value_or(0) + 1);
  return width;
}

std::string spell_column(const Link& link, std::size_t cell) {
  const std::string name = cell < link.header.size() ? link.header[cell] : "";
  const bool is_usable = name.find_first_of(":\"\\\n") == std::string::npos && !parse_index(name) &&
                         ColumnNames(link.header).find(name).size() == 1;
  return is_usable ? name : std::to_string(cell);
}

void choose_columns(Link& link) {
  const InputOptions& options = link.options;
  const bool by_name = options.columns || ColumnNames(link.header).has_all(declared_names(link));
  Places cells = by_name ? Places() : first_cells(link);
  if (by_name) {
    for (const std::string& name : options.columns.value_or(declared_names(link))) {
      cells.push_back(find_cell(link, name, "columns"));
    }
  }
  if (cells.size() != positional_count(link)) {
    throw LinkFault(
        "bad-option",
        fmt::format("`columns` picks {}, but {} has {}; write them with a colon between, as in \"0:2\"",
                    counted(cells.size(), "column"), link.relation_name, positional_count(link)),
        options.span_of("columns"));
  }
  const bool takes_marks = link.table.empty() && link.source->format().quoting;
  for (std::size_t i = 0; i < link.columns.size(); ++i) {
    const Column& column = link.columns[i];
    const bool is_named = column.kind == ColumnKind::Named;
    ScanField field =
        column.kind == ColumnKind::Computed
            ? ScanField{.type = column.type, .sql = column.sql, .label = quote_value(column.name)}
            : field_at(link, is_named ? find_named_cell(link, column.name, column.span) : cells.at(i),
                       column.type);
    field.null = options.null;
    field.as_stored = !link.table.empty();
    field.takes_marks = takes_marks;
    link.fields.push_back(std::move(field));
  }
  if (options.cost_column) {
    link.cost = extra_field(link, *options.cost_column, "cost", ValueType::Float);
    link.cost->is_cost = true;
  }
  if (options.protected_column) {
    link.protection = extra_field(link, *options.protected_column, "protected", ValueType::Symbol);
    link.protection->null = options.null;
  }
  if (!by_name && !note_near_names(link)) note_unused_columns(link);
  set_decimal_marks(link);
}

}  // namespace delprop::data
