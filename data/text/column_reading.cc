#include "data/text/column_reading.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/phrases.h"

namespace delprop::data {
namespace {

using Kind = Spelling::Kind;

/// Whether a column of this kind, read as values, can be compared with the text.
bool is_value_of(Kind kind, const std::string& text) {
  if (kind == Kind::Number) return !std::holds_alternative<std::monostate>(read_sql_number(text));
  return kind == Kind::Truth ? text == "true" || text == "false" : starts_iso_date(text);
}

/// Whether two columns write their values in the same style, so that they can be compared as text.
bool are_spelt_alike(const Spelling& one, const Spelling& other) {
  const auto outline = [](const Spelling& column) {
    std::string text = column.first.text;
    std::erase_if(text, [](char byte) { return byte >= '0' && byte <= '9'; });
    return column.kind() == Kind::Number ? "" : text;
  };
  return one.is_plain() == other.is_plain() && one.has_comma == other.has_comma &&
         one.date_order == other.date_order && (one.is_plain() || outline(one) == outline(other));
}

/// Dates that could have either order take that of a column which they are compared with.
void share_date_order(std::vector<Spelling>& columns) {
  const auto settled = std::ranges::find_if(columns, [](const Spelling& each) {
    return each.kind() == Kind::Date && each.date_orders.count() == 1;
  });
  for (Spelling& column : columns) {
    if (settled == columns.end() || column.kind() != Kind::Date || column.ambiguous.text.empty() ||
        (column.date_orders & settled->date_orders).none())
      continue;
    column.date_order = settled->date_order;
    column.ambiguous = {};
  }
}

ColumnReading number_reading(const Spelling& column, const ColumnUse& use, bool has_strict_types) {
  const bool is_clean = column.is_plain() && column.mark.text.empty();
  ColumnReading reading{.converts = is_clean ? Kind::Text : Kind::Number,
                        .decimal_mark = column.has_comma ? DecimalMark::Comma : DecimalMark::Point};
  // Integers with leading zeros, such as postal codes, stay text unless the query needs numbers.
  const bool is_code = column.has_leading_zero && column.is_plain() && !column.has_point;
  if (is_code && (!(use.as_number || use.is_ordered) || (use.is_grouped && !has_strict_types))) {
    reading.is_numeric_text = use.as_number || use.is_ordered;
    return reading;
  }
  // Amounts such as $5.00 and 5,00 divide as 5.00 does in a clean file.
  const bool is_real =
      column.has_comma ? column.with_comma.has_fraction || column.first.text.find(',') != std::string::npos
                       : column.with_point.has_fraction || column.has_point ||
                             column.first.text.find('.') != std::string::npos;
  reading.type = is_real ? SqlType::Real : SqlType::Integer;
  return reading;
}

/// Whether the text is a day such as 2025-01-31, and then a blank or a T and a time.
bool is_iso_time(std::string_view text) {
  return text.size() > kIsoDayLength && is_iso_day(text.substr(0, kIsoDayLength)) &&
         (text[kIsoDayLength] == ' ' || text[kIsoDayLength] == 'T') && is_iso_date(text);
}

ColumnReading value_reading(const Spelling& column, const ColumnUse& use, bool has_strict_types) {
  if (column.kind() == Kind::Number) return number_reading(column, use, has_strict_types);
  if (column.kind() == Kind::Truth)
    return {use.texts.empty() ? SqlType::Boolean : SqlType::Text, Kind::Truth};
  const bool is_typed = has_strict_types && std::ranges::all_of(use.texts, is_iso_date) &&
                        (use.texts.empty() || !column.has_time);
  // As text, a time compares rightly only with a constant that has the same mark before its own.
  const auto timed = std::ranges::find_if(use.texts, is_iso_time);
  char time_mark = is_iso_time(column.first.text) ? column.first.text[kIsoDayLength] : ' ';
  if (column.is_midnight && !column.is_plain()) time_mark = '\0';
  if (timed != use.texts.end()) time_mark = (*timed)[kIsoDayLength];
  const bool is_clean = column.is_plain() && column.mark.text.empty() &&
                        (timed == use.texts.end() || !column.has_time ||
                         column.first.text.find(time_mark) != std::string::npos);
  return {.type = !is_typed         ? SqlType::Text
                  : column.has_time ? SqlType::Timestamp
                                    : SqlType::Date,
          .converts = is_clean ? Kind::Text : Kind::Date,
          .date_order = column.date_order,
          .time_mark = time_mark};
}

void warn(const Spelling& column, const PlacedCell& cell, const char* code, std::string message,
          std::vector<Notice>& notices) {
  notices.push_back({Severity::Warning, code, std::move(message), {column.file, cell.line}});
}

void warn_of_guess(const Spelling& column, std::vector<Notice>& notices) {
  const PlacedCell& cell = column.ambiguous;
  if (cell.text.empty() || column.kind() == Kind::Truth) return;
  std::string scratch;
  const ColumnReading reading{SqlType::Real, column.kind(),
                              column.has_comma ? DecimalMark::Comma : DecimalMark::Point, column.date_order};
  const bool is_date = column.kind() == Kind::Date;
  warn(column, cell, is_date ? "ambiguous-dates" : "ambiguous-numbers",
       fmt::format("nothing in {} shows {}, so {} is read as {}; set {} in `.input` or `--input`",
                   quoted_text(column.column),
                   is_date ? "which number is the day and which the month" : "which is the decimal mark",
                   quote_value(cell.text), reading.clean(cell.text, scratch),
                   is_date ? "dates=dmy, dates=mdy or dates=ymd" : R"(decimal="." or decimal=",")"),
       notices);
}

/// Warns if the query computes with the column, or orders it, although it stays text.
void warn_of_text(const Spelling& column, const ColumnUse& use, std::vector<Notice>& notices) {
  const bool has_odd_cell = !column.odd.text.empty();
  const PlacedCell& cell = has_odd_cell ? column.odd : column.mark.text.empty() ? column.first : column.mark;
  const std::string cause =
      has_odd_cell
          ? fmt::format("{} makes {} a column of text", quote_value(cell.text), quoted_text(column.column))
          : fmt::format("the query also treats {} as text, so it stays text", quoted_text(column.column));
  const bool is_written_date = WrittenDate::parse(column.first.text) && !starts_iso_date(column.first.text);
  if (column.first.text.empty()) return;
  if (is_written_date && (use.is_ordered || std::ranges::any_of(use.texts, starts_iso_date))) {
    warn(column, cell, "dates-as-text",
         fmt::format("{}, in which dates such as {} are not in the order of time; {}", cause,
                     quote_value(column.first.text),
                     has_odd_cell ? "correct that cell, or set `null` if it marks a missing date"
                                  : "compare it only with dates such as '2025-03-01'"),
         notices);
  } else if (use.is_ordered && !starts_iso_date(column.first.text) && column.kind() == Kind::Text &&
             std::ranges::any_of(use.texts, is_iso_date)) {
    warn(column, column.first, "dates-as-text",
         fmt::format(
             "{} is not read as a date, so {} compares with a date as text; write its dates as 2025-03-01",
             quote_value(column.first.text), quoted_text(column.column)),
         notices);
  } else if (use.is_computed) {
    warn(column, cell, "numbers-as-text",
         fmt::format("{}, in which 10 comes before 9 and only leading digits count; {}", cause,
                     has_odd_cell ? "correct that cell, set `null` if it marks a missing value, or clean the "
                                    "column with replace() and CAST"
                                  : "use it only as numbers, with IS NULL for marks such as NA"),
         notices);
  }
}

}  // namespace

void warn_of_serial_dates(const Spelling& column, const ColumnUse& use, std::vector<Notice>& notices) {
  const auto date = std::ranges::find_if(use.texts, is_iso_date);
  if (column.kind() != Kind::Number || date == use.texts.end()) return;
  warn(column, column.first, "dates-as-numbers",
       fmt::format("{} holds numbers such as {}, but is compared with the date {}; save the column as dates, "
                   "or compare it with a number",
                   quoted_text(column.column), column.first.text, quote_value(*date)),
       notices);
}

bool is_spelling_of(std::string_view cell, std::string_view value) {
  const auto reads_as = [&](const ColumnReading& reading) {
    std::string one;
    std::string other;
    return reading.clean(cell, one) == reading.clean(value, other);
  };
  if (const std::optional<bool> truth = read_truth(cell))
    return value == (*truth ? "1" : "0") || truth == read_truth(value);
  return reads_as({SqlType::Real, Kind::Number, DecimalMark::Point}) ||
         reads_as({SqlType::Real, Kind::Number, DecimalMark::Comma}) ||
         std::ranges::any_of(std::array{DateOrder::DayFirst, DateOrder::MonthFirst, DateOrder::YearFirst},
                             [&](DateOrder order) {
                               return reads_as({.converts = Kind::Date,
                                                .date_order = order,
                                                .time_mark = is_iso_day(value) ? '\0' : ' '});
                             });
}

std::string_view ColumnReading::clean(std::string_view cell, std::string& scratch) const {
  if (converts == Spelling::Kind::Text) return cell;
  if (cell.empty() || is_missing_mark(cell)) return {};
  if (converts == Spelling::Kind::Truth) return read_truth(cell) == true ? "true" : "false";
  if (converts == Spelling::Kind::Date) {
    const std::optional<WrittenDate> date = WrittenDate::parse(cell);
    if (!date || !date->spell(date_order, scratch)) return cell;
    if (time_mark == '\0') scratch.resize(kIsoDayLength);
    if (scratch.size() > kIsoDayLength) scratch[kIsoDayLength] = time_mark;
    return scratch;
  }
  const bool is_code = type == SqlType::Text;
  return !is_code && read_amount(cell, decimal_mark, scratch) ? scratch : cell;
}

ColumnReading default_reading(const Spelling& spelling, bool has_strict_types) {
  const bool is_clean_number = spelling.kind() == Kind::Number && spelling.is_plain() &&
                               !(has_strict_types && spelling.has_leading_zero);
  const bool is_day = spelling.kind() == Kind::Date && has_strict_types && !spelling.has_time;
  if (!spelling.mark.text.empty() || (!is_clean_number && !is_day)) return {};
  return value_reading(spelling, {.as_number = true}, has_strict_types);
}

std::vector<ColumnReading> choose_readings(std::vector<Spelling> columns, ColumnUse use,
                                           bool has_strict_types, std::vector<Notice>& notices) {
  share_date_order(columns);
  std::vector<ColumnReading> readings;
  const Kind kind = columns.empty() ? Kind::Text : columns.front().kind();
  const auto all_columns = [&](auto holds) { return std::ranges::all_of(columns, holds); };
  // A fallback that is spelt like the cells must go on being equal to them.
  std::ranges::copy_if(use.fallbacks, std::back_inserter(use.texts), [&](const std::string& text) {
    return kind == Kind::Truth ? read_truth(text).has_value()
                               : kind == Kind::Date && WrittenDate::parse(text);
  });
  // An empty cell is NULL, so no value is an empty text. An engine with strict types cannot compare one with
  // a number.
  const bool are_texts_values = std::ranges::all_of(use.texts, [&](const std::string& text) {
    return (text.empty() && !(has_strict_types && kind == Kind::Number)) || is_value_of(kind, text);
  });
  // SQLite casts a date to the number that its text starts with.
  const bool is_cast_date = kind == Kind::Date && !has_strict_types && use.as_number && !use.is_computed;
  const bool can_convert = kind != Kind::Text && !use.as_text && !is_cast_date && are_texts_values &&
                           all_columns([&](const Spelling& column) { return column.kind() == kind; });
  const bool must_convert = use.as_value || !std::ranges::all_of(use.texts, &std::string::empty) ||
                            !all_columns([&](const Spelling& column) {
                              return column.mark.text.empty() && !column.has_leading_zero &&
                                     are_spelt_alike(column, columns.front());
                            });
  for (const Spelling& column : columns) {
    ColumnReading& reading = readings.emplace_back(default_reading(column, has_strict_types));
    // Where the query uses text, plain numbers stay numbers in SQLite, which turns them into text by itself.
    const bool meets_text =
        std::ranges::any_of(columns, [](const Spelling& each) { return !each.odd.text.empty(); });
    const bool is_code = (!use.as_number && (column.has_leading_zero || (has_strict_types && use.as_text))) ||
                         (has_strict_types && meets_text && !use.is_computed);
    const bool is_text_too = reading.type == SqlType::Date ? !(use.as_value && column.is_plain()) : is_code;
    if (column.first.text.empty() && use.as_number) {
      // A column without any value can be of the type that the query needs.
      reading = {SqlType::Integer, Kind::Number};
    } else if (can_convert && must_convert) {
      reading = value_reading(column, use, has_strict_types);
    } else if (!can_convert && is_text_too) {
      reading = {};
    }
    warn_of_serial_dates(column, use, notices);
    if (reading.type != SqlType::Text || reading.converts != Kind::Text) {
      if (use.as_value || !use.texts.empty() || columns.size() > 1) warn_of_guess(column, notices);
    } else if (!can_convert) {
      warn_of_text(column, use, notices);
    }
  }
  return readings;
}

}  // namespace delprop::data
