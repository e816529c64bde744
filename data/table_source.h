#pragma once

#include "data/packed_rows.h"
#include "data/row_identity.h"

namespace delprop::data {

/// A table or view of any database, read through SELECTs. A scan remembers each row's identity, since a
/// server may give the rows in another order next time.
class TableSource : public Source {
 public:
  TableSource(std::shared_ptr<Connection> connection, StoredTable table)
      : connection_(std::move(connection)), table_(std::move(table)), identity_(table_) {}

  const std::string& name() const override { return connection_->name(); }
  const StoredTable& schema() const override { return table_; }
  const TableSource* table() const override { return this; }
  std::vector<std::filesystem::path> files() const override { return connection_->files(table_.name); }

  std::vector<std::vector<std::string>> first_rows(std::size_t most, const Control& control) override;
  SourceColumns scan(const ScanRequest& scan, Dictionary& dictionary, std::vector<Notice>& notices,
                     const Control& control) override;
  void find_rows(const RowNumbers& rows, const OnFound& on_found, const Control& control) override;
  void visit_all(const OnRow& on_row, const Control& control) override;
  /// Copies the table's text file, and throws Fault if it is none. An engine that can make a copy overrides
  /// this.
  std::uint64_t copy_without(std::span<const RowDeletion> deletions, OutputFile& copy,
                             const Control& control) override;

  const std::shared_ptr<Connection>& connection() const { return connection_; }
  const RowIdentity& identity() const { return identity_; }
  /// What the last scan met in a column.
  struct Kinds {
    bool has_numbers = false;
    bool has_numeric_text = false;
  };
  Kinds kinds(std::size_t column) const { return column < kinds_.size() ? kinds_[column] : Kinds(); }
  /// The identities of these rows of the last scan. There are none unless that scan had `finds_rows`.
  std::vector<Cells> identities(const RowNumbers& rows) const;

 protected:
  /// True if the table has no key, and its row id is a number that users know, such as a line.
  virtual bool numbers_rows_by_id() const { return false; }

 private:
  std::vector<std::string> all_columns() const;
  std::string select_sql(const std::vector<std::string>& items) const;
  std::string scan_sql(const ScanRequest& scan, const std::vector<std::string>& items) const;
  void select_in_order(const std::string& sql, const OnRow& on_row, const Control& control);

  std::function<std::uint64_t(std::int64_t)> numbering(const Control& control);

  std::shared_ptr<Connection> connection_;
  StoredTable table_;
  RowIdentity identity_;
  PackedRows identities_;  ///< One for each row of the last scan.
  /// Each row's number and its index in `identities_`, sorted. It is empty if the rows are numbered in the
  /// order in which they were scanned.
  std::vector<std::pair<std::uint64_t, Row>> places_;
  std::vector<Kinds> kinds_;  ///< One for each column, and a last one for all computed fields.
};

}  // namespace delprop::data
