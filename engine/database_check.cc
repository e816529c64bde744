#include "engine/database_check.h"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>
#include <cmath>
#include <condition_variable>
#include <thread>

#include "analysis/plan/flatten.h"
#include "base/phrases.h"
#include "base/spelling.h"
#include "data/load/provenance.h"
#include "data/row_list.h"
#include "engine/lineage/lineage_sql.h"

namespace delprop {
namespace {

/// The identities of the deleted rows of each table.
using DeletedRows = std::map<TableName, std::vector<data::Cells>>;

/// The table that can be the outermost loop, and so is read just once: the largest file of a join without
/// subqueries or self-joins. The name is empty if there is none.
TableName outermost_table(const plan::FlatQuery& query, const data::Connection& connection) {
  std::map<TableName, int> mentions;
  for_each_table(query.written, [&](const TableName& table) { ++mentions[table]; });
  const plan::FlatJoin& join = query.joins.front();
  const bool is_plain_join =
      query.joins.size() == 1 && join.is_bag && join.absent.empty() && !query.written.names.contains("cross");
  const auto size = [&](const auto& mention) {
    const std::vector<std::filesystem::path> files = connection.files(mention.first);
    return files.empty() ? 0 : data::FileStamp::of(files.front()).size;
  };
  const auto largest = std::ranges::max_element(mentions, {}, size);
  return (is_plain_join || mentions.size() == 1) && largest->second == 1 ? largest->first : TableName();
}

/// Writes a statement whose one row holds a query's measure, and the name of its type.
class MeasureSql {
 public:
  MeasureSql(const plan::FlatQuery& query, const DeletedRows& deleted, const DatabaseCheck& check,
             const Control& control)
      : query_(query),
        deleted_(deleted),
        check_(check),
        dialect_(check.connection->dialect()),
        control_(control) {}

  std::string write() {
    for_each_table(query_.written, [&](const TableName& table) { replace(table); });
    with_queries_.push_back(fmt::format("delprop_result({}) AS ({}\n)",
                                        comma_list(numbered("c{}", query_.written.columns.size())),
                                        written_sql(query_.written, replaced_)));
    const std::string total =
        query_.measured_column ? fmt::format("sum(c{})", *query_.measured_column + 1) : "count(*)";
    return fmt::format("WITH {} SELECT {}, {} FROM (SELECT {} AS total FROM delprop_result) measured",
                       comma_list(with_queries_),
                       fmt::format(fmt::runtime(dialect_.as_plain_number), "total"),
                       fmt::format(fmt::runtime(dialect_.type_name), "total"), total);
  }

 private:
  /// Defines a WITH query to read in place of the table, if one is needed, and returns whether it is.
  bool replace(const TableName& name) {
    if (!visited_.insert(name).second) return replaced_.contains(name);
    const std::optional<data::StoredTable> table = check_.connection->describe(name, control_);
    if (!table) throw Fault(fmt::format("the table {} is gone", quote_name(name)));
    const std::vector<std::string> has_parents = parent_conditions(name);
    const bool is_copied = table->is_text_file && dialect_.joins_slowly && name != streamed_;
    const bool loses_rows = deleted_.contains(name) || !has_parents.empty();
    // A table that is made from a file has a column for its row id, which `*` must not see.
    const bool hides_row_id = query_.written.names.contains("*") && !table->row_id.empty() &&
                              table->row_id[0].starts_with("delprop");
    if (!loses_rows && !is_copied && !hides_row_id) return false;

    std::string select = select_left(*table);
    if (!has_parents.empty())
      select = fmt::format("SELECT * FROM ({}) child WHERE {}", select, joined(has_parents, " AND "));
    const std::string query_name = fmt::format("delprop_left{}", replaced_.size());
    replaced_[name] = {query_name, grouped_key(*table)};
    const char* how = is_copied                          ? "MATERIALIZED "
                      : dialect_.recomputes_with_queries ? ""
                                                         : "NOT MATERIALIZED ";
    with_queries_.push_back(fmt::format("{} AS {}({})", query_name, how, select));
    return true;
  }

  /// The quoted columns of the table's primary key, if a GROUP BY may rely on its being one.
  std::vector<std::string> grouped_key(const data::StoredTable& table) const {
    if (!dialect_.groups_by_key || table.keys.empty()) return {};
    const plan::WrittenSelect& written = query_.written;
    std::vector<std::string> key;
    for (const std::uint32_t place : table.keys.front()) {
      const ColumnSchema& column = table.columns[place];
      const std::set<std::string>& names =
          written.grouped_names.contains("*") ? written.names : written.grouped_names;
      if (column.nullable || !names.contains(folded(column.name))) return {};
      key.push_back(quote_name(column.name));
    }
    return key;
  }

  /// Whether the statement or a cascade names the column. The user may have no right to read the others.
  bool is_named(const ColumnSchema& column) const {
    const std::set<std::string>& names = query_.written.names;
    return names.contains("*") || names.contains(folded(column.name)) ||
           std::ranges::any_of(check_.cascades, [&](const Cascade& each) {
             return std::ranges::count(each.key.columns, column.name) > 0 ||
                    std::ranges::count(each.key.parent_columns, column.name) > 0;
           });
  }

  /// A SELECT of the table without its deleted rows.
  std::string select_left(data::StoredTable table) const {
    std::vector<data::Cells> rows;
    if (deleted_.contains(table.name)) rows = deleted_.at(table.name);
    // Where all its cells identify a row, the named ones suffice: rows that agree in those count alike.
    for (auto i = std::ssize(table.columns) - 1; i >= 0 && table.keys.empty() && table.row_id.empty(); --i) {
      if (is_named(table.columns[i]) || table.columns.size() == 1) continue;
      table.columns.erase(table.columns.begin() + i);
      for (data::Cells& row : rows) row.erase(row.begin() + i);
    }
    return data::select_without(table, select_list(table), std::move(rows), *check_.connection);
  }

  std::string select_list(const data::StoredTable& table) const {
    const std::set<std::string>& names = query_.written.names;
    std::vector<std::string> list;
    for (const ColumnSchema& column : table.columns) {
      if (is_named(column)) list.push_back(quote_name(column.name));
    }
    const std::string id(dialect_.hidden_row_id);
    if (names.contains(id) && !table.row_id.empty() && std::ranges::count(list, quote_name(id)) == 0)
      list.push_back(id + " AS " + id);
    return list.empty() ? "1 AS delprop_one" : comma_list(list);
  }

  /// The conditions under which no cascade has deleted a row of the table, whose alias is `child`.
  std::vector<std::string> parent_conditions(const TableName& table) {
    std::vector<std::string> conditions;
    for (const auto& [key, parent] : check_.cascades) {
      if (deleted_.empty() || key.child != table || !replace(key.parent)) continue;
      std::vector<std::string> tests;
      std::string has_no_parent;
      for (std::size_t i = 0; i < key.columns.size(); ++i) {
        tests.push_back(fmt::format("parent.{} = child.{}", quote_name(key.parent_columns[i]),
                                    quote_name(key.columns[i])));
        has_no_parent += fmt::format("child.{} IS NULL OR ", quote_name(key.columns[i]));
      }
      conditions.push_back(fmt::format("({}EXISTS (SELECT 1 FROM {} parent WHERE {}))", has_no_parent,
                                       replaced_.at(key.parent).name, joined(tests, " AND ")));
    }
    return conditions;
  }

  const plan::FlatQuery& query_;
  const DeletedRows& deleted_;
  const DatabaseCheck& check_;
  const Dialect& dialect_;
  const Control& control_;
  /// SQLite would parse a text file again for each row that it is joined with, but it indexes a materialized
  /// copy. This one table needs no copy.
  TableName streamed_ = outermost_table(query_, *check_.connection);
  std::set<TableName> visited_;
  plan::Replacements replaced_;
  std::vector<std::string> with_queries_;
};

struct Measured {
  Decimal amount;
  double precision = 0;  ///< The share of the total by which another order of adding could change it.
};

/// Runs a statement that MeasureSql wrote, and reads its total.
Measured measure(const std::string& sql, const Query& query, data::Connection& connection,
                 const Control& control) {
  constexpr double kSinglePrecision = 1e-4;
  constexpr double kDoublePrecision = 1e-9;
  Measured measured;
  const auto on_row = [&](std::span<const data::CellView> row) {
    const std::optional<Decimal> amount =
        row[0].kind == data::CellKind::Null ? Decimal() : Decimal::parse(row[0].text);
    if (!amount) throw Fault(fmt::format("its total is {}", quote_value(row[0].text)));
    const std::string_view type = row[1].text;
    const bool is_single = (type == "real" || type == "float") && !connection.dialect().is_dynamically_typed;
    const bool is_exact = query.measure != Measure::Sum || type.find("int") != std::string_view::npos;
    measured = {*amount};
    if (!is_exact) measured.precision = is_single ? kSinglePrecision : kDoublePrecision;
    return true;
  };
  connection.select(sql, on_row, control);
  return measured;
}

bool agrees(const Measured& measured, const Decimal& counted, const Decimal& total) {
  return measured.amount == counted || std::abs(std::stold((measured.amount - counted).text())) <
                                           measured.precision * std::abs(std::stold(total.text()));
}

DeletedRows deleted_rows(const Query& query, const Database& data,
                         const std::vector<RelationDeletions>& deletions) {
  DeletedRows deleted;
  for (const auto& [relation, tuples] : deletions) {
    if (!tuples.empty()) deleted[query.relations[relation].table] = data.identities(relation, tuples);
  }
  return deleted;
}

/// A guess at why the database disagrees. `is_before` says that it does so even before any deletion.
std::string likely_cause(const Query& query, bool is_before, const Dialect& dialect) {
  bool has_arbitrary_value = false;
  for (const plan::FlatJoin& join : query.sql->joins)
    for_each_part(join, [&](const plan::Expr& part) { has_arbitrary_value |= part.is_arbitrary; });
  if (has_arbitrary_value) return "a selected column is not in the GROUP BY, and differs within a group";
  if (!dialect.has_transactions)
    return "the data changed meanwhile, or a function in the query depends on more than its arguments";
  if (!is_before)
    return "the query reads the deleted rows in a way that delprop does not see, as through a function";
  return "a view shows other rows than its tables do, a function is an aggregate or depends on more than its "
         "arguments, or values of different types are compared";
}

/// A Control that stops when the caller's does, or when the time limit has passed.
class Deadline {
 public:
  Deadline(const Control& outer, std::chrono::duration<double> time_limit)
      : control_{stop_.get_token(), outer.on_progress, outer.on_log},
        timer_([this, time_limit, outer_stop = outer.stop](const std::stop_token& finished) {
          const std::stop_callback forward(outer_stop, [this] { stop_.request_stop(); });
          std::mutex mutex;
          std::unique_lock lock(mutex);
          if (!std::condition_variable_any().wait_for(lock, finished, time_limit,
                                                      [&] { return finished.stop_requested(); }))
            stop_.request_stop();
        }) {}

  const Control& control() const { return control_; }

 private:
  std::stop_source stop_;
  Control control_;
  /// Declared last, so that it is joined before the members that it uses are destroyed.
  std::jthread timer_;
};

}  // namespace

std::optional<Notice> DatabaseCheck::run(const std::vector<CountedQuery>& counts,
                                         const Control& control) const {
  assert(!counts.empty() && connection);
  const std::string_view engine = connection->dialect().name;
  const auto unchecked = [&](Severity severity, const std::string& why) {
    return Notice{severity,
                  "not-checked",
                  fmt::format("{} has not checked this result, since {}", engine, why),
                  {.span = counts.front().query->span}};
  };
  constexpr const char* kWasStopped = "the work was stopped; `delprop verify` does it";
  if (control.stop.stop_requested()) return unchecked(Severity::Information, kWasStopped);
  if (data.has_changed()) return unchecked(Severity::Warning, "the data has changed; solve again");

  const std::string too_slow = fmt::format("it needs more than {:.0f} s for that", time_limit.count());
  const auto has_too_many_answers = [&](const CountedQuery& count) {
    return count.query->measure != Measure::Sum &&
           count.before.units > Count(connection->dialect().most_matches_per_second * time_limit.count());
  };
  if (std::ranges::any_of(counts, has_too_many_answers)) return unchecked(Severity::Information, too_slow);

  const DeletedRows deleted = deleted_rows(*counts.front().query, data, deletions);
  std::vector<std::array<Measured, 2>> figures;  // Each query's measure before and after the deletions.
  bool hides_rows = false;
  try {
    control.report({.stage = "checking in " + connection->name()});
    const Deadline deadline(control, time_limit);
    const data::Snapshot snapshot(connection, deadline.control());
    for (const CountedQuery& count : counts) {
      const auto measure_without = [&](const DeletedRows& rows) {
        return measure(MeasureSql(*count.query->sql, rows, *this, deadline.control()).write(), *count.query,
                       *connection, deadline.control());
      };
      const Measured before = measure_without({});
      hides_rows = true;
      figures.push_back({before, deleted.empty() ? before : measure_without(deleted)});
      hides_rows = false;
    }
  } catch (const Stopped&) {
    return unchecked(Severity::Information,
                     control.stop.stop_requested() ? kWasStopped : too_slow + "; --no-check saves the wait");
  } catch (const Fault& fault) {
    return unchecked(
        Severity::Warning,
        hides_rows
            ? fmt::format("it failed on the statement with the deleted rows hidden ({}); pass --no-check",
                          fault.what())
            : fmt::format("it failed on the statement as written ({}); correct that, or pass --no-check",
                          fault.what()));
  }

  for (std::size_t i = 0; i < counts.size(); ++i) {
    const auto& [query, before, removed] = counts[i];
    const bool is_before = !agrees(figures[i][0], before, before);
    if (!is_before && agrees(figures[i][1], before - removed, before)) continue;
    throw Fault(fmt::format("the database returns {} for {}{}, but delprop counts {}; most likely {}. "
                            "Rewrite that part, or pass --no-check for delprop's own reading",
                            group_digits(figures[i][is_before ? 0 : 1].amount.text()), query->name,
                            is_before ? "" : " without the deleted rows",
                            group_digits((is_before ? before : before - removed).text()),
                            likely_cause(*query, is_before, connection->dialect())),
                {.span = query->span});
  }
  return std::nullopt;
}

}  // namespace delprop
