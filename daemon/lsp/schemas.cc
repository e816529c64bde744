#include "daemon/lsp/schemas.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>

#include "base/address.h"
#include "base/phrases.h"
#include "engine/schema.h"

namespace delprop::lsp {
namespace {

constexpr std::size_t kSampleRows = 5;

struct Fetched {
  Schema schema;
  std::map<TableName, TableSample> samples;
  WatchedFiles files;
  std::string failure;
};

/// Reads a table's first rows for the hover, and counts its rows up to kMaxCountedRows.
TableSample sample_of(data::Connection& connection, const TableName& table, const Control& control) {
  TableSample sample;
  const auto take = [&](std::span<const data::CellView> row) {
    if (sample.size++ >= kSampleRows) return true;
    std::vector<std::string>& cells = sample.rows.emplace_back();
    for (const data::CellView& cell : row)
      cells.emplace_back(cell.kind == data::CellKind::Null ? "NULL" : cell.text);
    return true;
  };
  std::vector<std::string> columns;
  const std::optional<data::StoredTable> stored = connection.describe(table, control);
  if (!stored) return sample;
  for (const ColumnSchema& column : stored->columns) columns.push_back(quote_name(column.name));
  connection.select(
      fmt::format("SELECT {} FROM {} LIMIT {}", comma_list(columns), quote_name(table), kMaxCountedRows),
      take, control);
  return sample;
}

Fetched fetch_schema(const std::string& text, const std::string& location, const std::stop_token& stop) {
  Fetched fetched;
  if (!is_address(location)) fetched.files.emplace_back(location, stamp_of(location));
  try {
    const Control control{.stop = stop};
    Document document(text, Language::Sql);
    const OpenDatabase database =
        supply_schema(document, with_file_comments({.location = location}, document), control);
    fetched.schema = document.schema();
    for (const auto& [asked, table] : fetched.schema.tables) {
      if (!table) continue;
      for (const auto& file : database.connection->files(table->name))
        fetched.files.emplace_back(file, stamp_of(file));
    }
    for (const auto& [asked, table] : fetched.schema.tables) {
      // Views are not sampled, since one may take any time to give its first row.
      if (table && table->view.empty())
        fetched.samples[table->name] = sample_of(*database.connection, table->name, control);
    }
  } catch (const std::exception& fault) {
    if (fetched.schema.source.empty()) fetched.failure = fault.what();
  }
  return fetched;
}

}  // namespace

bool Schemas::update(OpenDocument& open) {
  if (open.document.language() != Language::Sql) return false;
  SqlState& sql = open.sql;
  std::string location = workspace_.database(open);
  if (location.empty()) location = workspace_.data_folder(open);
  if (location != sql.location) {
    sql = {.opted_in = sql.opted_in,
           .allowed = sql.allowed,
           .location = location,
           .waiting = std::move(sql.waiting)};
    open.document.set_schema({});
  }
  const SchemaRequest comments = with_file_comments({}, open.document);
  if (std::string reading = comments.dialect + joined(comments.inputs, "\n");
      !sql.fetching && reading != sql.reading) {
    sql.reading = std::move(reading);
    sql.is_fetched = false;
    sql.failure.clear();
  }
  const bool needs_fetch = !sql.is_fetched || !open.document.wanted_tables().empty();
  if (sql.fetching || !sql.failure.empty() || !needs_fetch) return sql.fetching != nullptr;
  if (is_address(location) && !workspace_.settings.trusted) {
    sql.failure = kUntrustedMessage;
  } else if (is_address(location) && location != workspace_.settings.database && location != sql.allowed) {
    sql.failure = fmt::format(
        "delprop connects to {} only when asked: solve or explain a query, or put that address in the "
        "setting `database`",
        without_password(location));
  } else {
    fetch(open, location);
    return true;
  }
  sql.is_withheld = true;
  return false;
}

void Schemas::fetch(OpenDocument& open, const std::string& location) {
  assert(!open.sql.fetching);
  const auto fetched = std::make_shared<Fetched>();
  const auto work = [fetched, text = open.document.text(), location](const std::stop_token& stop) {
    *fetched = fetch_schema(text, location, stop);
  };
  open.sql.fetching = loop_.in_background(work, [this, &open, fetched] {
    SqlState& sql = open.sql;
    sql.is_fetched = true;
    sql.failure = fetched->failure;
    sql.samples = std::move(fetched->samples);
    sql.files = std::move(fetched->files);
    sql.fetching = nullptr;
    open.document.set_schema(std::move(fetched->schema));
    if (update(open)) return;
    on_change_(open);
    for (const auto& proceed : std::exchange(sql.waiting, {})) proceed();
  });
}

void Schemas::when_ready(OpenDocument& open, std::function<void()> proceed) {
  if (!update(open)) return proceed();
  open.sql.waiting.push_back(std::move(proceed));
}

void Schemas::opt_in(OpenDocument& open) {
  if (open.document.language() != Language::Sql) return;
  SqlState& sql = open.sql;
  sql.allowed = workspace_.database(open);
  const bool retries = !sql.failure.empty();
  if (retries) sql.location.clear();  // This makes update() start afresh.
  if (!std::exchange(sql.opted_in, true) || retries) on_change_(open);
}

bool Schemas::forget_if_faulty(OpenDocument& open) {
  const std::vector<Diagnostic>& all = open.document.diagnostics();
  if (!open.sql.is_fetched || is_address(open.sql.location) ||
      std::ranges::count(all, Severity::Error, &Diagnostic::severity) == 0)
    return false;
  open.sql.is_fetched = false;
  return true;
}

bool Schemas::forget_if_changed(OpenDocument& open) {
  if (open.sql.fetching || !any_changed(open.sql.files)) return false;
  open.sql.is_fetched = false;
  open.sql.failure.clear();
  open.sql.files.clear();
  return true;
}

}  // namespace delprop::lsp
