// What SQLite's catalogue says about tables, keys and foreign keys.
#include <algorithm>
#include <array>

#include "base/spelling.h"
#include "data/constrained_columns.h"
#include "data/sqlite/connection.h"

namespace delprop::data {
namespace {

/// Returns the affinity of a declared type, by SQLite's rules in their order.
SqlType affinity_of(const std::string& declared) {
  using enum SqlType;
  constexpr std::array<std::pair<std::string_view, SqlType>, 8> kWords = {{{"int", Integer},
                                                                           {"char", Text},
                                                                           {"clob", Text},
                                                                           {"text", Text},
                                                                           {"blob", Unknown},
                                                                           {"real", Real},
                                                                           {"floa", Real},
                                                                           {"doub", Real}}};
  const std::string type = folded(declared);
  for (const auto& [word, affinity] : kWords) {
    if (type.find(word) != std::string::npos) return affinity;
  }
  return type.empty() || type == "any" ? Unknown : Decimal;
}

/// Returns the index of the named column, or the number of columns if there is none.
std::uint32_t place_of_column(const StoredTable& table, const std::string& name) {
  const auto is_named = [&](const ColumnSchema& column) { return folded(column.name) == folded(name); };
  return std::ranges::find_if(table.columns, is_named) - table.columns.begin();
}

std::string collation_name(std::string_view name) {
  return folded(name) == "binary" ? "" : folded(name);
}

}  // namespace

std::vector<std::string> SqliteConnection::table_names(const Control& control) {
  std::vector<std::string> names;
  for (Cells& row :
       execute("SELECT name FROM sqlite_master WHERE type IN ('table', 'view') AND name NOT GLOB 'sqlite_*'",
               control)) {
    names.push_back(std::move(row[0].text));
  }
  return names;
}

std::optional<StoredTable> SqliteConnection::describe(const TableName& name, const Control& control) {
  if (name.empty() || name.size() > 2 || (name.size() == 2 && folded(name[0]) != "main")) return std::nullopt;
  const auto found = execute(
      "SELECT name, iif(type = 'view', sql, ''), EXISTS (SELECT 1 FROM sqlite_master WHERE type = 'trigger' "
      "AND "
      "tbl_name = ?1 COLLATE NOCASE AND sql LIKE '%DELETE%ON%BEGIN%') "
      "FROM sqlite_master WHERE type IN ('table', 'view') AND name = ?1 COLLATE NOCASE",
      control, name.back());
  if (found.empty()) return std::nullopt;
  const std::string& own = found[0][0].text;
  StoredTable table;
  table.name = {own};
  table.view = found[0][1].text;
  table.has_delete_trigger = found[0][2].text == "1";
  table.scan_hint = "NOT INDEXED";
  const auto collation_of = [&](const char* column) {
    const char* collation = nullptr;
    sqlite3_table_column_metadata(handle(), nullptr, own.c_str(), column, nullptr, &collation, nullptr,
                                  nullptr, nullptr);
    return collation;
  };
  for (Cells& row : execute("SELECT name, type, \"notnull\" FROM pragma_table_xinfo(?1) WHERE hidden != 1",
                            control, own)) {
    const char* collation = collation_of(row[0].text.c_str());
    table.columns.push_back({row[0].text, affinity_of(row[1].text), row[1].text,
                             collation == nullptr ? "" : collation_name(collation), row[2].text == "0"});
  }
  if (!table.view.empty()) {
    table.base_tables = tables_read_by(own, control);
    return table;
  }
  for (const char* id : {"oid", "_rowid_", "rowid"}) {  // A column may hide any of these.
    if (place_of_column(table, id) == table.columns.size() && collation_of(id) != nullptr)
      table.row_id = {id};
  }
  if (!table.row_id.empty()) table.position = table.row_id.front();
  add_keys(table, control);
  // In `pragma_index_xinfo`, an expression has the column number -2.
  for (const Cells& row :
       execute("SELECT sql FROM sqlite_master WHERE name = ?1 OR name IN (SELECT i.name FROM "
               "pragma_index_list(?1) i "
               "WHERE i.\"unique\" AND (i.partial OR -2 IN (SELECT cid FROM pragma_index_xinfo(i.name))))",
               control, own))
    mark_constrained_columns(row[0].text, kSqlite, table);
  return table;
}

void SqliteConnection::add_keys(StoredTable& table, const Control& control) {
  const std::string& name = table.name[0];
  const auto indexes = execute(
      "SELECT name, origin FROM pragma_index_list(?1) WHERE \"unique\" AND NOT partial ORDER BY origin != "
      "'pk', seq DESC",
      control, name);
  // An INTEGER PRIMARY KEY is the rowid, and has no index.
  if (indexes.empty() || indexes[0][1].text != "pk") {
    for (const Cells& row :
         execute("SELECT name FROM pragma_table_info(?1) WHERE pk AND type LIKE 'integer' AND "
                 "(SELECT max(pk) FROM pragma_table_info(?1)) = 1",
                 control, name)) {
      table.keys.push_back({place_of_column(table, row[0].text)});
      table.columns[table.keys[0][0]].nullable = false;
    }
  }
  for (const Cells& index : indexes) {
    std::vector<std::uint32_t> key;
    bool is_key = true;
    for (const Cells& row :
         execute("SELECT name, coll FROM pragma_index_xinfo(?1) WHERE key", control, index[0].text)) {
      key.push_back(place_of_column(table, row[0].text));
      // An index on an expression is no key, nor is one that tells apart what `=` on the column does not.
      is_key = is_key && row[0].kind != CellKind::Null && key.back() < table.columns.size() &&
               (table.columns[key.back()].collation.empty() ||
                table.columns[key.back()].collation == collation_name(row[1].text));
    }
    for (const std::uint32_t place : key) {
      if (!is_key && place < table.columns.size()) table.columns[place].is_constrained = true;
    }
    if (is_key) table.keys.push_back(std::move(key));
  }
}

/// Lists the tables under a view. SQLite reports each to the authorizer while it prepares a SELECT of the
/// view.
std::vector<TableName> SqliteConnection::tables_read_by(const std::string& view, const Control& control) {
  std::vector<TableName> tables;
  const auto note = [](void* found, int action, const char* table, const char*, const char*, const char*) {
    auto& names = *static_cast<std::vector<TableName>*>(found);
    if (action == SQLITE_READ && std::ranges::count(names, TableName{table}) == 0) names.push_back({table});
    return SQLITE_OK;
  };
  control.throw_if_stopped();
  sqlite3_set_authorizer(handle(), note, &tables);
  sqlite3_stmt* statement = nullptr;
  sqlite3_prepare_v2(handle(), ("SELECT * FROM " + quote_name(view)).c_str(), -1, &statement, nullptr);
  sqlite3_finalize(statement);
  sqlite3_set_authorizer(handle(), nullptr, nullptr);
  return tables;
}

std::vector<ForeignKey> SqliteConnection::references_to(const TableName& table, const Control& control) {
  using enum ForeignKey::OnDelete;
  std::vector<ForeignKey> keys;
  // A foreign key that names no columns of its parent means the primary key.
  for (const Cells& row :
       execute("SELECT t.name, f.seq, f.\"from\", (SELECT name FROM pragma_table_xinfo(?1) WHERE "
               "iif(f.\"to\" IS NULL, pk = f.seq + 1, name = f.\"to\" COLLATE NOCASE)), f.on_delete "
               "FROM sqlite_master t, pragma_foreign_key_list(t.name) f "
               "WHERE t.type = 'table' AND f.\"table\" = ?1 COLLATE NOCASE ORDER BY t.name, f.id, f.seq",
               control, table.back())) {
    const std::string& action = row[4].text;
    if (row[1].text == "0") keys.push_back({.child = {row[0].text}, .parent = table});
    keys.back().columns.push_back(row[2].text);
    keys.back().parent_columns.push_back(row[3].text);
    if (action == "CASCADE") keys.back().on_delete = Cascade;
    if (action.starts_with("SET")) keys.back().on_delete = action == "SET NULL" ? SetNull : SetDefault;
  }
  std::erase_if(keys, [](const ForeignKey& key) { return std::ranges::count(key.parent_columns, "") > 0; });
  return keys;
}

}  // namespace delprop::data
