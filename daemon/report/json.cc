#include "daemon/report/json.h"

#include <algorithm>
#include <span>

#include "base/escape.h"
#include "daemon/report/json_parts.h"
#include "daemon/report/numbers.h"
#include "daemon/report/summary.h"
#include "engine/session.h"

namespace delprop {
namespace {

void write_heading(JsonWriter& json, const Solver& solver) {
  begin_result(json);
  json.key("query").string(solver.query().name);
  json.key("verdict").string(verdict_name(solver.classification().verdict));
  json.key("answers").string(solver.answers().str());
}

void write_limit(JsonWriter& json, Limit limit) {
  if (limit == Limit::None) return;
  json.key("limit").string(limit == Limit::Time ? "time" : limit == Limit::Memory ? "memory" : "interrupt");
}

void write_reading(JsonWriter& json, const Loaded& loaded) {
  const Solver& solver = *loaded.solver;
  json.new_line().key("inputs").begin_array();
  for (const InputSummary& input : solver.database().inputs()) {
    json.new_line().begin_object().key("relation").string(input.relation).key("source").string(input.source);
    json.key("rows").number(input.rows).key("duplicates").number(input.duplicates);
    if (!input.delimiter.empty()) {
      json.key("header").boolean(input.header).key("delimiter").string(input.delimiter);
      json.key("encoding").string(input.encoding);
    }
    json.end_object();
  }
  json.end_array().new_line().key("relations").begin_array();
  for (RelationId relation = 0; relation < solver.query().relations.size(); ++relation) {
    json.new_line().begin_object().key("name").string(solver.query().relations[relation].name);
    json.key("tuples").number(solver.database().table(relation).size);
    json.key("unjoined").number(solver.unjoined_tuples()[relation]).end_object();
  }
  json.end_array().new_line().key("notices").begin_array();
  for (const Message& message : loaded.messages) write_message(json, message);
  json.end_array();
}

class DeletionsWriter {
 public:
  DeletionsWriter(JsonWriter& json, const Solver& solver, const UriOfPath& uri_of)
      : json_(json), query_(solver.query()), database_(solver.database()), priced_(is_priced(solver)) {
    for (const InputSummary& input : database_.inputs()) {
      std::string& fields = source_fields_.emplace_back();
      append_json_string(fields, input.source);
      if (!input.file.empty()) append_json_string(fields += ", \"path\": ", input.file.native());
      if (uri_of) append_json_string(fields += ", \"uri\": ", uri_of(input.file));
    }
  }

  void write(const RelationDeletions& deletions) {
    const Table& table = database_.table(deletions.relation);
    const TupleRows rows = database_.rows_of(deletions.relation, deletions.tuples);
    for (std::size_t i = 0; i < deletions.tuples.size(); ++i) {
      const Row tuple = deletions.tuples[i];
      json_.new_line().begin_object().key("relation").string(query_.relations[deletions.relation].name);
      json_.key("values").begin_array();
      for (const auto& column : table.columns) json_.string(database_.text(column[tuple]));
      json_.end_array();
      write_nulls(table, tuple);
      if (priced_) json_.key("cost").literal(cost_text(table.cost(tuple), database_.cost_decimals()));
      if (auto others = write_first_source(rows.of(i)); !others.empty()) {
        json_.key("other_sources").begin_array();
        while (!others.empty()) {
          json_.begin_object();
          others = write_first_source(others);
          json_.end_object();
        }
        json_.end_array();
      }
      json_.end_object();
    }
  }

 private:
  /// Tells a null from the text NULL.
  void write_nulls(const Table& table, Row tuple) {
    const auto is_null = [&](const auto& column) { return column[tuple] == kNullValue; };
    if (std::ranges::none_of(table.columns, is_null)) return;
    json_.key("nulls").begin_array();
    for (std::size_t place = 0; place < table.columns.size(); ++place) {
      if (is_null(table.columns[place])) json_.literal(std::to_string(place));
    }
    json_.end_array();
  }

  /// Returns the rows of the later sources.
  std::span<const SourceRow> write_first_source(std::span<const SourceRow> rows) {
    const std::uint32_t input = rows.front().input;
    json_.key("source").literal(source_fields_[input]).key("rows").begin_array();
    for (; !rows.empty() && rows.front().input == input; rows = rows.subspan(1))
      json_.number(rows.front().row);
    json_.end_array();
    return rows;
  }

  JsonWriter& json_;
  const Query& query_;
  const Database& database_;
  bool priced_;
  std::vector<std::string> source_fields_;  ///< For each input, escaped once: all that follows "source".
};

}  // namespace

void write_solve_json(std::ostream& out, const SolveResult& result, const UriOfPath& uri_of) {
  const Solution& solution = result.solution;
  const int decimals = result.solver->database().cost_decimals();
  JsonWriter json(out);
  write_heading(json, *result.solver);
  json.key("k").string(solution.k.str()).key("removed").string(solution.removed.str());
  json.new_line().key("cost").literal(cost_text(solution.cost, decimals));
  json.key("lower_bound").literal(cost_text(solution.lower_bound, decimals));
  json.key("optimal").boolean(is_optimal(result)).key("method").string(solution.method);
  if (solution.budget) {
    json.key("budget").literal(cost_text(*solution.budget, decimals));
    json.key("removed_bound").string(solution.removed_bound.str());
  }
  write_limit(json, solution.limit);
  json.new_line().key("summary").string(outcome_sentence(result));
  json.new_line().key("quality").string(quality_sentence(result));
  write_reading(json, result);

  json.new_line().key("deletions").begin_array();
  DeletionsWriter writer(json, *result.solver, uri_of);
  for (const RelationDeletions& deletions : solution.deletions) writer.write(deletions);
  json.end_array().end_object();
}

void write_curve_json(std::ostream& out, const CurveResult& result) {
  const int decimals = result.solver->database().cost_decimals();
  JsonWriter json(out);
  write_heading(json, *result.solver);
  write_limit(json, result.curve.limit);
  write_reading(json, result);
  json.new_line().key("points").begin_array();
  for (const CurvePoint& point : result.curve.points) {
    json.new_line().begin_object().key("cost").literal(cost_text(point.cost, decimals));
    json.key("removed").string(point.removed.str()).key("optimal").boolean(point.optimal);
    json.key("removed_bound").string(point.removed_bound.str()).end_object();
  }
  json.end_array().end_object();
}

void write_explain_json(std::ostream& out, const Query& query, const Classification& classification) {
  JsonWriter json(out);
  begin_result(json);
  json.key("query").string(query.name).key("verdict").string(verdict_name(classification.verdict));
  json.new_line().key("reason").string(classification.reason);
  write_tree(json.new_line().key("tree"), query, classification.tree);
  json.end_object();
}

}  // namespace delprop
