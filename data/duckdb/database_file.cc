#include <fmt/format.h>

#include <algorithm>

#include "analysis/sql/functions.h"
#include "base/unicode.h"
#include "data/constrained_columns.h"
#include "data/duckdb/embedded.h"
#include "data/duckdb/open.h"
#include "data/text/input_file.h"

namespace delprop::data {
namespace {

constexpr const char* kStoredSql = R"(
SELECT * FROM (SELECT schema_name, table_name, sql, false, database_name FROM duckdb_tables()
               UNION ALL SELECT schema_name, view_name, sql, true, database_name FROM duckdb_views() WHERE NOT internal)
WHERE database_name = current_database() AND lower(schema_name) = lower({}) ORDER BY 2)";

constexpr const char* kDuckDbKeysSql = R"(
SELECT constraint_index, unnest(constraint_column_names)
FROM (FROM duckdb_constraints() WHERE schema_name = {} AND table_name = {} AND constraint_type IN ('PRIMARY KEY', 'UNIQUE')
      ORDER BY constraint_type, constraint_index))";

constexpr const char* kUniqueIndexesSql = R"(
SELECT sql FROM duckdb_indexes() WHERE is_unique AND schema_name = {} AND table_name = {})";

// A foreign key stays within its schema, and has no action.
constexpr const char* kDuckDbReferencesSql = R"(
SELECT table_name || constraint_index, table_name, unnest(constraint_column_names), unnest(referenced_column_names)
FROM duckdb_constraints() WHERE constraint_type = 'FOREIGN KEY' AND schema_name = {} AND lower(referenced_table) = lower({}))";

constexpr const char* kMacrosSql = R"(
SELECT lower(function_name), macro_definition FROM duckdb_functions() WHERE NOT internal AND macro_definition IS NOT NULL)";

std::string schema_of(const TableName& name) {
  return name.size() > 1 ? name[name.size() - 2] : "main";
}

/// Names a table without its catalog, which is named after the file, so that a script also runs on a copy.
TableName short_name(const std::string& schema, const std::string& table) {
  return schema == "main" ? TableName{table} : TableName{schema, table};
}

/// Finds a column's collation in the CREATE TABLE statement, which is the only place where the catalogue has
/// it.
std::string collation_in(const std::string& definition, const std::string& column) {
  for (const std::string& name : {column, quote_name(column)}) {
    for (const char* before : {"(", ", "}) {
      const std::string start = before + name + " VARCHAR COLLATE ";
      const std::size_t at = definition.find(start);
      if (at == std::string::npos) continue;
      const std::size_t from = at + start.size();
      return fold_case(definition.substr(from, definition.find_first_of(" ,)", from) - from));
    }
  }
  return "";
}

/// A DuckDB file. It is open only during a snapshot, since DuckDB's lock keeps writers out meanwhile.
class DuckDbFile final : public EmbeddedDuckDb {
 public:
  DuckDbFile(const std::filesystem::path& path, std::string name)
      : EmbeddedDuckDb(std::move(name)), path_(absolute(path)) {}

  std::vector<std::string> table_names(const Control& control) override {
    std::vector<std::string> names;
    for (const auto& row : ask(fmt::format(kStoredSql, "'main'"), control)) names.push_back(row[1]);
    return names;
  }

  std::optional<StoredTable> look_up(const TableName& name, const Control& control) override {
    const TextRows stored = ask(fmt::format(kStoredSql, string_literal(schema_of(name))), control);
    const auto is_named = [&](const auto& row) {
      return fold_case(row[1]) == fold_case(name.back()) &&
             (name.size() < 3 || fold_case(row[4]) == fold_case(name[0]));
    };
    const auto found = std::ranges::find_if(stored, is_named);
    if (found == stored.end()) return std::nullopt;
    const std::vector<std::string>& row = *found;
    StoredTable table;
    table.name = short_name(row[0], row[1]);
    table.columns = columns_of(quote_name(table.name), control);
    if (row[3] == "true") {
      table.view = row[2];
      return table;
    }
    for (ColumnSchema& column : table.columns) column.collation = collation_in(row[2], column.name);
    add_keys(table,
             ask(fmt::format(kDuckDbKeysSql, string_literal(row[0]), string_literal(row[1])), control));
    // A key on a column with a collation is no key for `=`, since it tells apart what the collation takes for
    // equal.
    std::erase_if(table.keys, [&](const std::vector<std::uint32_t>& key) {
      return std::ranges::any_of(
          key, [&](std::uint32_t column) { return !table.columns[column].collation.empty(); });
    });
    mark_constrained_columns(row[2], kDuckDb, table);
    for (const std::string& index :
         ask_list(fmt::format(kUniqueIndexesSql, string_literal(row[0]), string_literal(row[1])), control))
      mark_constrained_columns(index, kDuckDb, table);
    table.row_id = table.script_row_id = duckdb_row_id(table);
    if (!table.row_id.empty()) table.position = table.row_id.front();
    table.deletes_by_row_id = false;  // A checkpoint may number the rows anew.
    return table;
  }

  std::vector<ForeignKey> references_to(const TableName& table, const Control& control) override {
    std::vector<ForeignKey> keys;
    std::string last;
    for (const auto& row : ask(fmt::format(kDuckDbReferencesSql, string_literal(schema_of(table)),
                                           string_literal(table.back())),
                               control)) {
      if (row[0] != last) keys.push_back({.child = short_name(schema_of(table), row[1]), .parent = table});
      last = row[0];
      keys.back().columns.push_back(row[2]);
      keys.back().parent_columns.push_back(row[3]);
    }
    return keys;
  }

  /// A macro is an aggregate, or gives several rows, if its definition does.
  std::map<std::string, FunctionKind> functions(const Control& control) override {
    std::map<std::string, FunctionKind> kinds;
    const std::multimap<std::string, std::string> macros = function_bodies(control);
    // A macro may call another, so this repeats until no further macro gets a kind.
    for (std::size_t known = SIZE_MAX; known != kinds.size();) {
      known = kinds.size();
      for (const auto& [name, definition] : macros) {
        if (const std::optional<FunctionKind> kind =
                sql::kind_of_expression(definition, {.dialect = kDuckDb, .functions = kinds}))
          kinds[name] = *kind;
      }
    }
    return kinds;
  }

  std::multimap<std::string, std::string> function_bodies(const Control& control) override {
    if (macros_) return *macros_;
    TextRows rows = ask(kMacrosSql, control);
    macros_.emplace();
    for (auto& row : rows) macros_->emplace(std::move(row[0]), std::move(row[1]));
    return *macros_;
  }

  std::vector<std::filesystem::path> files(const TableName& /*table*/) const override {
    return {path_, path_.string() + ".wal"};
  }

 private:
  DuckDbInstance& instance() override {
    if (!instance_) {
      DuckDbInstance opened(path_);
      opened.confine({});
      instance_ = std::move(opened);
    }
    return *instance_;
  }

  void release() noexcept override { instance_.reset(); }

  std::filesystem::path path_;
  std::optional<DuckDbInstance> instance_;
  std::optional<std::multimap<std::string, std::string>> macros_;  ///< A cache of `function_bodies`.
};

/// Whether the file can be read, and has these bytes at the offset.
bool has_mark(const std::filesystem::path& path, std::size_t offset, std::string_view mark) try {
  std::string bytes(mark.size(), '\0');
  InputFile(path, path).read_at(offset, bytes.data(), bytes.size());
  return bytes == mark;
} catch (const Fault&) {
  return false;
}

}  // namespace

bool is_duckdb_file(const std::filesystem::path& path) {
  constexpr std::size_t kChecksumBytes = 8;
  using namespace std::string_view_literals;
  // The version that follows has a zero byte, which no text has.
  return has_mark(path, kChecksumBytes, "DUCK") && has_mark(path, kChecksumBytes + 7, "\0"sv);
}

bool is_parquet_file(const std::filesystem::path& path) {
  std::error_code error;
  return has_mark(path, 0, "PAR1") && has_mark(path, file_size(path, error) - 4, "PAR1");
}

std::shared_ptr<Connection> open_duckdb(const std::filesystem::path& path, std::string name) {
  return std::make_shared<DuckDbFile>(path, std::move(name));
}

}  // namespace delprop::data
