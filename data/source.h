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

enum class CellKind : char { Text, Number, Blob, Null };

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

/// Receives one row, whose cells are valid during the call. Returning false ends the reading.
using OnRow = std::function<bool(std::span<const CellView>)>;

/// Rows are known by the numbers that a scan gave them: a file's lines, or a count from 1.
using RowNumbers = std::vector<std::uint64_t>;
/// Receives a row that was asked for, and its index among those asked for.
using OnFound = std::function<void(std::size_t place, const Cells& row)>;

/// How a text file is read; all empty for a table.
struct TextFormat {
  std::string delimiter;
  std::string encoding;
  bool has_header = false;
  bool quoting = false;
  bool comments = false;
  std::uint64_t lines_above = 0;  ///< The lines above the header, or without one, above the data.
  std::uint64_t first_line = 0;   ///< The line on which the data starts.
  bool backslash = false;
  std::size_t footer = 0;
  std::string advice;  ///< A clause that names a better delimiter, if the rows are too narrow.

  friend bool operator==(const TextFormat&, const TextFormat&) = default;
};

struct ScanRequest {
  std::vector<ScanField> fields;
  std::string filter;      ///< A SQL condition on a table's rows, which calls the table delprop_row.
  bool finds_rows = true;  ///< Whether to remember the rows, so that they can be found again.
  /// If set, a scan of a table calls this with the expressions that it needs, and runs no SELECT of its own.
  std::function<void(const std::vector<std::string>&, const OnRow&)> fetch;
};

class TableSource;

/// The rows to delete from one source.
struct RowDeletion {
  class Source* source = nullptr;
  RowNumbers rows;  ///< Ascending.
};

class Source {
 public:
  virtual ~Source() = default;

  /// The source's name in messages, without any password.
  virtual const std::string& name() const = 0;
  /// The source's columns. Those of a file without a header have no names.
  virtual const TableSchema& schema() const = 0;
  virtual TextFormat format() const { return {}; }
  /// The source as a table, or null if it is a text file.
  virtual const TableSource* table() const { return nullptr; }
  /// For a table that is a text file, returns that file with its cells as they are written, and with the same
  /// row numbers. Returns null for any other source.
  virtual std::shared_ptr<Source> as_written() const { return nullptr; }

  /// The files whose stamps show a change, its own first; none for a server.
  virtual std::vector<std::filesystem::path> files() const = 0;

  /// Returns up to `most` rows from the top, as far as they are cheap to get.
  virtual std::vector<std::vector<std::string>> first_rows(std::size_t most, const Control& control) = 0;
  /// Reads the requested fields of the rows as columns of value ids.
  virtual SourceColumns scan(const ScanRequest& scan, Dictionary& dictionary, std::vector<Notice>& notices,
                             const Control& control) = 0;
  /// Gives all the cells of each of these ascending rows of the last scan, with its place among them. A
  /// file's row comes a second time if an import might keep blanks or line ends that a scan drops.
  virtual void find_rows(const RowNumbers& rows, const OnFound& on_found, const Control& control) = 0;
  /// Gives all the cells of every row, whatever the last scan took.
  virtual void visit_all(const OnRow& on_row, const Control& control) = 0;

  /// Writes the source's file to `copy` without the deleted rows, which must all be from that file. Returns
  /// how many rows it left out.
  virtual std::uint64_t copy_without(std::span<const RowDeletion> deletions, OutputFile& copy,
                                     const Control& control) = 0;
  /// Opens a copy of a text file with this source's layout. Returns null for a table, which has no layout.
  virtual std::shared_ptr<Source> read_copy(const std::filesystem::path&) const { return nullptr; }
};

}  // namespace delprop::data
