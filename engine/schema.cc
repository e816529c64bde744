#include "engine/schema.h"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/plan/unparse.h"
#include "analysis/sql/script.h"
#include "base/phrases.h"
#include "base/spelling.h"
#include "data/link/open.h"

namespace delprop {
namespace {

/// Opens the database at `location` in a snapshot, and sets the document's schema from it.
OpenDatabase open_for(Document& document, const std::string& location, const data::Purpose& purpose,
                      const Control& control) {
  const auto connection = data::open_database(location, {}, control, purpose);
  OpenDatabase open{connection, std::make_shared<const data::Snapshot>(connection, control)};
  document.set_schema({.dialect = connection->dialect(),
                       .source = connection->name(),
                       .names = connection->table_names(control),
                       .functions = connection->functions(control)});
  describe_tables(document, *connection, control);
  return open;
}

/// Statements with all that the database must evaluate for the query's measure. Whether it could also run the
/// rest of the user's statement does not decide the dialect.
std::vector<std::string> needed_selects(const Query& query, const Dialect& dialect) {
  if (query.needs_database_join) return match_selects(*query.sql, dialect);
  std::vector<std::string> selects;
  for (const Relation& relation : query.relations) {
    for (const Column& column : relation.columns) {
      if (column.kind == ColumnKind::Computed)
        selects.push_back(fmt::format("SELECT {} FROM {}", column.sql, quote_name(relation.table)));
    }
  }
  return selects;
}

/// What keeps a query from running on a folder as it has been read, from the least to the most severe.
enum class QueryFailure { None, UnknownColumn, Dialect };

QueryFailure failure_of(const QueryEntry& entry, const Document& document, data::Connection& connection,
                        const Control& control) {
  for (const Diagnostic& error : document.errors_for(entry)) {
    if (error.code == "unknown-column") return QueryFailure::UnknownColumn;
    if (error.code == "syntax") return QueryFailure::Dialect;
  }
  if (entry.as_written() == nullptr) return QueryFailure::None;
  const plan::FlatQuery& flat = *entry.as_written()->sql;
  if (!connection.dialect().is_dynamically_typed) return QueryFailure::None;
  // SQLite would take CAST('2025-03-01' AS DATE) for the number 2025.
  if (flat.written.casts_to_time) return QueryFailure::Dialect;
  try {
    for (const std::string& select : needed_selects(*entry.as_written(), connection.dialect()))
      connection.select(select + " LIMIT 0", [](std::span<const data::CellView>) { return false; }, control);
  } catch (const Fault&) {
    return QueryFailure::Dialect;
  }
  return QueryFailure::None;
}

/// The failure of the query with that name, or of each query if none has it.
std::vector<QueryFailure> failures_of(const Document& document, const std::string& query,
                                      data::Connection& connection, const Control& control) {
  if (const QueryEntry* named = document.find_query(query))
    return {failure_of(*named, document, connection, control)};
  std::vector<QueryFailure> failures;
  for (const QueryEntry& entry : document.queries())
    failures.push_back(failure_of(entry, document, connection, control));
  return failures;
}

/// Opens a folder as a database, first as plainly as possible. If a query does not run so, the folder is read
/// again with the query's own names for the columns, and then by DuckDB. A later reading is kept only if it
/// improves some query and worsens none, so that a mistake in a query is reported against the plain reading.
OpenDatabase open_folder_for(Document& document, const std::string& folder, const SchemaRequest& request,
                             data::Purpose purpose, const Control& control) {
  OpenDatabase best;
  try {
    best = open_for(document, folder, purpose, control);
  } catch (const data::BeyondEngine&) {
    if (!request.dialect.empty()) throw;
    purpose.wants_duckdb = true;
    best = open_for(document, folder, purpose, control);
  }
  std::vector<QueryFailure> failures = failures_of(document, request.query, *best.connection, control);
  for (const auto& [takes_names, takes_duckdb] : {std::pair(true, false), {false, true}, {true, true}}) {
    const bool may_switch = request.dialect.empty() && best.connection->dialect().is_dynamically_typed;
    if (std::ranges::count(failures, QueryFailure::None) == std::ssize(failures) ||
        (takes_duckdb && !may_switch) ||
        (!takes_duckdb && std::ranges::count(failures, QueryFailure::UnknownColumn) == 0))
      continue;
    data::Purpose other = purpose;
    other.wants_duckdb |= takes_duckdb;
    if (takes_names) other.names = sql::names_in(document.text());
    Schema best_schema = document.schema();
    try {
      OpenDatabase open = open_for(document, folder, other, control);
      const std::vector<QueryFailure> after = failures_of(document, request.query, *open.connection, control);
      if (after != failures && std::ranges::equal(after, failures, std::less_equal())) {
        best = std::move(open);
        failures = after;
        best_schema = document.schema();
      }
    } catch (const Fault& fault) {
      // A cast to a date would get a wrong result from SQLite, where any other failure gets an error.
      const auto needs_duckdb = [&](const QueryEntry& entry) {
        return (request.query.empty() || entry.name == request.query) && entry.as_written() != nullptr &&
               entry.as_written()->sql->written.casts_to_time;
      };
      document.set_schema(best_schema);
      if (request.reads_rows && std::ranges::any_of(document.queries(), needs_duckdb)) throw;
      control.log(fault.what());
    }
    document.set_schema(std::move(best_schema));
  }
  return best;
}

}  // namespace

SchemaRequest with_file_comments(SchemaRequest request, const Document& document) {
  const bool has_inputs = !request.inputs.empty();
  for (const QueryEntry& entry : document.queries()) {
    // A file is read in one way for all the queries, but each may have its own dialect.
    for (const Setting& setting : entry.settings) {
      if (setting.name == "input" && !has_inputs) request.inputs.push_back(setting.value);
      const bool is_own = request.query.empty() || request.query == entry.name;
      if (setting.name == "dialect" && request.dialect.empty() && is_own)
        request.dialect = folded(setting.value);
    }
  }
  return request;
}

OpenDatabase supply_schema(Document& document, const SchemaRequest& request, const Control& control) {
  document.set_schema({});
  const std::string where = !request.location.empty() ? request.location
                            : request.folder.empty()  ? "."
                                                      : request.folder;
  const data::Purpose purpose{.tables = document.wanted_tables(),
                              .reads_rows = request.reads_rows,
                              .wants_duckdb = request.dialect == "duckdb",
                              .inputs = data::parse_inputs(request.inputs)};
  std::error_code ignored;
  OpenDatabase open = std::filesystem::is_directory(where, ignored)
                          ? open_folder_for(document, where, request, purpose, control)
                          : open_for(document, where, purpose, control);
  if (const std::string_view spoken = open.connection->dialect().name;
      !request.dialect.empty() && request.dialect != folded(spoken))
    throw Fault(fmt::format("only {} can read {}; leave out --dialect, which is for a folder of text files",
                            spoken, open.connection->name()));
  return open;
}

void describe_tables(Document& document, data::Connection& connection, const Control& control) {
  Schema schema = document.schema();
  schema.tables.clear();
  document.set_schema(schema);
  // The definition of a view may name more tables, so this takes several rounds.
  while (!document.wanted_tables().empty()) {
    for (const TableName& name : document.wanted_tables()) {
      schema.tables[name] = connection.describe(name, control);
      if (schema.tables[name]) continue;
      if (std::string advice = connection.advice_on_missing(name); !advice.empty())
        schema.advice[name] = std::move(advice);
    }
    document.set_schema(schema);
  }
}

}  // namespace delprop
