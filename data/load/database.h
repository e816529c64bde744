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
#include "base/fault.h"
#include "base/types.h"
#include "data/store/dictionary.h"

namespace delprop {

/// Distinct tuples, in the order of their first rows.
struct Table {
  Row size = 0;
  std::vector<std::vector<ValueId>> columns;
  std::vector<Cost> costs;  ///< Empty when every tuple costs `uniform_cost`. May hold kProtected.
  Cost uniform_cost = 1;    ///< kProtected for a protected relation.

  Cost cost(Row row) const { return costs.empty() ? uniform_cost : costs[row]; }
};

/// A row of a source.
struct SourceRow {
  std::uint32_t input = 0;  ///< Index into Database::inputs().
  std::uint64_t row = 0;    ///< A line number from 1, or a row number in a SQLite table.
};

/// The rows that hold some tuples, with no allocation for each.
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
  std::string source;  ///< As messages name it; the query file for inline facts.
  std::uint64_t rows = 0;
  std::uint64_t duplicates = 0;
  bool header = false;
  std::string delimiter;  ///< Empty for inline facts and SQLite.
  std::string encoding;
  std::filesystem::path file;  ///< Absolute; empty for facts in an unsaved buffer.
};

struct LoadOptions {
  std::filesystem::path data_folder;  ///< Where relative paths start.
  std::string query_source;           ///< The query file as messages name it.
  std::filesystem::path query_file;   ///< Empty for standard input or an unsaved buffer.
  std::vector<std::string> protect;   ///< Relations never to delete from.
};

namespace data {
struct Provenance;
}  // namespace data

class Database {
 public:
  /// Reads every relation of the query. Throws Fault or Stopped.
  static Database load(const Query& query, const LoadOptions& options, const Control& control);

  const Table& table(RelationId relation) const { return tables_[relation]; }
  int cost_decimals() const { return cost_decimals_; }

  std::string text(ValueId value) const { return dictionary_.text(value); }
  /// The id that `text` has in a column of this type; empty if no tuple can hold it.
  std::optional<ValueId> find(std::string_view text, ValueType type) const;
  /// The value read as a number; empty if it is none.
  std::optional<long double> number(ValueId value) const;

  /// Where each of the given tuples came from.
  TupleRows rows_of(RelationId relation, const std::vector<Row>& tuples) const;
  const std::vector<InputSummary>& inputs() const { return inputs_; }
  const std::vector<Notice>& notices() const { return notices_; }
  /// Whether reading again could give something else.
  bool is_stale() const;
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
