#include "data/link/link.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/unicode.h"
#include "data/delimited/source.h"
#include "data/link/columns.h"
#include "data/sqlite/source.h"

namespace delprop::data {
namespace {

namespace fs = std::filesystem;

/// Without "." and "..", unless a symbolic link makes that another file.
fs::path tidied(const fs::path& path) {
  const fs::path normal = path.lexically_normal();
  return FileStamp::of(normal) == FileStamp::of(path) ? normal : path;
}

std::vector<std::string> file_names(const Link& link) {
  if (link.options.filename) return {*link.options.filename};
  const std::string& name = link.relation_name;
  if (link.options.is_sqlite) {
    throw LinkFault("bad-option", "IO=sqlite needs the database: add dbname=\"FILE\"", link.options.span);
  }
  return {name + ".facts",    name + ".csv",    name + ".tsv",
          name + ".facts.gz", name + ".csv.gz", name + ".tsv.gz"};
}

[[noreturn]] void refuse_missing(const Link& link) {
  throw LinkFault(
      "missing-file",
      link.options.filename
          ? fmt::format(
                "there is no file {} for {}; paths start from the query file's folder, or from -F DIR",
                link.name, link.relation_name)
          : fmt::format("{0} has no data: there is no {1}, {0}.csv or {0}.tsv; add one, or facts, or link a "
                        "file with .input {0}(filename=\"...\")",
                        link.relation_name, link.name),
      link.options.span_of("filename"));
}

bool has_extension(const fs::path& file, const std::string& extension) {
  const std::string name = fold_case(file.filename().string());
  return name.ends_with(extension) || name.ends_with(extension + ".gz");
}

LayoutHints hints_for(const Link& link, std::span<const Link> siblings) {
  const InputOptions& options = link.options;
  const bool is_facts = has_extension(link.file, ".facts");
  LayoutHints hints{.delimiter = options.delimiter,
                    .headers = options.headers,
                    .quoting = options.quoting.value_or(!is_facts),
                    .comments = options.comments,
                    .is_facts = is_facts,
                    .usual_delimiter = has_extension(link.file, ".tsv") ? '\t' : ',',
                    .skip = options.skip,
                    .null = options.null};
  if (is_facts && !hints.delimiter) hints.delimiter = "\t";
  if (!hints.headers && !required_names(link).empty()) hints.headers = true;
  const auto add = [&](const Link& reader) {
    hints.least_width = std::max(hints.least_width, least_width(reader));
    for (auto& names : {required_names(reader), declared_names(reader)}) {
      if (!names.empty() && std::ranges::count(hints.names, names) == 0) hints.names.push_back(names);
    }
  };
  add(link);
  for (const Link& sibling : siblings) {
    if (sibling.stamp.is_same_file(link.stamp)) add(sibling);
  }
  return hints;
}

}  // namespace

bool Link::shares_source_with(const Link& other) const {
  return stamp.is_same_file(other.stamp) &&
         fold_case(quote_name(source->schema().name)) == fold_case(quote_name(other.source->schema().name));
}

bool Link::reads_like(const Link& other) const {
  return shares_source_with(other) && source->format() == other.source->format();
}

std::vector<Input> inputs_of(const Relation& relation) {
  const bool has_facts = relation.facts && !relation.facts->empty();
  if (relation.inputs.empty() && !has_facts) return {Input{.span = relation.span}};
  return relation.inputs;
}

Link locate(const Relation& relation, const Input& input, const fs::path& data_folder) {
  Link link{.relation_name = relation.name, .columns = relation.columns, .options = parse_options(input)};
  for (const std::string& name : file_names(link)) {
    const fs::path path = tidied(data_folder / name);
    std::error_code ignored;
    link.candidates.push_back(tidied(fs::absolute(path, ignored)));
    const FileStamp stamp = FileStamp::of(path);
    if (link.stamp.exists() && stamp.exists()) {
      link.warn("several-files", fmt::format("{} is read from {}, not from {}; set `filename` to choose",
                                             relation.name, link.name, path.string()));
    } else if (stamp.exists() || link.name.empty()) {
      link.name = path.string();
      link.file = link.candidates.back();
      link.stamp = stamp;
    }
  }
  return link;
}

void inspect(Link& link, std::span<const Link> siblings) {
  if (std::error_code error; fs::status(link.file, error).type() == fs::file_type::not_found)
    refuse_missing(link);
  const InputOptions& options = link.options;
  link.source =
      options.is_sqlite
          ? open_sqlite_table(link.file, link.name, options.table.value_or(link.relation_name))
          : open_delimited(link.file, link.name, hints_for(link, siblings), options.encoding, link.notices);
  for (Notice& notice : link.notices) notice.place.span = options.span;
  link.header.clear();
  if (link.is_table() || link.source->format().has_header) {
    for (const ColumnSchema& column : link.source->schema().columns) link.header.push_back(column.name);
  }
  choose_columns(link);
}

}  // namespace delprop::data
