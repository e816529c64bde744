// Loaded data: sets of tuples in dictionary-encoded columns, each tuple traceable to its rows.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/model/query.h"
#include "base/control.h"
#include "base/decimal.h"
#include "base/fault.h"
#include "base/types.h"
#include "data/connection.h"
#include "data/store/table.h"

namespace delprop {

/// A row of a source.
struct SourceRow {
  std::uint32_t input = 0;  ///< Index into Database::inputs().
  std::uint64_t row = 0;    ///< A line number from 1, or a row number in a table.
};

/// The source rows of some tuples, all in one array.
struct TupleRows {
  std::vector<std::size_t> starts;
  std::vector<SourceRow> rows;

  /// The rows of the i-th tuple asked for: at least one, in the order read.
  std::span<const SourceRow> of(std::size_t i) const { return {&rows[starts[i]], starts[i + 1] - starts[i]}; }
};

/// Tuples to delete from one relation, as ascending rows of its Table.
struct RelationDeletions {
  RelationId relation = 0;
  std::vector<Row> tuples;
};

/// How one input was read.
struct InputSummary {
  std::string relation;
  std::string source;  ///< Its name in messages, which for inline facts is the query file's.
  std::uint64_t rows = 0;
  std::uint64_t duplicates = 0;
  bool header = false;
  std::string delimiter;  ///< Empty for inline facts and SQLite.
  std::string encoding;
  std::filesystem::path file;  ///< Absolute; empty for facts in an unsaved buffer.
};

/// Some cells of the first source row of each of some tuples. A NULL is std::nullopt.
struct NamedCells {
  std::vector<std::string> columns;
  std::vector<std::vector<std::optional<std::string>>> rows;
};

struct LoadOptions {
  std::filesystem::path data_folder;  ///< Where relative paths start.
  std::string query_source;           ///< The query file as messages name it.
  std::filesystem::path query_file;   ///< Empty for standard input or an unsaved buffer.
  std::vector<std::string> protect;   ///< Relations never to delete from.
  std::string database;  ///< The path or address of the database that supplies relations without a source.
  std::vector<std::string> inputs;  ///< The texts of `--input`, for a `database` that is a folder.
  std::shared_ptr<data::Connection> connection;  ///< The connection to `database`, if it is open already.
  std::string_view query_text;                   ///< The query file's text, for the fixes that notices carry.
  /// For each relation, which rows of its table to read; `fields` is not used. If empty, all rows are read.
  std::vector<data::ScanRequest> scans;
};

namespace data {
struct Provenance;
}  // namespace data

class Database {
 public:
  /// Reads every relation of the query. Throws Fault or Stopped.
  static Database load(const Query& query, const LoadOptions& options, const Control& control);

  const Table& table(RelationId relation) const { return tables_[relation]; }
  /// A Cost of 1 in a table stands for 10^-cost_decimals() in the data.
  int cost_decimals() const { return cost_decimals_; }

  std::string text(ValueId value) const { return dictionary_.text(value); }
  /// The id that `text` has in a column of this type; empty if no tuple can hold it.
  std::optional<ValueId> find(std::string_view text, ValueType type) const;
  /// The value read as a number; empty if it is none.
  std::optional<Decimal> decimal(ValueId value) const;

  /// Returns the source rows that each of the given tuples came from.
  TupleRows rows_of(RelationId relation, const std::vector<Row>& tuples) const;
  /// Returns each column's declared name, else its name in the source, else an empty text.
  std::vector<std::string> column_names(RelationId relation) const;
  /// Returns the key of each tuple's first row. The result has no columns unless the relation is one table
  /// that has a key and may lose rows.
  NamedCells keys_of(RelationId relation, const std::vector<Row>& tuples) const;
  /// Reads all the cells of each tuple's first row from the source again. The result has no columns unless
  /// the relation has just one source, which is unchanged and may lose rows.
  NamedCells whole_rows(RelationId relation, const std::vector<Row>& tuples, const Control& control) const;
  /// Returns the cells that identify each tuple's first row, as data::RowIdentity defines them. The relation
  /// must be one table that may lose rows.
  std::vector<data::Cells> identities(RelationId relation, const std::vector<Row>& tuples) const;

  /// Returns the ids of these numbers in a column of type Float, and adds to the dictionary as needed.
  std::vector<ValueId> encode(const std::vector<Decimal>& numbers);
  /// Adds a relation that has no source. Its tuples must be distinct.
  RelationId add_table(Table table);
  /// Marks the tuples as never to be deleted, by a solve or through an export.
  void protect(RelationId relation, const std::vector<Row>& tuples);

  const std::vector<InputSummary>& inputs() const { return inputs_; }
  const std::vector<Notice>& notices() const { return notices_; }
  /// Whether reading again could give other data: a file has changed, or a source is a server.
  bool is_stale() const;
  /// Whether a file has changed since it was read. A change on a server is not detected.
  bool has_changed() const;
  const data::Provenance& provenance() const { return *provenance_; }

 private:
  class Loader;
  data::Dictionary dictionary_;
  std::vector<Table> tables_;
  int cost_decimals_ = 0;
  std::vector<InputSummary> inputs_;
  std::vector<Notice> notices_;
  std::shared_ptr<data::Provenance> provenance_;
};

}  // namespace delprop
