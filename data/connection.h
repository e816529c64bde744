// A database. A new kind implements Connection and gets a line in data/link/open.cc; TableSource then scans
// its tables and finds their rows again, through select(). Everything here throws Fault or Stopped.
#pragma once

#include <map>
#include <memory>
#include <optional>

#include "analysis/model/column_use.h"
#include "data/source.h"

namespace delprop::data {

/// A table's schema, with what the engine offers to order, identify and delete its rows.
struct StoredTable : TableSchema {
  /// Expressions that together tell equal rows apart, such as `rowid`. It is empty if the engine has none.
  std::vector<std::string> row_id;
  /// False if `row_id` means nothing outside this connection, as in a table that is made from a file.
  bool deletes_by_row_id = true;
  /// The row id that a script uses to delete only some of several equal rows, if `row_id` cannot serve.
  std::vector<std::string> script_row_id;
  /// SQL that follows the table's name in a scan, and fixes the order of the rows without a sort. May be
  /// empty.
  std::string scan_hint;
  bool has_delete_trigger = false;
  bool has_heirs =
      false;  ///< Other tables inherit from it. It shows their rows, but its constraints do not bind them.
  /// An integer expression that grows from each row to the next, by which rows are numbered. May be empty.
  std::string position;
  bool is_text_file = false;  ///< The table is a text file: it has no index, and each scan parses it again.
};

/// An expression over a column, on which `=` holds only for cells that are spelt alike.
struct ExactForm {
  std::string sql;
  ColumnSchema column;  ///< The type of `sql`, for writing literals to compare it with.
  /// Whether `=` fails on some values, such as NaN or a list with a NULL, so that IS NOT DISTINCT FROM is
  /// needed.
  bool defeats_equality = false;
};

/// The engine cannot take a table or a statement of this size, though another might.
class BeyondEngine : public Fault {
 public:
  using Fault::Fault;
};

/// A read-only connection to a database. Create it with std::make_shared.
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
  /// The aggregate, set-returning and volatile functions, by name, as far as the engine tells them.
  virtual std::map<std::string, FunctionKind> functions(const Control&) { return {}; }

  /// The definition of each function that the user has written in SQL, by its name in lower case.
  virtual std::multimap<std::string, std::string> function_bodies(const Control&) { return {}; }

  /// Chooses how the columns of text files are read, from how the query uses them. Adds a warning for each
  /// reading that is in doubt, and returns whether any table's description has changed.
  virtual bool read_as_used(const std::vector<ComparedColumns>&, std::vector<Notice>&) { return false; }

  /// A sentence of advice about a table that `describe` did not find, or an empty text if there is none.
  virtual std::string advice_on_missing(const TableName&) const { return {}; }

  /// Runs one SELECT, and logs it.
  void select(const std::string& sql, const OnRow& on_row, const Control& control);
  /// Writes the cell in this dialect, such that `column = literal` finds exactly that cell again. The cell
  /// must not be NULL. For a row id, `column` has only a name.
  virtual std::string literal(const Cell& cell, const ColumnSchema& column) const;
  /// How to compare the column, written as `sql`, so that `=` holds only for cells that are spelt alike.
  virtual ExactForm exact_form(const std::string& sql, const ColumnSchema& column) const {
    return {sql, column};
  }

  /// A condition that holds just where the column, written as `sql`, has this cell.
  std::string equals(const std::string& sql, const Cell& cell, const ColumnSchema& column) const;

  /// `=` takes a floating-point 0 and -0 for equal. If the cell is one of them, this returns a condition that
  /// holds where the column has a minus sign. Otherwise it is empty.
  std::string sign_test(const std::string& sql, const Cell& cell, const ColumnSchema& column) const;

  /// For an engine without snapshots: throws if what was read in this Snapshot has changed since.
  virtual void require_unchanged(const Control&) {}

  /// The files whose stamps show that the table has changed, its own first; none for a server.
  virtual std::vector<std::filesystem::path> files(const TableName&) const { return {}; }
  /// Returns the Source that reads the table: a TableSource, or a subclass that an engine provides.
  virtual std::shared_ptr<Source> open(const StoredTable& table, const Control& control);

 protected:
  virtual void run(const std::string& sql, const OnRow& on_row, const Control& control) = 0;
  /// `begin` and `end` enclose a snapshot, in which all queries see one state of the data. Outside a
  /// snapshot, no lock or transaction is held.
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

/// Writes the cell as standard SQL: text in single quotes, a number bare, and a blob as X'...'.
std::string standard_literal(const Cell& cell);

}  // namespace delprop::data
