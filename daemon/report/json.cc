#include "daemon/report/json.h"

#include <fmt/core.h>

#include <cassert>
#include <span>

#include "base/escape.h"
#include "base/spelling.h"
#include "daemon/report/json_parts.h"
#include "daemon/report/numbers.h"
#include "daemon/report/summary.h"
#include "engine/options.h"

namespace delprop {
namespace {

void write_heading(JsonWriter& json, const Overview& result) {
  begin_result(json);
  json.key("query").string(result.query);
  json.key("verdict").string(verdict_name(result.verdict));
  json.key("measure").string(result.measure == Measure::Sum    ? "sum"
                             : result.measure == Measure::Rows ? "rows"
                                                               : "answers");
  json.key("answers").string(amount_text(result.answers, result.decimals));
}

void write_limit(JsonWriter& json, Limit limit) {
  if (limit == Limit::None) return;
  json.key("limit").string(limit == Limit::Time ? "time" : limit == Limit::Memory ? "memory" : "interrupt");
}

void write_question(JsonWriter& json, const GivenOptions& asked) {
  json.new_line().key("question").begin_object();
  for (const std::string& name : question_options()) {
    if (!asked.contains(name) || asked.at(name).empty()) continue;
    if (!find_option(name)->text.repeats) {
      json.key(name).string(asked.at(name).back());
    } else {
      json.key(field_name(name)).strings(asked.at(name));
    }
  }
  json.end_object();
}

/// Writes the question, how the data was read, and the notices.
void write_reading(JsonWriter& json, const Overview& result) {
  write_question(json, result.asked);
  if (!result.engine.empty()) json.key("dialect").string(folded(result.engine));
  if (result.is_pushed_down) json.key("pushed_down").boolean(true);
  json.new_line().key("inputs").begin_array();
  for (const InputSummary& input : result.inputs) {
    json.new_line().begin_object().key("relation").string(input.relation).key("source").string(input.source);
    json.key("rows").number(input.rows).key("duplicates").number(input.duplicates);
    if (!input.delimiter.empty()) {
      json.key("header").boolean(input.header).key("delimiter").string(input.delimiter);
      json.key("encoding").string(input.encoding);
    }
    json.end_object();
  }
  json.end_array().new_line().key("relations").begin_array();
  for (const RelationSummary& relation : result.relations) {
    json.new_line().begin_object().key("name").string(relation.name).key("columns").strings(relation.columns);
    json.key("tuples").number(relation.tuples).key("unjoined").number(relation.unjoined).end_object();
  }
  json.end_array().new_line().key("notices").begin_array();
  for (const Message& message : result.messages) write_message(json, message);
  for (const Message& message : result.check_notes) write_message(json, message);
  json.end_array();
}

class DeletionsWriter {
 public:
  DeletionsWriter(JsonWriter& json, const SolveResult& result, const UriOfPath& uri_of)
      : json_(json), result_(result) {
    for (const InputSummary& input : result.inputs) {
      std::string& fields = source_fields_.emplace_back();
      append_json_string(fields, input.source);
      const auto add_field = [&](std::string_view key, std::string_view value) {
        fields += fmt::format(", \"{}\": ", key);
        append_json_string(fields, value);
      };
      if (!input.file.empty()) add_field("path", input.file.native());
      // Only text files and the query's own facts have lines that an editor can go to.
      const bool has_lines = !input.delimiter.empty() || input.source == result.query_source;
      if (uri_of && has_lines) add_field("uri", uri_of(input.file));
    }
  }

  void write(const RelationSummary& relation, const Deletion& deletion) {
    json_.new_line()
        .begin_object()
        .key("relation")
        .string(relation.name)
        .key("values")
        .strings(deletion.values);
    if (!deletion.nulls.empty()) {
      json_.key("nulls").begin_array();
      for (const std::size_t place : deletion.nulls) json_.number(place);
      json_.end_array();
    }
    write_cells("key", deletion.key);
    write_cells("columns", deletion.others);
    if (result_.priced) json_.key("cost").literal(cost_text(deletion.cost, result_.cost_decimals));
    if (deletion.share) json_.key("share").string(amount_text(*deletion.share, result_.decimals));
    if (auto others = write_first_source(deletion.rows); !others.empty()) {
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

 private:
  void write_cells(std::string_view name, const NamedRow& row) {
    if (row.columns.empty()) return;
    json_.key(name).begin_object();
    for (std::size_t i = 0; i < row.columns.size(); ++i) {
      json_.escaped_key(row.columns[i]);
      if (row.cells[i]) {
        json_.string(*row.cells[i]);
      } else {
        json_.literal("null");
      }
    }
    json_.end_object();
  }

  /// Writes "source" and "rows" for the leading rows that share a source, and returns the remaining rows.
  std::span<const SourceRow> write_first_source(std::span<const SourceRow> rows) {
    assert(!rows.empty());
    const std::uint32_t input = rows.front().input;
    json_.key("source").literal(source_fields_[input]).key("rows").begin_array();
    for (; !rows.empty() && rows.front().input == input; rows = rows.subspan(1))
      json_.number(rows.front().row);
    json_.end_array();
    return rows;
  }

  JsonWriter& json_;
  const SolveResult& result_;
  /// For each input, the JSON text of its "source" value and of its "path" and "uri" members, escaped only
  /// once.
  std::vector<std::string> source_fields_;
};

}  // namespace

void write_solve_json(std::ostream& out, const SolveResult& result, const UriOfPath& uri_of) {
  const Solution& solution = result.solution;
  const int decimals = result.cost_decimals;
  JsonWriter json(out);
  write_heading(json, result);
  json.key("k")
      .string(solution.exact_k.text())
      .key("removed")
      .string(amount_text(solution.removed, result.decimals));
  json.new_line().key("cost").literal(cost_text(solution.cost, decimals));
  json.key("lower_bound").literal(cost_text(solution.lower_bound, decimals));
  json.key("optimal").boolean(result.solution.optimal()).key("method").string(solution.method);
  if (solution.budget) {
    json.key("budget").literal(cost_text(*solution.budget, decimals));
    json.key("removed_bound").string(amount_text(solution.removed_bound, result.decimals));
  }
  json.key("checked").boolean(result.is_checked);
  write_limit(json, solution.limit);
  if (result.overrun > 0) json.key("overrun").literal(fmt::format("{:.1f}", result.overrun));
  write_side_effects(json, solution.side_effects);
  json.new_line().key("summary").string(outcome_sentence(result));
  json.new_line().key("quality").string(quality_sentence(result));
  write_reading(json, result);

  json.new_line().key("deletions").begin_array();
  DeletionsWriter writer(json, result, uri_of);
  for (const DeletionList& list : result.deletions)
    list.for_each([&](const Deletion& deletion) { writer.write(result.relations[list.relation], deletion); });
  json.end_array().end_object();
}

void write_curve_json(std::ostream& out, const CurveResult& result) {
  const int decimals = result.cost_decimals;
  JsonWriter json(out);
  write_heading(json, result);
  write_limit(json, result.curve.limit);
  write_reading(json, result);
  json.new_line().key("points").begin_array();
  for (const CurvePoint& point : result.curve.points) {
    json.new_line().begin_object().key("cost").literal(cost_text(point.cost, decimals));
    json.key("removed")
        .string(amount_text(point.removed, result.decimals))
        .key("optimal")
        .boolean(point.optimal);
    json.key("removed_bound").string(amount_text(point.removed_bound, result.decimals)).end_object();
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
