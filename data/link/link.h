// One `.input`, resolved in three steps: its options and file, the top of that file, the columns to take.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "data/input_options.h"
#include "data/table_source.h"
#include "data/text/input_file.h"

namespace delprop::data {

/// The tie between a relation and one of its sources. `locate` finds its file, and `inspect` opens its source
/// and picks its fields.
struct Link {
  RelationId relation = 0;
  std::string relation_name;
  std::vector<Column> columns;  ///< The relation's columns, without the row id.
  InputOptions options;
  TableName table;  ///< The table that a SQL query names. It is empty for a Datalog relation.
  bool has_row_id = false;
  bool is_protected = false;  ///< No row of the relation may be deleted.
  /// The query is SQL, and the relation is protected only because `--only` does not name it.
  bool yields_to_cascades = false;
  ScanRequest scan;  ///< Which rows to read. Its `fields` are left empty.

  std::string name;            ///< The source's name in messages.
  std::filesystem::path file;  ///< Empty for a server.
  FileStamp stamp;
  std::vector<std::filesystem::path> candidates;  ///< Every path at which the file is looked for.

  std::shared_ptr<Source> source;
  std::vector<std::string> header;  ///< Empty if the columns have no names.

  std::vector<ScanField> fields;
  std::optional<ScanField> cost;
  std::optional<ScanField> protection;

  std::vector<Notice> notices;

  std::size_t width() const { return source->schema().columns.size(); }
  bool is_table() const { return source->table() != nullptr; }
  /// Names the source in a message: a file, or "the table T of DATABASE".
  std::string description() const;
  /// Whether both read the same rows, whichever columns they take.
  bool reads_like(const Link& other) const;
  /// Whether both read the same file or table. A view and its base table do not count as the same.
  bool shares_source_with(const Link& other) const;
  /// Whether both may read the same rows, directly or through a view.
  bool may_share_rows_with(const Link& other) const;
  void warn(std::string code, std::string message, std::uint64_t line = 0) {
    notices.push_back({Severity::Warning, std::move(code), std::move(message), {name, line, options.span}});
  }
};

/// The databases of one load: each is opened once, and read in one snapshot.
class Connections {
 public:
  /// `supplier` holds the relations that name no source. If it is null, the database at `location` is opened.
  Connections(std::filesystem::path data_folder, std::string location, std::shared_ptr<Connection> supplier,
              std::vector<std::string> inputs = {})
      : inputs_(std::move(inputs)),
        data_folder_(std::move(data_folder)),
        location_(std::move(location)),
        supplier_(std::move(supplier)) {}

  const std::filesystem::path& data_folder() const { return data_folder_; }
  bool has_supplier() const { return supplier_ || !location_.empty(); }
  /// The database that holds the relations without a source. If none was named, it is the data folder.
  Connection& supplier(const Control& control);
  /// The database at a location that an `.input` names.
  Connection& named(const std::string& location, const Control& control);
  void require_unchanged(const Control& control) const;

 private:
  Connection& hold(const std::shared_ptr<Connection>& connection, const Control& control);

  std::vector<std::string> inputs_;
  std::filesystem::path data_folder_;
  std::string location_;
  std::shared_ptr<Connection> supplier_;
  std::map<std::string, std::shared_ptr<Connection>> named_;
  std::map<Connection*, Snapshot> snapshots_;
};

/// Returns the relation's `.input`s, or one without options if it has neither those nor facts.
std::vector<Input> inputs_of(const Relation& relation);

/// Checks the input's options and finds the path of its file, which need not exist. Throws LinkFault.
Link locate(const Relation& relation, const Input& input, const std::filesystem::path& data_folder);

/// Reads the top of the source and picks the columns. The names that the `siblings` look for in the same file
/// help to find its header. Throws Fault.
void inspect(Link& link, std::span<const Link> siblings, Connections& connections, const Control& control);

}  // namespace delprop::data
