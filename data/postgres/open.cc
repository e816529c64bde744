#include "data/postgres/open.h"

#include <fmt/format.h>

#include <map>
#include <optional>
#include <set>

#include "base/spelling.h"
#include "data/client/client.h"
#include "data/postgres/session.h"

namespace delprop::data {
namespace {

// These settings fix how values are spelt, and make the server read strings as the guard does.
constexpr const char* kBeginSnapshot = R"(
BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY;
SET LOCAL standard_conforming_strings = on;
SET LOCAL extra_float_digits = 3;
SET LOCAL bytea_output = hex;
SET LOCAL DateStyle = ISO;
SET LOCAL idle_in_transaction_session_timeout = 0;
SELECT 1;
SAVEPOINT delprop)";

// Describes one relation. The columns are: oid, schema, name, kind, whether it has partitions or heirs, a
// view's definition, whether a delete fires a trigger or rule, whether row-level security has other policies
// for deleting than for reading, and whether a view runs with the rights of another user.
constexpr const char* kRelationSql = R"(
SELECT c.oid, n.nspname, c.relname, c.relkind, c.relhassubclass,
  CASE c.relkind WHEN 'v' THEN pg_catalog.pg_get_viewdef(c.oid) END,
  EXISTS (SELECT FROM pg_catalog.pg_trigger t
          WHERE (t.tgrelid = c.oid OR t.tgrelid IN (SELECT relid FROM pg_catalog.pg_partition_tree(c.oid))
                 OR t.tgrelid IN (SELECT inhrelid FROM pg_catalog.pg_inherits WHERE inhparent = c.oid))
            AND NOT t.tgisinternal AND t.tgenabled <> 'D' AND t.tgtype & 8 <> 0)
  OR EXISTS (SELECT FROM pg_catalog.pg_rewrite r WHERE r.ev_class = c.oid AND r.ev_type = '4'),
  pg_catalog.row_security_active(c.oid) AND EXISTS (SELECT FROM pg_catalog.pg_policy p WHERE p.polrelid = c.oid
    AND p.polcmd IN ('r', 'd') AND NOT EXISTS (SELECT FROM pg_catalog.pg_policy twin WHERE twin.polrelid = c.oid
      AND twin.polcmd = CASE p.polcmd WHEN 'r' THEN 'd' ELSE 'r' END AND twin.polroles = p.polroles
      AND pg_catalog.pg_get_expr(twin.polqual, c.oid) = pg_catalog.pg_get_expr(p.polqual, c.oid))),
  pg_catalog.pg_get_userbyid(c.relowner) <> current_user AND NOT coalesce(c.reloptions::text ~ 'security_invoker=(t|on|1)', false)
FROM pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
WHERE c.oid = pg_catalog.to_regclass({}) AND c.relkind IN ('r', 'p', 'v', 'm', 'f'))";

// Describes a relation's columns: the name, the type with and without its modifier, NOT NULL, the collation,
// and ColumnSchema::is_constrained. A domain counts as its base type, at any depth.
constexpr const char* kColumnsSql = R"(
WITH RECURSIVE base(attnum, type) AS (
  SELECT attnum, atttypid FROM pg_catalog.pg_attribute WHERE attrelid = {0}
  UNION ALL SELECT attnum, typbasetype FROM base JOIN pg_catalog.pg_type ON oid = type WHERE typtype = 'd')
SELECT a.attname, pg_catalog.format_type(t.oid, CASE WHEN t.oid = a.atttypid THEN a.atttypmod ELSE -1 END),
  pg_catalog.format_type(t.oid, NULL), a.attnotnull,
  CASE WHEN t.typname = 'citext' THEN 'nocase'
       WHEN NOT l.collisdeterministic THEN l.collname::text
       WHEN l.collname NOT IN ('C', 'POSIX', 'ucs_basic') THEN 'locale' END,
  t.typtype = 'e' OR a.attgenerated <> ''
  OR EXISTS (SELECT FROM pg_catalog.pg_constraint c WHERE c.contype IN ('c', 'x')
    AND (c.contypid = a.atttypid OR c.conrelid = a.attrelid AND a.attnum = ANY (c.conkey)))
  OR EXISTS (SELECT FROM pg_catalog.pg_index i JOIN pg_catalog.pg_depend d ON d.objid = i.indexrelid
    WHERE i.indrelid = a.attrelid AND i.indisunique AND (i.indpred IS NOT NULL OR i.indexprs IS NOT NULL)
      AND d.refobjid = a.attrelid AND d.refobjsubid = a.attnum)
FROM pg_catalog.pg_attribute a JOIN base USING (attnum) JOIN pg_catalog.pg_type t ON t.oid = base.type AND t.typtype <> 'd'
  LEFT JOIN pg_catalog.pg_collation l ON l.oid = a.attcollation
WHERE a.attrelid = {0} AND a.attnum > 0 AND NOT a.attisdropped ORDER BY a.attnum)";

// Lists a table's unique keys. An index is no key if it tells apart what its column's collation takes for
// equal.
constexpr const char* kKeysSql = R"(
SELECT i.indexrelid, a.attname
FROM pg_catalog.pg_index i, pg_catalog.unnest(i.indkey) WITH ORDINALITY k(attnum, place), pg_catalog.pg_attribute a
WHERE i.indrelid = {} AND i.indisunique AND i.indisvalid AND i.indpred IS NULL AND i.indexprs IS NULL
  AND k.place <= i.indnkeyatts AND a.attrelid = i.indrelid AND a.attnum = k.attnum
  AND NOT EXISTS (SELECT FROM pg_catalog.generate_series(0, i.indnkeyatts - 1) n, pg_catalog.pg_attribute b,
      pg_catalog.pg_collation l
    WHERE b.attrelid = i.indrelid AND b.attnum = i.indkey[n] AND l.oid = b.attcollation
      AND NOT l.collisdeterministic AND i.indcollation[n] <> b.attcollation)
ORDER BY i.indisprimary DESC, i.indexrelid, k.place)";

// The tables under a view, or the partitions and heirs of a table, at any depth.
constexpr const char* kBaseTablesSql = R"(
WITH RECURSIVE edge(above, below) AS (
  SELECT r.ev_class, d.refobjid FROM pg_catalog.pg_rewrite r JOIN pg_catalog.pg_depend d ON d.objid = r.oid
  WHERE r.ev_type = '1' AND d.classid = 'pg_catalog.pg_rewrite'::regclass
    AND d.refclassid = 'pg_catalog.pg_class'::regclass
  UNION ALL SELECT inhparent, inhrelid FROM pg_catalog.pg_inherits),
reached(oid) AS (SELECT {0}::oid UNION SELECT below FROM edge JOIN reached ON above = oid)
SELECT n.nspname, c.relname, pg_catalog.row_security_active(c.oid)
FROM reached JOIN pg_catalog.pg_class c USING (oid) JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
WHERE c.relkind IN ('r', 'p', 'm', 'f') ORDER BY 1, 2)";

constexpr const char* kReferencesSql = R"(
SELECT f.oid, n.nspname, c.relname, f.confdeltype, child.attname, parent.attname
FROM pg_catalog.pg_constraint f JOIN pg_catalog.pg_class c ON c.oid = f.conrelid
  JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
  CROSS JOIN pg_catalog.generate_subscripts(f.conkey, 1) place
  JOIN pg_catalog.pg_attribute child ON child.attrelid = f.conrelid AND child.attnum = f.conkey[place]
  JOIN pg_catalog.pg_attribute parent ON parent.attrelid = f.confrelid AND parent.attnum = f.confkey[place]
WHERE f.contype = 'f' AND f.confrelid = pg_catalog.to_regclass({})
  AND NOT EXISTS (SELECT FROM pg_catalog.pg_constraint whole WHERE whole.oid = f.conparentid AND whole.confrelid = f.confrelid)
ORDER BY f.oid, place)";

constexpr const char* kTableNamesSql = R"(
SELECT c.relname FROM pg_catalog.pg_class c
WHERE c.relkind IN ('r', 'p', 'v', 'm', 'f') AND NOT c.relispartition AND pg_catalog.pg_table_is_visible(c.oid)
  AND c.relnamespace <> 'pg_catalog'::regnamespace ORDER BY 1)";

// Lists which of some functions are unsafe to call. A read-only transaction stops what SQL writes, but not
// native code that signals, locks, writes files or opens another connection. All such code is declared
// volatile.
constexpr const char* kUnsafeFunctionsSql = R"(
SELECT p.proname FROM pg_catalog.pg_proc p JOIN pg_catalog.pg_language l ON l.oid = p.prolang
WHERE pg_catalog.lower(p.proname) IN ({}) AND p.provolatile = 'v' AND p.proname NOT IN ('pg_sleep', 'system')
  AND (l.lanname NOT IN ('sql', 'plpgsql') OR p.pronamespace = 'pg_catalog'::regnamespace))";

// Lists the aggregate, window and set-returning functions. Volatile functions are left to admit(), since
// every function is volatile unless its author says otherwise.
constexpr const char* kFunctionsSql = R"(
SELECT p.proname, p.proretset FROM pg_catalog.pg_proc p
WHERE p.prokind IN ('a', 'w') OR p.proretset)";

// Lists the functions that users have written. An operator counts as one whose body names the function behind
// it.
constexpr const char* kFunctionBodiesSql = R"(
SELECT pg_catalog.lower(p.proname), CASE p.prosrc WHEN '' THEN pg_catalog.pg_get_functiondef(p.oid) ELSE p.prosrc END
FROM pg_catalog.pg_proc p JOIN pg_catalog.pg_language l ON l.oid = p.prolang
WHERE l.lanname IN ('sql', 'plpgsql') AND p.prokind = 'f'
  AND p.pronamespace NOT IN ('pg_catalog'::regnamespace, 'information_schema'::regnamespace)
UNION ALL SELECT o.oprname, o.oprcode::text FROM pg_catalog.pg_operator o
WHERE o.oprnamespace <> 'pg_catalog'::regnamespace)";

std::string_view postgres_advice(const PostgresError& error) {
  const std::string_view message = error.what();
  if (error.state == "42501") return "ask for the right, as with GRANT SELECT";
  if (error.state == "25006") return "delprop only reads";
  if (error.state == "40001") return "solve again";
  if (!error.state.empty()) return "";
  if (message.find("password") != std::string_view::npos)
    return "check the user, and give the password in PGPASSWORD or ~/.pgpass";
  return message.find("FATAL") == std::string_view::npos ? "check the address, and that the server is running"
                                                         : "";
}

class Postgres final : public Client {
 public:
  explicit Postgres(const Address& address) : Client(address.shown, kPostgres), address_(address) {}

  std::vector<std::string> table_names(const Control& control) override {
    return ask_list(kTableNamesSql, control);
  }

  std::optional<StoredTable> look_up(const TableName& name, const Control& control) override {
    const TextRows found = ask(fmt::format(kRelationSql, string_literal(quote_name(name))), control);
    if (found.empty()) return std::nullopt;
    const std::vector<std::string>& relation = found[0];
    const std::string& oid = relation[0];
    const char kind = relation[3].at(0);
    const bool has_parts = relation[4] == "true";
    StoredTable table;
    table.name = {relation[1], relation[2]};
    table.view = relation[5];
    table.has_delete_trigger = relation[6] == "true";
    table.has_heirs = has_parts && kind != 'p';
    for (const auto& row : ask(fmt::format(kColumnsSql, oid), control)) {
      table.columns.push_back({.name = row[0],
                               .type = sql_type_of(row[2]),
                               .declared_type = row[1],
                               .collation = row[4],
                               .nullable = row[3] != "true" || kind == 'f' || table.has_heirs,
                               .is_constrained = row[5] == "true"});
    }
    // A parent's keys do not bind the tables that inherit from it.
    if (!table.has_heirs) add_keys(table, ask(fmt::format(kKeysSql, oid), control));
    for (const auto& row :
         kind == 'v' || has_parts ? ask(fmt::format(kBaseTablesSql, oid), control) : TextRows()) {
      table.base_tables.push_back({row[0], row[1]});
      if (kind == 'v' && row[2] == "true" && relation[8] == "true")
        table.caveat = fmt::format(
            "Row-level security may show you other rows of {} than it shows the owner of this view. Ask of "
            "the table itself.",
            quote_name(row[1]));
    }
    if (kind == 'm')
      table.caveat = fmt::format(
          "{} is a materialized view, from which no script can delete; ask of the tables that it is made "
          "from, or protect it",
          quote_name(table.name));
    if (relation[7] == "true")
      table.caveat = fmt::format(
          "row-level security has other policies for deleting from {} than for reading it, so a script may "
          "leave some of its rows; run that as the table's owner",
          quote_name(table.name));
    if (kind == 'v' || kind == 'f') return table;
    if (has_parts) table.row_id.emplace_back("tableoid");
    table.row_id.emplace_back("ctid");
    table.deletes_by_row_id = false;  // VACUUM FULL moves rows, and so does a dump.
    table.script_row_id = table.row_id;
    // An export runs after the snapshot, when another row may have the same ctid. These two tell such rows
    // apart.
    table.row_id.emplace_back("CAST(xmin AS text)");
    table.row_id.emplace_back("pg_catalog.pg_relation_filenode(tableoid)");
    return table;
  }

  std::vector<ForeignKey> references_to(const TableName& table, const Control& control) override {
    using enum ForeignKey::OnDelete;
    std::vector<ForeignKey> keys;
    std::string last;
    for (const auto& row : ask(fmt::format(kReferencesSql, string_literal(quote_name(table))), control)) {
      if (row[0] != last) {
        last = row[0];
        keys.push_back({.child = {row[1], row[2]}, .parent = table});
        if (row[3] == "c") keys.back().on_delete = Cascade;
        if (row[3] == "n") keys.back().on_delete = SetNull;
        if (row[3] == "d") keys.back().on_delete = SetDefault;
      }
      keys.back().columns.push_back(row[4]);
      keys.back().parent_columns.push_back(row[5]);
    }
    return keys;
  }

  std::string literal(const Cell& cell, const ColumnSchema& column) const override {
    if (cell.kind == CellKind::Blob) return fmt::format("decode({}, 'hex')", string_literal(cell.text));
    if (column.declared_type.empty() && column.name == "ctid") return string_literal(cell.text) + "::tid";
    return Client::literal(cell, column);
  }

  ExactForm exact_form(const std::string& sql, const ColumnSchema& column) const override {
    // These types have no `=`, or one that holds for values which a query can tell apart, such as 1.0 and
    // 1.00.
    constexpr std::string_view kOddTypes =
        " box circle interval json jsonb jsonpath line lseg numeric path point polygon xml ";
    const bool is_loose = !column.collation.empty() && column.collation != "locale";
    if (!is_loose && !is_listed(column.declared_type.substr(0, column.declared_type.find('[')), kOddTypes))
      return {sql, column};
    return {fmt::format("CAST({} AS text) COLLATE \"C\"", sql), {.type = SqlType::Text}};
  }

  std::multimap<std::string, std::string> function_bodies(const Control& control) override {
    std::multimap<std::string, std::string> bodies;
    for (auto& row : ask(kFunctionBodiesSql, control)) bodies.emplace(std::move(row[0]), std::move(row[1]));
    return bodies;
  }

  std::map<std::string, FunctionKind> functions(const Control& control) override {
    std::map<std::string, FunctionKind> kinds;
    for (const auto& row : ask(kFunctionsSql, control))
      kinds[row[0]] = row[1] == "true" ? FunctionKind::ManyRows : FunctionKind::Aggregate;
    return kinds;
  }

 private:
  /// Writes a literal that means the same whatever standard_conforming_strings is where the script runs.
  std::string string_literal(std::string_view text) const override {
    std::string escaped;
    for (const char byte : text) {
      if (byte == '\\' || byte == '\r') escaped += '\\';
      escaped += byte == '\r' ? 'r' : byte;
    }
    return (escaped.size() == text.size() ? "" : "E") + Client::string_literal(escaped);
  }

  void begin(const Control& control) override try {
    session_.emplace(address_, control.stop);
    session_->execute(kBeginSnapshot, control.stop);
    // This setting lets the server notice that delprop was killed. Older servers, and those on Windows,
    // refuse it.
    try {
      session_->execute("SET LOCAL client_connection_check_interval = 1000; SAVEPOINT delprop", control.stop);
    } catch (const PostgresError&) {
      if (!session_->is_open()) throw;
    }
  } catch (const PostgresError& error) {
    session_.reset();
    fail(error.what(), postgres_advice(error));
  } catch (...) {
    session_.reset();
    throw;
  }

  /// Closing rolls back, and leaves no idle connection behind during a long search.
  void release() noexcept override { session_.reset(); }

  void admit(const Mentions& mentions, const Control& control) override {
    std::vector<std::string> unseen;
    for (const std::string& call : mentions.calls) {
      if (!admitted_.contains(call)) unseen.push_back(string_literal(call));
    }
    if (unseen.empty()) return;
    for (const std::string& name :
         ask_list(fmt::format(kUnsafeFunctionsSql, fmt::join(unseen, ", ")), control))
      refuse_call(name);
    admitted_.insert(mentions.calls.begin(), mentions.calls.end());
  }

  void send(const std::string& sql, const OnRow& on_row, const Control& control) override try {
    if (!session_->is_open()) throw PostgresError("the connection was lost", "");
    // This keeps the snapshot after a query that failed or was cancelled.
    if (session_->is_transaction_aborted()) session_->execute("ROLLBACK TO delprop", control.stop);
    session_->query(sql, on_row, control.stop);
  } catch (const PostgresError& error) {
    if (!session_->is_open()) fail(fmt::format("the connection was lost ({})", error.what()), "solve again");
    fail(error.what(), postgres_advice(error));
  }

  Address address_;
  std::optional<PostgresSession> session_;
  std::set<std::string> admitted_;
};

}  // namespace

std::shared_ptr<Connection> open_postgres(const Address& address) {
  return std::make_shared<Postgres>(address);
}

}  // namespace delprop::data
