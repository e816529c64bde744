// One `.input`, resolved in three steps: its options and file, the top of that file, the columns to take.
#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "data/link/options.h"
#include "data/source.h"
#include "data/text/input_file.h"

namespace delprop::data {

struct Link {
  RelationId relation = 0;
  std::string relation_name;
  std::vector<Column> columns;
  InputOptions options;

  std::string name;  ///< Of the source, in messages.
  std::filesystem::path file;
  FileStamp stamp;
  std::vector<std::filesystem::path> candidates;  ///< Every path that is tried.

  std::shared_ptr<Source> source;
  std::vector<std::string> header;  ///< Empty if the columns have no names.

  std::vector<Field> fields;
  std::optional<Field> cost;
  std::optional<Field> protection;

  std::vector<Notice> notices;

  std::size_t width() const { return source->schema().columns.size(); }
  bool is_table() const { return source->format().delimiter.empty(); }
  /// Whether both read the same rows, whichever columns they take.
  bool reads_like(const Link& other) const;
  bool shares_source_with(const Link& other) const;
  void warn(std::string code, std::string message, std::uint64_t line = 0) {
    notices.push_back({Severity::Warning, std::move(code), std::move(message), {name, line, options.span}});
  }
};

/// The relation's `.input`s; one without options if it has neither those nor facts.
std::vector<Input> inputs_of(const Relation& relation);

/// The file need not exist. Throws LinkFault.
Link locate(const Relation& relation, const Input& input, const std::filesystem::path& data_folder);

/// Reads the top of the source and picks the columns. The names that the `siblings` look for in the same file
/// help to find its header. Throws Fault.
void inspect(Link& link, std::span<const Link> siblings);

}  // namespace delprop::data
