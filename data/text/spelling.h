// How a column of a text file writes its values: as numbers, dates or truth values, and in which spelling.
#pragma once

#include <bitset>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>

#include "data/text/dates.h"
#include "data/text/numbers.h"

namespace delprop::data {

/// Reads a plain number as SQL does. Returns monostate for other text, and for an integer beyond 64 bits.
std::variant<std::monostate, std::int64_t, double> read_sql_number(std::string_view text);

/// Reads TRUE, yes, t and their like, in any letter case.
std::optional<bool> read_truth(std::string_view cell);

/// Whether the cell is a number with this decimal mark. If so, sets `plain` to its canonical spelling. Texts
/// such as `0x1F` do not count, since in a file they are codes.
bool read_amount(std::string_view cell, DecimalMark mark, std::string& plain);

struct PlacedCell {
  std::string text;
  std::uint64_t line = 0;
};

/// What all the cells of a column have in common.
struct Spelling {
  enum class Kind { Text, Number, Truth, Date };

  /// What the cells are when they are read with one decimal mark.
  struct Numbers {
    bool fits = true;  ///< Every cell is a number.
    bool has_fraction = false;
  };

  /// Takes one more cell into account. An empty cell is ignored.
  void add(std::string_view cell, std::uint64_t line);

  Kind kind() const;
  /// Whether a database would read each cell's value as it is written, apart from missing-value marks such as
  /// NA.
  bool is_plain() const {
    return kind() == Kind::Number ? is_plain_number && !has_comma : kind() != Kind::Truth && is_iso;
  }

  std::string column;  ///< The column's name in messages.
  std::string file;    ///< The file's name in messages.

  Numbers with_point;
  Numbers with_comma;
  bool is_plain_number = true;  ///< SQL can read each number as it is written.
  bool has_point = false;       ///< Some plain number has a point or an exponent, even if it is whole.
  bool has_leading_zero = false;
  bool is_truth = true;
  std::bitset<3> date_orders = 0b111;  ///< The DateOrders in which every cell is a date.
  bool is_iso = true;
  bool is_midnight = true;  ///< No date has a time other than midnight, which is how spreadsheets save a day.
  bool has_time = false;

  PlacedCell first;      ///< The first cell that is neither empty nor a mark.
  PlacedCell mark;       ///< The first missing-value mark, such as NA.
  PlacedCell odd;        ///< The cell that made the column text.
  PlacedCell ambiguous;  ///< The first cell that has two readings, such as 1.200 or 01/04/2025.

  /// `resolve_conventions` sets the next two fields.
  bool has_comma = false;  ///< The decimal mark is a comma.
  DateOrder date_order = DateOrder::DayFirst;

 private:
  bool is_more_of_the_same(std::string_view cell) const;
  void add_number(std::string_view cell, std::uint64_t line);
  void add_date(std::string_view cell, std::uint64_t line);
};

/// What the options and the delimiter of a file say of its columns.
struct Conventions {
  std::optional<DecimalMark> decimal_mark;
  std::optional<DateOrder> date_order;
  /// The delimiter is a semicolon, as is usual where decimal commas are written.
  bool may_use_commas = false;
};

/// Chooses the decimal mark and the order of dates for each column of one file. A column that shows them
/// decides for the others. A column keeps its `ambiguous` cell only if the choice was a guess.
void resolve_conventions(std::span<Spelling> columns, Conventions conventions);

}  // namespace delprop::data
