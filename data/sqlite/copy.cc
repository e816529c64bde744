// Copies a SQLite database without some rows: it takes a backup, and deletes the rows from that.
#include <fmt/core.h>

#include "base/phrases.h"
#include "data/sqlite/connection.h"
#include "data/table_source.h"

namespace delprop::data {
namespace {

class SqliteTable : public TableSource {
 public:
  SqliteTable(std::shared_ptr<Connection> connection, const StoredTable& table, sqlite3* original)
      : TableSource(std::move(connection), table), original_(original) {}

  std::uint64_t copy_without(std::span<const RowDeletion> deletions, OutputFile& copy,
                             const Control& control) override {
    const std::filesystem::path path = std::filesystem::absolute(copy.draft_path());
    sqlite3* handle = nullptr;
    const int opened = sqlite3_open_v2(path.c_str(), &handle, SQLITE_OPEN_READWRITE, nullptr);
    if (handle == nullptr) throw std::bad_alloc();
    SqliteConnection draft(handle, "the copy of " + name(), path);
    sqlite3_backup* backup =
        opened == SQLITE_OK ? sqlite3_backup_init(handle, "main", original_, "main") : nullptr;
    if (backup == nullptr) draft.fail();
    const int status = sqlite3_backup_step(backup, -1);
    if (sqlite3_backup_finish(backup) != SQLITE_OK || status != SQLITE_DONE) draft.fail();
    for (const char* sql :
         {"PRAGMA journal_mode = OFF", "PRAGMA secure_delete = ON", "PRAGMA foreign_keys = OFF", "BEGIN"}) {
      draft.execute(sql, control);
    }
    std::uint64_t removed = 0;
    for (const RowDeletion& deletion : deletions) {
      const TableSource& source = *deletion.source->table();
      const TableName& table = source.schema().name;
      if (!source.schema().view.empty()) {
        throw Fault(fmt::format("cannot copy {} without rows of the view {}; link its relation to a table",
                                name(), quote_value(table.back())));
      }
      for (const std::string& condition :
           source.identity().conditions(source.identities(deletion.rows), draft)) {
        draft.execute(fmt::format("DELETE FROM {} WHERE {}", quote_name(table), condition), control);
        removed += sqlite3_changes(handle);
      }
    }
    draft.execute("COMMIT", control);
    return removed;
  }

 private:
  sqlite3* original_;
};

}  // namespace

std::shared_ptr<Source> SqliteConnection::open(const StoredTable& table, const Control& /*control*/) {
  return std::make_shared<SqliteTable>(shared_from_this(), table, handle());
}

}  // namespace delprop::data
