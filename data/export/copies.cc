#include "data/export/copies.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/phrases.h"
#include "data/delimited/visit_rows.h"
#include "data/sqlite/table.h"
#include "data/text/byte_stream.h"
#include "data/text/text_writer.h"

namespace delprop::data {
namespace {

std::uint64_t copy_text(const std::vector<const DeletedRows*>& inputs, OutputFile& copy,
                        const Control& control) {
  // Every deleted row is a row of the reading that starts earliest.
  const Link* link = nullptr;
  std::vector<std::uint64_t> lines;
  for (const DeletedRows* input : inputs) {
    if (input->lines.empty()) continue;
    if (link == nullptr || input->link->layout.first_line < link->layout.first_line) link = input->link;
    lines.insert(lines.end(), input->lines.begin(), input->lines.end());
  }
  if (link == nullptr) link = inputs[0]->link;
  std::ranges::sort(lines);
  lines.erase(std::unique(lines.begin(), lines.end()), lines.end());
  const InputFile file(link->file, link->source);
  TextWriter writer(copy, link->layout.encoding, ByteStream(file).is_gzip());
  std::uint64_t removed = 0;
  visit_rows(
      file, link->layout, 0, lines, [&](const DataRows&) { ++removed; },
      [&](std::string_view text) { writer.write(text); }, control);
  writer.finish();
  if (removed != lines.size()) {
    throw Fault(
        fmt::format("the relations that read {} split it into different rows, so one copy cannot serve "
                    "them all; give them the same options",
                    link->source));
  }
  return removed;
}

void is_deleted(sqlite3_context* context, int count, sqlite3_value** values) try {
  std::vector<SourceCell> row(count);
  std::transform(values, values + count, row.begin(), cell_of);
  const auto& rows = static_cast<const TableDeletions*>(sqlite3_user_data(context))->rows;
  sqlite3_result_int(context, std::ranges::binary_search(rows, row) ? 1 : 0);
} catch (const std::bad_alloc&) {
  sqlite3_result_error_nomem(context);
}

/// One pass over the table, whatever its key and its indexes.
std::uint64_t delete_rows(const SqliteConnection& database, TableDeletions deletions) {
  if (deletions.is_view) {
    throw Fault(fmt::format("cannot copy {} without rows of the view {}; link {} to a table",
                            deletions.source, quote_value(deletions.table), deletions.relation));
  }
  std::string columns;
  for (const SourceColumn& column : deletions.columns) {
    columns += (columns.empty() ? "" : ", ") + quote_identifier(column.name);
  }
  sqlite3_create_function(database.handle(), "is_deleted", -1, SQLITE_UTF8 | SQLITE_DIRECTONLY, &deletions,
                          is_deleted, nullptr, nullptr);
  database.execute(
      fmt::format("DELETE FROM {} WHERE is_deleted({})", quote_identifier(deletions.table), columns));
  return sqlite3_changes(database.handle());
}

std::uint64_t copy_database(const std::vector<const DeletedRows*>& inputs, OutputFile& copy,
                            const Control& control) {
  const Link& link = *inputs[0]->link;
  const SqliteConnection original(link.file, link.source, SqliteConnection::Access::Read, control);
  const SqliteConnection draft(std::filesystem::absolute(copy.draft_path()), "the copy of " + link.source,
                               SqliteConnection::Access::Write, control);
  sqlite3_backup* backup = sqlite3_backup_init(draft.handle(), "main", original.handle(), "main");
  if (backup == nullptr) draft.fail();
  const int status = sqlite3_backup_step(backup, -1);
  if (sqlite3_backup_finish(backup) != SQLITE_OK || status != SQLITE_DONE) draft.fail();
  draft.execute("PRAGMA journal_mode = OFF");
  draft.execute("PRAGMA secure_delete = ON");
  std::uint64_t removed = 0;
  for (const DeletedRows* input : inputs) {
    if (!input->lines.empty()) removed += delete_rows(draft, spell_rows(*input, control));
  }
  return removed;
}

}  // namespace

std::uint64_t copy_without(const std::vector<const DeletedRows*>& inputs, OutputFile& copy,
                           const Control& control) {
  return (inputs[0]->link->options.is_sqlite ? copy_database : copy_text)(inputs, copy, control);
}

}  // namespace delprop::data
