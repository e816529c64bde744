// What every kind of source offers: the rows of one file, table or view. A database also has a Connection
// (data/connection.h). Everything here throws Fault or Stopped, and serves one thread at a time.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/model/schema.h"
#include "base/control.h"
#include "data/store/batch.h"
#include "data/text/output_file.h"

namespace delprop::data {

/// TextOrNull is a file's cell that an import may have turned into NULL.
enum class CellKind : char { Text, Number, Blob, Null, TextOrNull };

/// A cell as its source spells it. A number has a decimal point, and a blob is in hexadecimal.
template <typename String>
struct BasicCell {
  CellKind kind = CellKind::Text;
  String text;

  friend auto operator<=>(const BasicCell&, const BasicCell&) = default;
};
using Cell = BasicCell<std::string>;
using CellView = BasicCell<std::string_view>;
using Cells = std::vector<Cell>;

inline Cells copy_of(std::span<const CellView> row) {
  Cells cells;
  cells.reserve(row.size());
  for (const CellView& cell : row) cells.push_back({cell.kind, std::string(cell.text)});
  return cells;
}

/// The cells are valid during the call. Returning false ends the reading.
using OnRow = std::function<bool(std::span<const CellView>)>;

/// Rows are known by the numbers that a scan gave them: a file's lines, or a count from 1.
using RowNumbers = std::vector<std::uint64_t>;
using OnFound = std::function<void(std::size_t place, Cells& row)>;

/// How a text file is read; all empty for a table.
struct TextFormat {
  std::string delimiter;
  std::string encoding;
  bool has_header = false;
  bool quoting = false;
  bool comments = false;
  std::uint64_t lines_above = 0;
  std::uint64_t first_line = 0;
  bool backslash = false;
  std::size_t footer = 0;
  std::string advice;  ///< If the rows are too narrow: the options that would split them.

  friend bool operator==(const TextFormat&, const TextFormat&) = default;
};

struct ScanRequest {
  std::vector<ScanField> fields;
  std::string filter;      ///< For a table: a condition in its dialect, in which it is called delprop_row.
  bool finds_rows = true;  ///< False if no row will be asked for again.
  /// If set, it gives a table's rows with these expressions, in place of the scan's own SELECT.
  std::function<void(const std::vector<std::string>&, const OnRow&)> fetch;
};

class TableSource;

/// The rows of a source that go.
struct RowDeletion {
  class Source* source = nullptr;
  RowNumbers rows;  ///< Ascending.
};

class Source {
 public:
  virtual ~Source() = default;

  /// The source's name in messages, without any password.
  virtual const std::string& name() const = 0;
  /// The columns of a file without a header have no names.
  virtual const TableSchema& schema() const = 0;
  virtual TextFormat format() const { return {}; }
  /// The source as a table, or null if it is a text file.
  virtual const TableSource* table() const { return nullptr; }
  /// For a table that is a text file, that file with its cells as they are written. Their rows have the same
  /// numbers.
  virtual std::shared_ptr<Source> as_written() const { return nullptr; }

  /// The files whose stamps show a change, its own first; none for a server.
  virtual std::vector<std::filesystem::path> files() const = 0;

  /// A cheap look at the top; it may give fewer rows than there are.
  virtual std::vector<std::vector<std::string>> first_rows(std::size_t most, const Control& control) = 0;
  virtual SourceColumns scan(const ScanRequest& scan, Dictionary& dictionary, std::vector<Notice>& notices,
                             const Control& control) = 0;
  /// Gives all the cells of each of these ascending rows of the last scan, with its place among them. A
  /// file's row comes a second time if an import might keep blanks or line ends that a scan drops.
  virtual void find_rows(const RowNumbers& rows, const OnFound& on_found, const Control& control) = 0;
  /// Gives all the cells of every row, whatever the last scan took.
  virtual void visit_all(const OnRow& on_row, const Control& control) = 0;

  /// Writes its file again without the rows of the deletions, all from that file; returns their number.
  virtual std::uint64_t copy_without(std::span<const RowDeletion> deletions, OutputFile& copy,
                                     const Control& control) = 0;
  /// Reads such a copy as this source was read; null if there is no other way to read it.
  virtual std::shared_ptr<Source> read_copy(const std::filesystem::path&) const { return nullptr; }
};

}  // namespace delprop::data
