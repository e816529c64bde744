#include "data/link/link.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/address.h"
#include "base/phrases.h"
#include "base/spelling.h"
#include "base/unicode.h"
#include "data/delimited/source.h"
#include "data/link/columns.h"
#include "data/link/open.h"

namespace delprop::data {
namespace {

namespace fs = std::filesystem;

/// The names under which the link's file is looked for in the folder, in order of preference.
std::vector<std::string> file_names(const Link& link, const fs::path& folder) {
  if (link.options.filename) return {*link.options.filename};
  if (link.options.is_database || !link.table.empty()) return {};
  std::vector<std::string> names;
  for (const char* ending : {".facts", ".csv", ".tsv", ".facts.gz", ".csv.gz", ".tsv.gz", ".parquet"})
    names.push_back(link.relation_name + ending);
  if (std::ranges::any_of(names,
                          [&](const std::string& name) { return FileStamp::of(folder / name).exists(); }))
    return names;
  // Failing the exact name, a file serves whose name differs only in letter case.
  std::set<std::string> others;
  std::error_code error;
  for (fs::directory_iterator each(folder.empty() ? "." : folder, error), end; !error && each != end;
       each.increment(error)) {
    const std::string file = each->path().filename();
    const auto in_any_case = [](const std::string& name) { return fold_case(name); };
    if (std::ranges::count(names, fold_case(file), in_any_case) > 0) others.insert(file);
  }
  names.insert(names.end(), others.begin(), others.end());
  return names;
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

LayoutHints hints_for(const Link& link, std::span<const Link> siblings) {
  LayoutHints hints = hints_from(link.options, link.file);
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

/// Looks the link's table up by its name as written, then as a qualified name, then in lower case.
std::optional<StoredTable> find_table(Connection& connection, const Link& link, const Control& control) {
  if (!link.table.empty()) return connection.describe(link.table, control);
  const std::string name = link.options.table.value_or(link.relation_name);
  TableName parts(1);
  for (const char byte : name) {
    if (byte == '.') {
      parts.emplace_back();
    } else {
      parts.back() += byte;
    }
  }
  auto table = connection.describe({name}, control);
  if (!table && parts.size() > 1) table = connection.describe(parts, control);
  if (!table && folded(name) != name) {
    for (std::string& part : parts) part = folded(part);
    table = connection.describe(parts, control);
  }
  return table;
}

[[noreturn]] void refuse_table(Connection& connection, const Link& link, const Control& control) {
  constexpr std::size_t kMostListed = 20;
  std::vector<std::string> names = connection.table_names(control);
  const std::string wanted = link.options.table.value_or(link.relation_name);
  std::ranges::stable_partition(names, [&](const std::string& name) { return is_near(wanted, name); });
  names.resize(std::min(names.size(), kMostListed));
  for (std::string& name : names) name = quote_value(name);
  throw Fault(fmt::format("{} has no table or view {}; {}", connection.name(), quote_value(wanted),
                          names.empty() ? "it is empty" : "set `name` to one of " + comma_list(names)),
              {connection.name(), 0, link.options.span_of("name")});
}

/// Opens the link's table, or gives null if the link is to a text file.
std::shared_ptr<Source> open_table(const Link& link, Connections& connections, const Control& control) {
  const InputOptions& options = link.options;
  const auto open_in = [&](Connection& connection, bool may_be_file) -> std::shared_ptr<Source> {
    const auto table = find_table(connection, link, control);
    if (!table && !may_be_file) refuse_table(connection, link, control);
    return table ? connection.open(*table, control) : nullptr;
  };
  if (!options.filename && (!link.table.empty() || connections.has_supplier())) {
    if (auto source = open_in(connections.supplier(control), link.stamp.exists())) return source;
  }
  if (options.is_database && !options.filename) {
    throw LinkFault("bad-option", "IO=sqlite needs the database: add dbname=\"FILE\"", options.span);
  }
  if (std::error_code error;
      !link.file.empty() && fs::status(link.file, error).type() == fs::file_type::not_found) {
    refuse_missing(link);
  }
  if (options.is_database && (link.file.empty() || !is_table_file(link.file))) {
    return open_in(connections.named(*options.filename, control), false);
  }
  if (!is_table_file(link.file)) return nullptr;
  Connection& connection = connections.named(options.filename.value_or(link.file.filename()), control);
  return connection.open(connection.describe({connection.table_names(control).at(0)}, control).value(),
                         control);
}

/// Whether both links read the same file, or the same server.
bool is_same_store(const Link& link, const Link& other) {
  return link.file.empty() ? link.name == other.name : link.stamp.is_same_file(other.stamp);
}

}  // namespace

std::string Link::description() const {
  return is_table() ? fmt::format("the table {} of {}", quote_value(source->schema().name.back()), name)
                    : name;
}

bool Link::shares_source_with(const Link& other) const {
  return is_same_store(*this, other) &&
         (!is_table() || !other.is_table() || source->schema().name == other.source->schema().name);
}

bool Link::may_share_rows_with(const Link& other) const {
  if (shares_source_with(other)) return true;
  if (!is_same_store(*this, other)) return false;
  const auto tables_of = [](const Link& link) {
    const StoredTable& table = link.source->table()->schema();
    return table.view.empty() && table.base_tables.empty() ? std::vector<TableName>{table.name}
                                                           : table.base_tables;
  };
  const std::vector<TableName> own = tables_of(*this);
  const std::vector<TableName> others = tables_of(other);
  return own.empty() || others.empty() || std::ranges::find_first_of(own, others) != own.end();
}

bool Link::reads_like(const Link& other) const {
  return shares_source_with(other) && source->format() == other.source->format() &&
         scan.filter == other.scan.filter && !scan.fetch && !other.scan.fetch;
}

Connection& Connections::hold(const std::shared_ptr<Connection>& connection, const Control& control) {
  snapshots_.try_emplace(connection.get(), connection, control);
  return *connection;
}

Connection& Connections::supplier(const Control& control) {
  const std::string folder = data_folder_.empty() ? "." : data_folder_.string();
  if (!supplier_)
    supplier_ =
        open_database(location_.empty() ? folder : location_, {}, control, {.inputs = parse_inputs(inputs_)});
  return hold(supplier_, control);
}

Connection& Connections::named(const std::string& location, const Control& control) {
  auto& connection = named_[location];
  if (!connection) connection = open_database(location, data_folder_, control);
  return hold(connection, control);
}

void Connections::require_unchanged(const Control& control) const {
  for (const auto& [connection, snapshot] : snapshots_) connection->require_unchanged(control);
}

std::vector<Input> inputs_of(const Relation& relation) {
  const bool has_facts = relation.facts && !relation.facts->empty();
  if (relation.inputs.empty() && !has_facts) return {Input{.span = relation.span}};
  return relation.inputs;
}

Link locate(const Relation& relation, const Input& input, const fs::path& data_folder) {
  Link link{.relation_name = relation.name,
            .columns = relation.columns,
            .options = parse_options(input),
            .table = relation.table};
  link.has_row_id = !link.columns.empty() && link.columns.back().kind == ColumnKind::RowId;
  if (link.has_row_id) link.columns.pop_back();
  if (!relation.cost_column.empty()) link.options.cost_column = relation.cost_column;
  if (link.options.filename && (is_address(*link.options.filename) ||
                                (link.options.is_database && is_foreign_address(*link.options.filename)))) {
    link.options.is_database = true;
    link.name = without_password(*link.options.filename);
    return link;
  }
  for (const std::string& name : file_names(link, data_folder)) {
    const fs::path path = normalized_path(data_folder / name);
    std::error_code ignored;
    link.candidates.push_back(normalized_path(fs::absolute(path, ignored)));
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

void inspect(Link& link, std::span<const Link> siblings, Connections& connections, const Control& control) {
  const InputOptions& options = link.options;
  link.source = open_table(link, connections, control);
  if (link.source) {
    const std::vector<fs::path> files = link.source->files();
    link.name = link.source->name();
    link.file = files.empty() ? fs::path() : normalized_path(fs::absolute(files[0]));
    link.stamp = FileStamp::of(link.file);
    link.notices.clear();
  } else {
    link.source =
        open_delimited(link.file, link.name, hints_for(link, siblings), options.encoding, link.notices);
  }
  for (Notice& notice : link.notices) notice.place.span = options.span;
  link.header.clear();
  if (link.is_table() || link.source->format().has_header) {
    for (const ColumnSchema& column : link.source->schema().columns) link.header.push_back(column.name);
  }
  choose_columns(link);
}

}  // namespace delprop::data
