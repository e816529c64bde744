#include "daemon/report/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <ostream>
#include <utility>

#include "base/escape.h"
#include "daemon/report/layout.h"
#include "daemon/report/numbers.h"
#include "daemon/report/summary.h"
#include "daemon/report/tree_text.h"
#include "daemon/report/tuple_text.h"
#include "engine/session.h"

namespace delprop {
namespace {

/// "routes.csv:12, 40"
std::string rows_text(const Database& database, std::span<const SourceRow> rows) {
  constexpr std::size_t kRowsShown = 3;
  std::string text;
  for (std::size_t i = 0; i < std::min(rows.size(), kRowsShown); ++i) {
    if (i > 0) text += ", ";
    if (i == 0 || rows[i].input != rows[i - 1].input)
      text += escape_terminal(database.inputs()[rows[i].input].source) + ":";
    text += std::to_string(rows[i].row);
  }
  if (rows.size() > kRowsShown) text += fmt::format(" and {}", counted(rows.size() - kRowsShown, "more row"));
  return text;
}

void write_deletions(std::ostream& out, const Solver& solver, const RelationDeletions& deletions, bool priced,
                     const TextStyle& style) {
  constexpr std::size_t kWidestAligned = 60;
  const Database& database = solver.database();
  const Relation& relation = solver.query().relations[deletions.relation];
  const Table& table = database.table(deletions.relation);
  const std::size_t total = deletions.tuples.size();
  const std::vector<Row> shown(deletions.tuples.begin(),
                               deletions.tuples.begin() + std::min(total, style.shown));
  const TupleRows rows = database.rows_of(deletions.relation, shown);

  std::vector<std::string> tuples;
  std::size_t width = 0;
  for (const Row tuple : shown) {
    std::vector<std::string> values;
    values.reserve(table.columns.size());
    for (const auto& column : table.columns) values.push_back(database.text(column[tuple]));
    width = std::max(width, std::min(kWidestAligned,
                                     display_width(tuples.emplace_back(tuple_text(relation.name, values)))));
  }

  out << fmt::format("\nDelete from {} ({} of {}):\n", style.palette.bold(escape_terminal(relation.name)),
                     group_digits(std::to_string(total)), counted(table.size, "tuple"));
  for (std::size_t i = 0; i < shown.size(); ++i) {
    out << "  " << pad_right(tuples[i], width) << "  " << style.palette.dim(rows_text(database, rows.of(i)));
    if (priced) out << "  costs " << group_digits(cost_text(table.cost(shown[i]), database.cost_decimals()));
    out << '\n';
  }
  if (shown.size() < total) {
    out << style.palette.dim(fmt::format("  and {} more; --show all lists them",
                                         group_digits(std::to_string(total - shown.size()))))
        << '\n';
  }
}

}  // namespace

std::string paragraph(std::string_view prose, const TextStyle& style) {
  // Wrapping may cut a word longer than the line, and a count can be one.
  const std::string text = escape_terminal(prose);
  std::size_t width = style.width;
  for (const std::string& word : split_words(text)) width = std::max(width, display_width(word));
  return joined(wrap_words(text, width), "\n");
}

std::string explain_text(const Query& query, const Classification& classification, const TextStyle& style) {
  return fmt::format(
      "{}\n{}\n\n{}",
      style.palette.bold(escape_terminal(verdict_headline(query.name, classification.verdict)) + "."),
      paragraph(classification.reason, style), tree_text(query, classification.tree, true, style.palette));
}

std::string outcome_text(const SolveResult& result, const TextStyle& style) {
  std::string outcome = style.palette.bold(paragraph(outcome_sentence(result), style)) + '\n';
  if (result.solver->answers() == 0) return outcome;
  const std::string quality = paragraph(quality_sentence(result), style);
  return outcome + (is_optimal(result) ? style.palette.green(quality) : style.palette.yellow(quality)) + '\n';
}

std::string inputs_text(const Loaded& loaded, const TextStyle& style) {
  const Solver& solver = *loaded.solver;
  const std::vector<Relation>& relations = solver.query().relations;
  std::size_t width = 0;
  for (const Relation& relation : relations)
    width = std::max(width, display_width(escape_terminal(relation.name)));

  std::string text = "Read:\n";
  for (RelationId id = 0; id < relations.size(); ++id) {
    std::string label = escape_terminal(relations[id].name);
    const auto add_line = [&](const std::string& line) {
      text += fmt::format("  {}  {}\n", pad_right(std::exchange(label, ""), width),
                          style.palette.dim(escape_terminal(line)));
    };
    for (const InputSummary& input : solver.database().inputs()) {
      if (input.relation == relations[id].name) add_line(input.source + ": " + input_phrase(input));
    }
    if (const Row unjoined = solver.unjoined_tuples()[id]; unjoined > 0) {
      add_line(
          fmt::format("{} {} with nothing", counted(unjoined, "tuple"), unjoined == 1 ? "joins" : "join"));
    }
  }
  return text;
}

void write_solve_text(std::ostream& out, const SolveResult& result, const TextStyle& style) {
  const Solver& solver = *result.solver;
  out << outcome_text(result, style);
  const bool priced = is_priced(solver);
  for (const RelationDeletions& deletions : result.solution.deletions)
    write_deletions(out, solver, deletions, priced, style);
  out << '\n' << inputs_text(result, style);
  out << fmt::format("Verdict: {}. Method: {}.\n", verdict_name(solver.classification().verdict),
                     result.solution.method);
}

}  // namespace delprop
