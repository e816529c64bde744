#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>
#include <set>

#include "base/unicode.h"
#include "data/duckdb/embedded.h"
#include "data/duckdb/open.h"
#include "data/duckdb/text_function.h"
#include "data/table_source.h"
#include "data/text/input_file.h"

namespace delprop::data {
namespace {

namespace fs = std::filesystem;

/// The name of a hidden column of each view, which holds the row's number in its Parquet files from 1, or its
/// line in a text file.
constexpr const char* kPlaceColumn = "delprop_place";

/// Escapes the wildcards in a path, since DuckDB takes every path for a glob pattern.
std::string as_pattern(const fs::path& path) {
  std::string pattern;
  for (const char byte : path.string())
    pattern += byte == '*' || byte == '?' || byte == '[' ? fmt::format("[{}]", byte) : std::string(1, byte);
  return pattern;
}

struct FileTable {
  std::string shown;  ///< The path in messages.
  fs::path path;
  std::vector<fs::path> files;
  std::string view;  ///< The SELECT that defines the table's view. It is empty until the table is described.
  StoredTable described;
  std::shared_ptr<TextTable> text;  ///< Null for Parquet.
  std::string function;             ///< The name of the table function that reads `text`.

  std::string patterns() const {
    std::vector<std::string> list(files.size());
    std::ranges::transform(files, list.begin(), as_pattern);
    return duckdb_list(list);
  }

  /// The call of read_parquet that reads the table's files.
  std::string reader() const {
    // Folders named COLUMN=VALUE give columns, but only if they lie within the table's own.
    const bool is_partitioned =
        files[0].lexically_relative(path).parent_path().string().find('=') != std::string::npos;
    return fmt::format("read_parquet({}, union_by_name = {}, hive_partitioning = {})", patterns(),
                       files.size() > 1, is_partitioned);
  }
};

class FileTableSource final : public TableSource {
 public:
  FileTableSource(std::shared_ptr<Connection> connection, FileTable table)
      : TableSource(std::move(connection), table.described), table_(std::move(table)) {}

  const std::string& name() const override { return table_.shown; }
  std::shared_ptr<Source> as_written() const override {
    return table_.text ? table_.text->as_written() : nullptr;
  }
  TextFormat format() const override { return table_.text ? as_written()->format() : TextFormat(); }

  SourceColumns scan(const ScanRequest& scan, Dictionary& dictionary, std::vector<Notice>& notices,
                     const Control& control) override {
    if (table_.text) std::ranges::copy(table_.text->notices, std::back_inserter(notices));
    return TableSource::scan(scan, dictionary, notices, control);
  }

  std::uint64_t copy_without(std::span<const RowDeletion> deletions, OutputFile& copy,
                             const Control& control) override try {
    if (table_.text) return TableSource::copy_without(deletions, copy, control);
    if (is_directory(table_.path) || !numbers_rows_by_id())
      throw Fault(
          fmt::format("cannot copy {}, as DuckDB writes only a single Parquet file again; export the "
                      "deletions with --format sql",
                      name()));
    std::set<std::uint64_t> places;
    for (const RowDeletion& deletion : deletions) places.insert(deletion.rows.begin(), deletion.rows.end());
    const std::string draft = fs::absolute(copy.draft_path());
    DuckDbInstance writer;
    writer.execute(fmt::format("COPY (SELECT * FROM {0} ANTI JOIN (SELECT unnest(string_split('{1}', "
                               "','))::BIGINT AS {2}) ON file_row_number + 1 = {2} "
                               "ORDER BY file_row_number) TO {3} (FORMAT parquet, USE_TMP_FILE false)",
                               table_.reader(), places.empty() ? "0" : fmt::to_string(fmt::join(places, ",")),
                               kPlaceColumn, standard_literal({CellKind::Text, draft})),
                   control.stop);
    return places.size();
  } catch (const DuckDbError& error) {
    throw Fault(fmt::format("cannot copy {}: {}", name(), error.what()));
  }

 private:
  bool numbers_rows_by_id() const override { return !schema().row_id.empty(); }

  FileTable table_;
};

/// A database in which each table is a view over its files. The engine is confined to the files of the tables
/// described so far. That set cannot be widened, so the engine is restarted for each further table.
class DuckDbTableFiles final : public EmbeddedDuckDb {
 public:
  DuckDbTableFiles(std::string name, std::vector<TableFiles> tables, Purpose purpose)
      : EmbeddedDuckDb(std::move(name)), offered_(std::move(tables)), purpose_(std::move(purpose)) {}

  std::vector<std::string> table_names(const Control& /*control*/) override {
    std::vector<std::string> names(offered_.size());
    std::ranges::transform(offered_, names.begin(), &TableFiles::table);
    return names;
  }

  std::optional<StoredTable> look_up(const TableName& name, const Control& control) override {
    const auto is_named = [&](const TableFiles& files) {
      return fold_case(files.table) == fold_case(name.back());
    };
    const auto offer = std::ranges::find_if(offered_, is_named);
    if (name.size() != 1 || offer == offered_.end()) return std::nullopt;
    FileTable& table = tables_[offer->table];
    if (!table.view.empty()) return table.described;
    if (is_confined_) instance_.reset();
    table.shown = offer->path;
    table.path = absolute(offer->path);
    table.files = is_directory(table.path) ? parquet_files_in(table.path) : std::vector{table.path};
    refuse_table_format(offer->path);
    if (table.files.empty()) fail(fmt::format("the folder {} holds no Parquet file", offer->path.string()));
    for (const fs::path& file : files({offer->table})) stamps_[file] = FileStamp::of(file);
    table.described.name = {offer->table};
    if (offer->is_text) {
      describe_text(table, offer->options, control);
    } else {
      describe_parquet(table, control);
    }
    table.described.deletes_by_row_id = false;
    // A script runs on a table that has been made from the files, which has DuckDB's own row id.
    table.described.script_row_id = duckdb_row_id(table.described);
    return table.described;
  }

  bool read_as_used(const std::vector<ComparedColumns>& uses, std::vector<Notice>& notices) override {
    std::map<std::string, TextTable*> texts;
    for (auto& [name, table] : tables_) {
      if (table.text) texts[name] = table.text.get();
    }
    const std::set<std::string> changed = adapt_readings(texts, uses, true, notices);
    if (changed.empty()) return false;
    for (const std::string& name : changed) describe_readings(tables_.at(name));
    instance_.reset();
    forget_descriptions();
    return true;
  }

  std::string advice_on_missing(const TableName& table) const override {
    return advice_on_missing_file(name(), table);
  }

  std::vector<fs::path> files(const TableName& name) const override {
    const FileTable& table = tables_.at(name.back());
    // A folder's stamp changes when it gains a file.
    std::set<fs::path> below;
    for (fs::path file : table.files) {
      while (file.native().size() > table.path.native().size() && below.insert(file).second)
        file = file.parent_path();
    }
    std::vector<fs::path> files{table.path};
    files.insert(files.end(), below.begin(), below.end());
    return files;
  }

  void require_unchanged(const Control& /*control*/) override {
    for (const auto& [file, stamp] : stamps_) {
      if (FileStamp::of(file) != stamp)
        fail(fmt::format("{} changed while it was being read", file.filename().string()), "solve again");
    }
  }

  std::shared_ptr<Source> open(const StoredTable& table, const Control& /*control*/) override {
    return std::make_shared<FileTableSource>(shared_from_this(), tables_.at(table.name.back()));
  }

 private:
  /// Throws Fault for a Delta, Hudi or Iceberg table. Its folder keeps the files of rows that have been
  /// changed or deleted, and only its log tells which.
  void refuse_table_format(const fs::path& folder) const {
    for (const auto& [log, format] :
         {std::pair("_delta_log", "a Delta"), {".hoodie", "a Hudi"}, {"metadata", "an Iceberg"}}) {
      if (std::error_code ignored; fs::exists(folder / log, ignored))
        fail(fmt::format("{} is {} table, whose files also hold old rows", folder.string(), format),
             "export it as plain Parquet, or read it through Trino");
    }
  }

  /// Fills in a Parquet table's columns, row id and view.
  void describe_parquet(FileTable& table, const Control& control) {
    table.described.columns = columns_of(table.reader(), control);
    const std::string place = place_of(table, control);
    if (!place.empty()) table.described.row_id = {kPlaceColumn};
    table.view =
        fmt::format("SELECT *{} FROM {}", place.empty() ? "" : fmt::format(", {} AS {}", place, kPlaceColumn),
                    table.reader());
  }

  void describe_text(FileTable& table, const InputOptions& options, const Control& control) {
    control.report({.stage = "reading " + table.shown});
    table.text = std::make_shared<TextTable>(describe_text_table(
        table.path, table.shown, {purpose_.reads_rows, true, purpose_.names, options}, control));
    table.function = fmt::format("delprop_text{}", text_functions_++);
    table.described.row_id = {kPlaceColumn};
    table.described.is_text_file = true;
    describe_readings(table);
  }

  /// Fills in a text table's columns and view from its current readings.
  void describe_readings(FileTable& table) const {
    static const std::map<SqlType, std::string> kTypeNames{
        {SqlType::Integer, "BIGINT"},  {SqlType::Real, "DOUBLE"}, {SqlType::Text, "VARCHAR"},
        {SqlType::Boolean, "BOOLEAN"}, {SqlType::Date, "DATE"},   {SqlType::Timestamp, "TIMESTAMP"}};
    table.described.columns.clear();
    std::vector<std::string> list;
    for (std::size_t i = 0; i < table.text->readings.size(); ++i) {
      const std::string& name = table.text->spellings[i].column;
      if (fold_case(name) == kPlaceColumn)
        fail(fmt::format("{} has a column {}", table.shown, name), "rename it");
      const SqlType type = table.text->readings[i].type;
      table.described.columns.push_back({name, type, kTypeNames.at(type)});
      list.push_back(fmt::format("CAST({0} AS {1}) AS {0}", quote_name(name), kTypeNames.at(type)));
    }
    table.view = fmt::format("SELECT {}, {} FROM {}()", fmt::join(list, ", "), kPlaceColumn, table.function);
  }

  /// Returns the expression that numbers a Parquet table's rows, or an empty text if one of the table's
  /// columns hides a column that the expression needs.
  std::string place_of(const FileTable& table, const Control& control) {
    for (const ColumnSchema& column : table.described.columns) {
      const std::string name = fold_case(column.name);
      if (name == "file_row_number" || name == kPlaceColumn || (name == "filename" && table.files.size() > 1))
        return "";
    }
    if (table.files.size() == 1) return "file_row_number + 1";
    // The file is known by its name, since `file_index` counts only the files that a filter has left.
    std::vector<std::string> names;
    std::vector<std::uint64_t> starts{1};
    for (const auto& row :
         ask(fmt::format("SELECT file_name, num_rows FROM parquet_file_metadata({}) ORDER BY 1",
                         table.patterns()),
             control)) {
      names.push_back(row[0]);
      starts.push_back(starts.back() + std::stoull(row[1]));
    }
    return fmt::format("file_row_number + [{}][list_position({}, filename)]", fmt::join(starts, ", "),
                       duckdb_list(names));
  }

  DuckDbInstance& instance() override {
    if (!instance_) {
      instance_.emplace();
      is_confined_ = false;
    }
    return *instance_;
  }

  /// Also creates the views and confines the engine, before the first query. Only delprop's own statements
  /// run on an engine that is not confined.
  void admit(const Mentions& mentions, const Control& control) override try {
    EmbeddedDuckDb::admit(mentions, control);
    if (instance_ && is_confined_) return;
    std::vector<std::string> allowed;
    for (const auto& [name, table] : tables_) {
      if (table.view.empty()) continue;
      if (table.text) add_text_function(instance().connection(), table.function, table.text, kPlaceColumn);
      instance().execute(fmt::format("CREATE VIEW {} AS {}", quote_name(name), table.view), control.stop);
      if (table.text) continue;
      for (const fs::path& file : table.files) allowed.insert(allowed.end(), {file, as_pattern(file)});
    }
    instance().confine(allowed);
    is_confined_ = true;
  } catch (const DuckDbError& error) {
    instance_.reset();
    fail_with(error);
  } catch (const Stopped&) {
    instance_.reset();
    throw;
  }

  std::vector<TableFiles> offered_;
  Purpose purpose_;
  std::size_t text_functions_ = 0;
  std::map<std::string, FileTable> tables_;
  std::map<fs::path, FileStamp> stamps_;  ///< Each file's stamp from before its table was described.
  std::optional<DuckDbInstance> instance_;
  bool is_confined_ = false;
};

}  // namespace

std::vector<fs::path> parquet_files_in(const fs::path& folder) {
  std::vector<fs::path> files;
  std::error_code error;
  for (fs::recursive_directory_iterator entry(folder, error), end; !error && entry != end;
       entry.increment(error)) {
    const std::string name = entry->path().filename();
    if (name.starts_with('.') || name.starts_with('_')) {
      entry.disable_recursion_pending();
    } else if (entry->is_regular_file() && (name.ends_with(".parquet") || is_parquet_file(entry->path()))) {
      // Hive gives its files no ending.
      files.push_back(entry->path());
    }
  }
  if (error) throw Fault(fmt::format("cannot list {}: {}", folder.string(), error.message()));
  std::ranges::sort(files);
  return files;
}

std::shared_ptr<Connection> open_table_files(std::string name, std::vector<TableFiles> tables,
                                             Purpose purpose) {
  return std::make_shared<DuckDbTableFiles>(std::move(name), std::move(tables), std::move(purpose));
}

}  // namespace delprop::data
