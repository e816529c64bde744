#include "data/folder/folder.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "base/phrases.h"
#include "base/spelling.h"
#include "base/unicode.h"
#include "data/duckdb/open.h"
#include "data/folder/virtual_table.h"
#include "data/sqlite/connection.h"
#include "data/table_source.h"

namespace delprop::data {
namespace {

namespace fs = std::filesystem;

bool names_table(const TableName& name, const std::string& table) {
  return (name.size() == 1 || (name.size() == 2 && name.front() == "main")) &&
         fold_case(composed(name.back())) == fold_case(table);
}

/// Lists the tables that the folder holds. If `asked` is given, only the subfolders that it names are
/// searched.
std::vector<TableFiles> list_tables(const fs::path& folder,
                                    const std::optional<std::vector<TableName>>& asked) {
  std::vector<TableFiles> entries;
  std::error_code error;
  for (fs::directory_iterator each(folder.empty() ? "." : folder, error), end; !error && each != end;
       each.increment(error)) {
    const std::string file = composed(each->path().filename().string());
    const fs::path path = folder / each->path().filename();
    if (std::error_code ignored; each->is_directory(ignored)) {
      // Spark writes a folder with the name of a file.
      const std::string table = folded(file).ends_with(".parquet") ? fs::path(file).stem().string() : file;
      const auto is_asked = [&](const TableName& name) { return names_table(name, table); };
      if ((!asked || std::ranges::any_of(*asked, is_asked)) && !parquet_files_in(path).empty())
        entries.push_back({table, path});
      continue;
    }
    for (const std::string_view ending : {".csv", ".tsv", ".csv.gz", ".tsv.gz", ".parquet"}) {
      if (folded(file).ends_with(ending) && !file.starts_with('.'))
        entries.push_back({file.substr(0, file.size() - ending.size()), path, ending != ".parquet"});
    }
  }
  if (error)
    throw Fault(fmt::format("cannot read the folder {}: {}", folder.string(), error.message()),
                {.path = folder});
  std::ranges::sort(entries, {}, [](const TableFiles& entry) { return entry.path; });
  return entries;
}

/// Returns the entry of the named table, or null if there is none. Throws Fault if several files have the
/// name.
const TableFiles* find_entry(const std::vector<TableFiles>& entries, const TableName& name) {
  std::vector<const TableFiles*> found;
  std::vector<std::string> files;
  for (const TableFiles& entry : entries) {
    if (!names_table(name, entry.table)) continue;
    found.push_back(&entry);
    files.push_back(entry.path.filename());
  }
  if (found.size() <= 1) return found.empty() ? nullptr : found.front();
  throw Fault(fmt::format("{} could each be the table {}; rename or move all but one", and_list(files),
                          quoted_text(name.back())),
              {.path = found.front()->path.parent_path()});
}

/// Gives each table its options. One with a `filename` is read from that file, whatever the folder holds.
void apply_inputs(const fs::path& folder, const std::map<std::string, InputOptions>& inputs,
                  std::vector<TableFiles>& entries) {
  for (const auto& [table, options] : inputs) {
    const auto is_named = [&, &table = table](const TableFiles& entry) {
      return names_table({table}, entry.table);
    };
    if (options.filename) {
      std::erase_if(entries, is_named);
      const fs::path path = folder / *options.filename;
      std::error_code ignored;
      entries.push_back({table, path, !is_parquet_file(path) && !fs::is_directory(path, ignored)});
    }
    for (TableFiles& entry : entries) {
      if (is_named(entry)) entry.options = options;
    }
  }
}

class FolderTable : public TableSource {
 public:
  FolderTable(std::shared_ptr<Connection> connection, const StoredTable& table, const TextTable& text)
      : TableSource(std::move(connection), table), text_(text) {}

  const std::string& name() const override { return text_.name; }
  TextFormat format() const override { return as_written()->format(); }
  std::shared_ptr<Source> as_written() const override { return text_.as_written(); }

  SourceColumns scan(const ScanRequest& scan, Dictionary& dictionary, std::vector<Notice>& notices,
                     const Control& control) override {
    std::ranges::copy(text_.notices, std::back_inserter(notices));
    return TableSource::scan(scan, dictionary, notices, control);
  }

 protected:
  bool numbers_rows_by_id() const override { return true; }

 private:
  const TextTable& text_;  ///< The connection owns the table, and outlives this source.
};

sqlite3* open_in_memory() {
  sqlite3* handle = nullptr;
  if (sqlite3_open_v2(":memory:", &handle, SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, nullptr) != SQLITE_OK)
    throw std::bad_alloc();
  // The check joins copies of the files, which take twice as long to index on disk.
  sqlite3_exec(handle, "PRAGMA temp_store = MEMORY", nullptr, nullptr, nullptr);
  return handle;
}

/// A folder of text files as virtual tables of an in-memory SQLite, which sees only the files that have been
/// described.
class TextFolder : public SqliteConnection {
 public:
  TextFolder(std::string name, std::vector<TableFiles> entries, Purpose purpose)
      : SqliteConnection(open_in_memory(), std::move(name)),
        entries_(std::move(entries)),
        purpose_(std::move(purpose)) {}

  std::vector<std::string> table_names(const Control&) override {
    std::vector<std::string> names;
    names.reserve(entries_.size());
    for (const TableFiles& entry : entries_) names.push_back(entry.table);
    return names;
  }

  std::optional<StoredTable> describe(const TableName& name, const Control& control) override {
    const TableFiles* entry = find_entry(entries_, name);
    if (entry == nullptr || !entry->is_text) return std::nullopt;
    const auto& [table, path, is_text, options] = *entry;
    if (!described_.contains(table)) {
      control.report({.stage = "reading " + path.string()});
      virtual_.tables.push_back(
          describe_text_table(path, path, {purpose_.reads_rows, false, purpose_.names, options}, control));
      declare_virtual_table(handle(), virtual_, table, virtual_.tables.back());
      described_[table] = &virtual_.tables.back();
    }
    StoredTable stored{{{table}, sqlite_columns(*described_[table])}, {"_rowid_"}, false};
    stored.is_text_file = true;
    return stored;
  }

  bool read_as_used(const std::vector<ComparedColumns>& uses, std::vector<Notice>& notices) override {
    const std::set<std::string> changed = adapt_readings(described_, uses, false, notices);
    for (const std::string& table : changed)
      declare_virtual_table(handle(), virtual_, table, *described_.at(table));
    return !changed.empty();
  }

  std::string advice_on_missing(const TableName& table) const override {
    return advice_on_missing_file(name(), table);
  }

  std::vector<ForeignKey> references_to(const TableName&, const Control&) override { return {}; }
  std::vector<fs::path> files(const TableName& table) const override {
    return {described_.at(table.back())->path};
  }
  std::shared_ptr<Source> open(const StoredTable& table, const Control&) override {
    return std::make_shared<FolderTable>(shared_from_this(), table, *described_.at(table.name.back()));
  }

 protected:
  void run(const std::string& sql, const OnRow& on_row, const Control& control) override {
    try {
      SqliteConnection::run(sql, on_row, control);
    } catch (const Fault&) {
      if (virtual_.failure) std::rethrow_exception(std::exchange(virtual_.failure, nullptr));
      throw;
    }
  }
  // A file has no snapshot; each reading checks its stamp instead.
  void begin(const Control&) override {}
  void end() noexcept override {}

 private:
  std::vector<TableFiles> entries_;
  Purpose purpose_;
  VirtualTables virtual_;
  std::map<std::string, TextTable*> described_;
};

}  // namespace

std::shared_ptr<Connection> open_folder(const fs::path& folder, const Purpose& purpose) {
  std::vector<TableFiles> entries = list_tables(folder, purpose.tables);
  const std::string name = folder.empty() ? "." : folder.string();
  apply_inputs(folder, purpose.inputs, entries);
  bool needs_duckdb =
      purpose.wants_duckdb || (!purpose.tables && !std::ranges::all_of(entries, &TableFiles::is_text));
  for (const TableName& table : purpose.tables.value_or(std::vector<TableName>())) {
    const TableFiles* entry = find_entry(entries, table);
    needs_duckdb |= entry != nullptr && !entry->is_text;
  }
  if (!needs_duckdb) return std::make_shared<TextFolder>(name, std::move(entries), purpose);
  return open_table_files(name, std::move(entries), purpose);
}

}  // namespace delprop::data
