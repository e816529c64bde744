// From a query's relations to tables: link, read, merge equal rows, set costs.

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "base/parallel.h"
#include "base/phrases.h"
#include "data/link/costs.h"
#include "data/link/sources.h"
#include "data/load/clean_values.h"
#include "data/load/join_checks.h"
#include "data/load/model_checks.h"
#include "data/text/limits.h"

namespace delprop {
using namespace data;
namespace {

void check_protected_names(const Query& query, const LoadOptions& options) {
  for (const std::string& name : options.protect) {
    if (std::ranges::count(query.relations, name, &Relation::name) > 0) continue;
    std::string names;
    for (const Relation& relation : query.relations) names += (names.empty() ? "" : ", ") + relation.name;
    throw Fault(fmt::format("cannot protect {}: the stored relations of {} are {}", quote_value(name),
                            query.name, names));
  }
}

}  // namespace

class Database::Loader {
 public:
  Loader(const Query& query, const LoadOptions& options, const Control& control)
      : query_(query), options_(options), control_(control), costs_(query.relations.size()) {
    database_.tables_.resize(query.relations.size());
    database_.provenance_ = std::make_shared<Provenance>(Provenance{
        .relations = std::vector<RelationRows>(query.relations.size()), .query_file = options.query_file});
  }

  Database load() {
    Connections connections(options_.data_folder, options_.database, options_.connection, options_.inputs);
    link_inputs(connections);
    std::vector<InputRows> linked = read_links(links_, database_.dictionary_, control_);
    std::size_t next_link = 0;
    for (RelationId id = 0; id < query_.relations.size(); ++id) {
      const Relation& relation = query_.relations[id];
      database_.tables_[id].columns.resize(relation.columns.size());
      if (relation.facts && !relation.facts->empty())
        add_rows(id, nullptr, read_facts(relation, database_.dictionary_));
      for (; next_link < links_.size() && links_[next_link].relation == id; ++next_link) {
        add_rows(id, &links_[next_link], std::move(linked[next_link]));
      }
    }
    for (const Notice& notice :
         clean_values(query_, *database_.provenance_, database_.tables_, database_.dictionary_))
      add_notice(notice);
    merge_equal_rows();
    set_costs();
    for (const Notice& notice : check_model(query_, options_.query_text, database_, control_))
      add_notice(notice);
    for (const Rule& rule : query_.rules) {
      for (const Notice& notice : check_joins(query_, rule, database_)) add_notice(notice);
    }
    connections.require_unchanged(control_);
    return std::move(database_);
  }

 private:
  void link_inputs(Connections& connections) {
    for (RelationId id = 0; id < query_.relations.size(); ++id) {
      for (const Input& input : inputs_of(query_.relations[id])) {
        Link& link = links_.emplace_back(locate(query_.relations[id], input, options_.data_folder));
        link.relation = id;
        if (!options_.scans.empty()) link.scan = options_.scans[id];
        auto& stamps = database_.provenance_->stamps;
        for (const auto& path : link.candidates) stamps.emplace_back(path, FileStamp::of(path));
      }
    }
    for (Link& link : links_) {
      control_.throw_if_stopped();
      inspect(link, links_, connections, control_);
      link.is_protected = is_protected(link.relation);
      link.yields_to_cascades = query_.sql && query_.relations[link.relation].is_only_passed_over;
      if (const std::string& caveat = link.source->schema().caveat; !caveat.empty() && !link.is_protected)
        link.warn("not-deletable", caveat);
      for (const auto& path : link.source->files())
        database_.provenance_->stamps.emplace_back(path, FileStamp::of(path));
    }
  }

  void add_rows(RelationId id, const Link* link, InputRows rows) {
    Table& table = database_.tables_[id];
    if (table.size + std::uint64_t{rows.lines->size()} > kMaxRows) {
      throw Fault(query_.relations[id].name + " has more than 2 billion rows, which is the limit");
    }
    for (std::size_t i = 0; i < table.columns.size(); ++i) {
      if (i == rows.columns.size()) {  // The row id.
        table.columns[i].resize(table.size + rows.lines->size());
        std::iota(table.columns[i].begin() + table.size, table.columns[i].end(), table.size);
      } else if (table.size == 0) {
        table.columns[i] = std::move(rows.columns[i]);
      } else {
        table.columns[i].insert(table.columns[i].end(), rows.columns[i].begin(), rows.columns[i].end());
      }
    }
    const auto input = static_cast<std::uint32_t>(database_.inputs_.size());
    database_.provenance_->relations[id].segments.push_back({input, table.size, rows.lines});
    table.size += rows.lines->size();
    costs_[id].push_back({link, rows.lines.get(), std::move(rows.costs), std::move(rows.protection)});
    describe_input(id, link, rows.lines->size());
  }

  void describe_input(RelationId id, const Link* link, Row rows) {
    InputSummary& summary = database_.inputs_.emplace_back(InputSummary{.relation = query_.relations[id].name,
                                                                        .source = options_.query_source,
                                                                        .rows = rows,
                                                                        .file = options_.query_file});
    std::optional<Link>& kept = database_.provenance_->links.emplace_back();
    std::vector<std::string>& names = database_.provenance_->relations[id].column_names;
    names.resize(query_.relations[id].columns.size());
    for (std::size_t i = 0; i < names.size(); ++i) {
      if (names[i].empty()) names[i] = query_.relations[id].columns[i].name;
      const bool has_header =
          link != nullptr && i < link->fields.size() && link->fields[i].cell < link->header.size();
      if (names[i].empty() && has_header) names[i] = link->header[link->fields[i].cell];
    }
    if (link == nullptr) return;
    kept = *link;
    kept->scan.fetch = nullptr;
    summary.source = link->name;
    summary.file = link->file;
    const TextFormat format = link->source->format();
    summary.header = format.has_header;
    summary.delimiter = format.delimiter;
    summary.encoding = format.encoding;
    for (const Notice& notice : link->notices) add_notice(notice);
  }

  /// Adds the notice unless it is there already, as it is when several relations share a file.
  void add_notice(const Notice& notice) {
    const auto is_same = [&](const Notice& other) {
      return other.message == notice.message && other.place.path == notice.place.path;
    };
    if (std::ranges::none_of(database_.notices_, is_same)) database_.notices_.push_back(notice);
  }

  void merge_equal_rows() {
    run_in_parallel(database_.tables_.size(), [&](std::size_t id) {
      Table& table = database_.tables_[id];
      RelationRows& rows = database_.provenance_->relations[id];
      const auto& columns = query_.relations[id].columns;
      if (!columns.empty() && columns.back().kind == ColumnKind::RowId) return;
      rows.duplicates = remove_duplicates(table.columns, table.size, control_);
      table.size -= rows.duplicates.size();
      for (const Segment& segment : rows.segments) {
        const auto from = [&](Row row) {
          return std::ranges::lower_bound(rows.duplicates, row, {}, &Duplicate::row);
        };
        database_.inputs_[segment.input].duplicates =
            from(segment.first_row + segment.lines->size()) - from(segment.first_row);
      }
    });
  }

  bool is_protected(RelationId id) const {
    return query_.relations[id].is_protected ||
           std::ranges::count(options_.protect, query_.relations[id].name) > 0 ||
           std::ranges::any_of(
               links_, [&](const Link& link) { return link.relation == id && link.options.is_protected; });
  }

  void set_costs() {
    for (RelationId id = 0; id < costs_.size(); ++id) {
      if (is_protected(id)) costs_[id].clear();
    }
    CostScale scale(costs_, database_.dictionary_, database_.notices_);
    database_.cost_decimals_ = scale.decimals();
    for (RelationId id = 0; id < costs_.size(); ++id) {
      if (is_protected(id)) {
        database_.tables_[id].uniform_cost = kProtected;
      } else {
        scale.set_costs(database_.tables_[id], costs_[id], database_.provenance_->relations[id].duplicates);
      }
    }
  }

  const Query& query_;
  const LoadOptions& options_;
  const Control& control_;
  std::vector<Link> links_;
  std::vector<std::vector<RowCosts>> costs_;
  Database database_;
};

Database Database::load(const Query& query, const LoadOptions& options, const Control& control) {
  check_protected_names(query, options);
  return Loader(query, options, control).load();
}

}  // namespace delprop
