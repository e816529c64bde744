// What the analysis is told about a database. Plain values: the sources fill them in, and the engine hands
// them on.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/model/dialect.h"
#include "analysis/model/query.h"

namespace delprop {

enum class Language { Datalog, Sql };

/// As much of a type as decides how values compare and divide. In SQLite, the column's affinity.
enum class SqlType {
  Unknown,  ///< Any other type; in SQLite, no affinity.
  Integer,
  Decimal,  ///< In SQLite, NUMERIC.
  Real,
  Text,
  PaddedText,  ///< CHAR(n), where trailing blanks do not count.
  Boolean,
  Date,
  Timestamp,
};

struct ColumnSchema {
  std::string name;
  SqlType type = SqlType::Unknown;
  std::string declared_type;  ///< In the engine's words.
  /// Empty if text compares by its bytes. "nocase" if letter case does not count, "rtrim" if trailing blanks
  /// do not, "locale" if only the order differs, else the engine's name for it.
  std::string collation;
  bool nullable = true;
};

using TableName =
    std::vector<std::string>;  ///< Such as {"public", "orders"}; the last part is the table's own.

struct TableSchema {
  TableName name;  ///< The source's own spelling, which does not depend on how the table was asked for.
  std::vector<ColumnSchema> columns;
  std::vector<std::vector<std::uint32_t>>
      keys;          ///< Column numbers of each enforced key, the primary one first.
  std::string view;  ///< For a view, its SELECT or its whole CREATE VIEW.
  /// The tables that a view reads, or the partitions of a table, if the engine tells.
  std::vector<TableName> base_tables;
  /// If set, why deleting its rows may not do what a result says. For a view, why its tables may not give its
  /// rows.
  std::string caveat;
};

struct ForeignKey {
  enum class OnDelete { Nothing, Cascade, SetValue };

  TableName child;  ///< The child and the parent are spelt as in TableSchema::name.
  std::vector<std::string> columns;
  TableName parent;
  std::vector<std::string> parent_columns;
  OnDelete on_delete = OnDelete::Nothing;
};

/// A foreign key along which deleting a parent deletes its children.
struct Cascade {
  ForeignKey key;
  std::shared_ptr<const TableSchema> parent;
};

/// Functions that are more than a value of their arguments. A volatile one may also write.
enum class FunctionKind { Aggregate, ManyRows, Volatile };

struct Schema {
  Dialect dialect = kSqlite;
  std::string source;  ///< The database's name in messages, without any password.
  /// By the name that was asked for: its parts without quotes, in lower case unless they were quoted. Empty
  /// if the source has no such table.
  std::map<TableName, std::optional<TableSchema>> tables;
  std::map<TableName, std::string> advice;  ///< A sentence for some of the tables that the source lacks.
  std::vector<std::string>
      names;  ///< The tables and views that need no qualifier, for completion and suggestions.
  std::map<std::string, FunctionKind> functions;  ///< If the source can tell; the common ones are known.
  /// The cascades that a query must follow. No table may be its own ancestor by them.
  std::vector<Cascade> cascades;
};

/// Puts a name in double quotes, which every dialect reads.
std::string quote_name(std::string_view name);
std::string quote_name(const TableName& name);

}  // namespace delprop
