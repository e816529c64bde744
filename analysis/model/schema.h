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
  std::string declared_type;  ///< The type as the database spells it.
  /// How the column's text compares: empty if by its bytes, "nocase" if letter case does not count, "rtrim"
  /// if trailing blanks do not, "locale" if only the order differs, and else the database's name for the
  /// collation.
  std::string collation;
  bool nullable = true;
  /// Something other than a key limits the column's values: a CHECK, an enum, a formula that generates them,
  /// or a unique index that is no key.
  bool is_constrained = false;
};

/// A qualified name, such as {"public", "orders"}. The last part is the table's own name.
using TableName = std::vector<std::string>;

struct TableSchema {
  TableName name;  ///< The source's own spelling, which does not depend on how the table was asked for.
  std::vector<ColumnSchema> columns;
  /// The column numbers of each enforced key, with the primary key first.
  std::vector<std::vector<std::uint32_t>> keys;
  std::string view;  ///< For a view, its SELECT or its whole CREATE VIEW.
  /// The tables that a view reads, or the partitions of a table, if the engine tells.
  std::vector<TableName> base_tables;
  /// For a table, why deleting its rows may not do what a result says. For a view, why its base tables may
  /// not give its rows. Empty if there is no such doubt.
  std::string caveat;
};

struct ForeignKey {
  enum class OnDelete { Nothing, Cascade, SetNull, SetDefault };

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

/// The kinds of SQL function that are not pure scalar functions. A volatile one may also write.
enum class FunctionKind { Aggregate, ManyRows, Volatile };

struct Schema {
  Dialect dialect = kSqlite;
  std::string source;  ///< The database's name in messages, without any password.
  /// The tables that were looked up, by the name that the query used: its parts without quotes, in lower case
  /// unless they were quoted. An entry is empty if the source has no such table.
  std::map<TableName, std::optional<TableSchema>> tables;
  /// A hint for the user on some of the tables that the source lacks.
  std::map<TableName, std::string> advice;
  /// The tables and views that need no qualifier, for completion and suggestions.
  std::vector<std::string> names;
  /// The special functions that the source reports. The common ones are known without it.
  std::map<std::string, FunctionKind> functions;
  /// The cascades that a query must follow. They must not form a cycle of tables.
  std::vector<Cascade> cascades;
};

/// Puts a name in double quotes, which every dialect reads.
std::string quote_name(std::string_view name);
std::string quote_name(const TableName& name);

}  // namespace delprop
