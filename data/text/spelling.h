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

/// Nothing if the text is no plain number, or a whole one too long to be held exactly.
std::variant<std::monostate, std::int64_t, double> read_sql_number(std::string_view text);

/// Reads TRUE, yes, t and their like, in any letter case.
std::optional<bool> read_truth(std::string_view cell);

/// Whether the text is a number with this mark, and if so sets its plain spelling. In a file, `0x1F` is a
/// code.
bool read_amount(std::string_view cell, DecimalMark mark, std::string& plain);

struct PlacedCell {
  std::string text;
  std::uint64_t line = 0;
};

/// What all the cells of a column have in common.
struct Spelling {
  enum class Kind { Text, Number, Truth, Date };

  /// One decimal mark, and whether all the cells are numbers with it.
  struct Numbers {
    bool fits = true;
    bool has_fraction = false;
  };

  /// An empty cell is passed over.
  void add(std::string_view cell, std::uint64_t line);

  Kind kind() const;
  /// Whether a database would read all the cells that are no marks as their values.
  bool is_plain() const {
    return kind() == Kind::Number ? is_plain_number && !has_comma : kind() != Kind::Truth && is_iso;
  }

  std::string column;  ///< Its name, and that of its file, for messages.
  std::string file;

  Numbers with_point;
  Numbers with_comma;
  bool is_plain_number = true;  ///< SQL can read each number as it is written.
  bool has_point = false;       ///< Some plain number has a point or an exponent, even if it is whole.
  bool has_leading_zero = false;
  bool is_truth = true;
  std::bitset<3> date_orders = 0b111;  ///< The DateOrders in which every cell is a date.
  bool is_iso = true;
  bool has_time = false;

  PlacedCell first;     ///< The first cell that is neither empty nor a mark.
  PlacedCell mark;      ///< The first mark.
  PlacedCell odd;       ///< The cell that made the column text.
  PlacedCell doubtful;  ///< The first cell that has two readings, such as 1.200 or 01/04/2025.

  /// These are set by `settle`.
  bool has_comma = false;
  DateOrder date_order = DateOrder::DayFirst;

 private:
  void add_number(std::string_view cell, std::uint64_t line);
  void add_date(std::string_view cell, std::uint64_t line);
};

/// What the options and the delimiter of a file say of its columns.
struct Conventions {
  std::optional<DecimalMark> decimal_mark;
  std::optional<DateOrder> date_order;
  bool may_use_commas = false;  ///< Its delimiter is the one of places that write decimal commas.
};

/// Chooses the decimal mark and the order of dates in each column of one file. One that shows them settles
/// the others. A column keeps its `doubtful` cell only if the choice was a guess.
void settle(std::span<Spelling> columns, Conventions conventions);

}  // namespace delprop::data
