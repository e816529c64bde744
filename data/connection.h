// A database. A new kind implements Connection and gets a line in data/link/open.cc; TableSource then scans
// its tables and finds their rows again, through select(). Everything here throws Fault or Stopped.
#pragma once

#include <map>
#include <memory>
#include <optional>

#include "analysis/model/column_use.h"
#include "data/source.h"

namespace delprop::data {

struct StoredTable : TableSchema {
  /// Expressions that together tell a row from its equals, such as `rowid`; none if the engine has none.
  std::vector<std::string> row_id;
  /// False if `row_id` means nothing outside this connection, as in a table that is made from a file.
  bool deletes_by_row_id = true;
  /// If `row_id` does not serve, a script uses these to delete only some of several equal rows.
  std::vector<std::string> script_row_id;
  /// If set, it follows the table in a scan, and gives the rows one order without sorting them.
  std::string scan_hint;
  bool has_delete_trigger = false;
  /// If set, an integer that grows from each row to the next, by which rows are numbered.
  std::string position;
  bool is_text_file = false;  ///< It has no index, and each pass over it parses it again.
};

struct ExactForm {
  std::string sql;
  ColumnSchema column;  ///< What `sql` gives, for writing its literals.
  /// `=` fails on some of its values, such as NaN or a list with a NULL, but IS NOT DISTINCT FROM does not.
  bool defeats_equality = false;
};

/// The engine cannot take a table or a statement of this size, though another might.
class BeyondEngine : public Fault {
 public:
  using Fault::Fault;
};

/// Read-only. Make it with std::make_shared.
class Connection : public std::enable_shared_from_this<Connection> {
 public:
  virtual ~Connection() = default;

  /// The database's name in messages, without any password.
  virtual const std::string& name() const = 0;
  virtual const Dialect& dialect() const = 0;
  /// The tables and views that need no qualifier.
  virtual std::vector<std::string> table_names(const Control& control) = 0;
  virtual std::optional<StoredTable> describe(const TableName& table, const Control& control) = 0;
  /// The foreign keys that refer to the table.
  virtual std::vector<ForeignKey> references_to(const TableName&, const Control&) { return {}; }
  /// The functions that are more than a value of their arguments, if the engine tells.
  virtual std::map<std::string, FunctionKind> functions(const Control&) { return {}; }

  /// The definition of each function that the user has written in SQL, by its name in lower case.
  virtual std::multimap<std::string, std::string> function_bodies(const Control&) { return {}; }

  /// Has text files read each column as the query uses it. Returns whether any table's description has
  /// changed.
  virtual bool read_as_used(const std::vector<ComparedColumns>&) { return false; }

  /// A sentence on what to do about a table that `describe` did not find, if there is more to say than that.
  virtual std::string advice_on_missing(const TableName&) const { return {}; }

  /// Runs one SELECT, and logs it.
  void select(const std::string& sql, const OnRow& on_row, const Control& control);
  /// The value in this dialect, such that `column = literal` finds exactly the cell again; never a NULL.
  /// For a row id, `column` has only a name.
  virtual std::string literal(const Cell& cell, const ColumnSchema& column) const;
  /// How to compare the column, written as `sql`, so that `=` holds only for cells that are spelt alike.
  virtual ExactForm exact_form(const std::string& sql, const ColumnSchema& column) const {
    return {sql, column};
  }

  /// A condition that holds just where the column, written as `sql`, has this cell.
  std::string equals(const std::string& sql, const Cell& cell, const ColumnSchema& column) const;

  /// For an engine without snapshots: throws if what was read in this Snapshot has changed since.
  virtual void require_unchanged(const Control&) {}

  /// The files whose stamps show that the table has changed, its own first; none for a server.
  virtual std::vector<std::filesystem::path> files(const TableName&) const { return {}; }
  /// A TableSource, or one derived from it that can be copied, or has a name of its own.
  virtual std::shared_ptr<Source> open(const StoredTable& table, const Control& control);

 protected:
  virtual void run(const std::string& sql, const OnRow& on_row, const Control& control) = 0;
  /// Between these, all queries see one state of the data. Outside them, no lock or transaction is held.
  virtual void begin(const Control&) {}
  virtual void end() noexcept {}

 private:
  friend class Snapshot;
  int snapshots_ = 0;
};

/// Keeps a connection on one state of the data while it lives. Snapshots nest.
class Snapshot {
 public:
  Snapshot(std::shared_ptr<Connection> connection, const Control& control);
  Snapshot(Snapshot&&) = default;
  ~Snapshot();

 private:
  std::shared_ptr<Connection> connection_;
};

/// Text in single quotes, and numbers bare, as every dialect reads them.
std::string standard_literal(const Cell& cell);

}  // namespace delprop::data
