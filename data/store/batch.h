// From cells to columns of ids, for every kind of source. Batches are filled on any thread and appended in
// order, so ids do not depend on timing.
#pragma once

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "data/store/dictionary.h"
#include "data/store/line_map.h"
#include "data/text/numbers.h"

namespace delprop::data {

/// One column of a source, and how to read it.
struct ScanField {
  std::size_t cell = 0;  ///< The column's index in the source.
  ValueType type = ValueType::Symbol;
  std::optional<std::string> null;  ///< The text that stands for NULL.
  DecimalMark decimal_mark = DecimalMark::Point;
  bool is_cost = false;
  bool takes_marks = false;  ///< In a numeric column, a mark such as NA is null.
  /// The column has SQL's meaning: text is kept byte for byte, and in a numeric column only plain numbers are
  /// converted.
  bool as_stored = false;
  std::string sql;    ///< If set, a table evaluates this expression in place of reading `cell`.
  std::string label;  ///< The column's name in messages.

  friend bool operator==(const ScanField&, const ScanField&) = default;
};

/// A fault in a row whose line only the caller knows.
struct RowFault : std::runtime_error {
  explicit RowFault(const std::string& message, bool is_encoding = false)
      : std::runtime_error(message), is_encoding(is_encoding) {}
  bool is_encoding;
};

/// What was read from one source: a column for each field.
struct SourceColumns {
  std::vector<std::vector<ValueId>> columns;
  LineMap lines;
};

/// Rows of value ids, whose new texts wait to be added to the dictionary all at once.
class Batch {
 public:
  /// Adds the next cell of a row. Call it for each field in turn, then call end_rows(). Throws RowFault.
  void add(const ScanField& field, std::string_view cell);
  /// Adds a cell that a database holds as a number.
  void add_number(const ScanField& field, std::string_view cell);
  void add_id(ValueId id) { ids_.push_back(id); }
  /// Ends `count` rows, which lie on consecutive lines from `first_line`.
  void end_rows(std::uint64_t first_line, Row count = 1) { lines_.add(first_line, count); }

  Row size() const { return lines_.size(); }
  /// Whether the batch has grown enough to be flushed.
  bool is_large() const { return ids_.size() + size() > (1 << 15) || text_bytes_ > (1 << 20); }
  void clear();
  /// Moves the rows to the end of `target`, adding `first_line` to their lines.
  void flush(Dictionary& dictionary, std::uint64_t first_line, SourceColumns& target);

 private:
  void add_text(std::string_view text);

  std::vector<ValueId> ids_;  ///< The ids of the cells, row by row.
  std::vector<Dictionary::Request> requests_;
  std::vector<char> texts_ = std::vector<char>(64);
  std::size_t text_bytes_ = 0;
  LineMap lines_;
  std::string scratch_;
};

}  // namespace delprop::data
