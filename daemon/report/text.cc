#include "daemon/report/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <ostream>
#include <utility>

#include "base/escape.h"
#include "base/phrases.h"
#include "daemon/report/layout.h"
#include "daemon/report/numbers.h"
#include "daemon/report/share.h"
#include "daemon/report/summary.h"
#include "daemon/report/tree_text.h"
#include "daemon/report/tuple_text.h"
#include "engine/result.h"

namespace delprop {
namespace {

/// Where a tuple's first few rows are, as in "routes.csv:12, 40".
std::string rows_text(const std::vector<InputSummary>& inputs, std::span<const SourceRow> rows) {
  constexpr std::size_t kRowsShown = 3;
  std::string text;
  for (std::size_t i = 0; i < std::min(rows.size(), kRowsShown); ++i) {
    if (i > 0) text += ", ";
    if (i == 0 || rows[i].input != rows[i - 1].input)
      text += escape_terminal(inputs[rows[i].input].source) + ":";
    text += std::to_string(rows[i].row);
  }
  if (rows.size() > kRowsShown) text += fmt::format(" and {}", counted(rows.size() - kRowsShown, "more row"));
  return text;
}

/// A deleted tuple as text. Its key and the other columns asked for follow its values, unless they are among
/// them.
std::string deletion_text(const RelationSummary& relation, const Deletion& deletion) {
  std::vector<std::string> names = relation.columns;
  std::vector<std::string> values = deletion.values;
  for (const NamedRow& row : {deletion.key, deletion.others}) {
    for (std::size_t i = 0; i < row.columns.size(); ++i) {
      if (std::ranges::count(names, row.columns[i]) > 0) continue;
      names.push_back(row.columns[i]);
      values.push_back(row.cells[i].value_or("NULL"));
    }
  }
  return tuple_text(relation.name, values, names);
}

void write_deletions(std::ostream& out, const SolveResult& result, const DeletionList& list,
                     const TextStyle& style) {
  constexpr std::size_t kWidestAligned = 60;
  const RelationSummary& relation = result.relations[list.relation];
  std::vector<std::array<std::string, 3>> lines;
  std::size_t tuple_width = 0;
  std::size_t place_width = 0;
  const auto add_line = [&](const Deletion& deletion) {
    auto& [tuple, place, effect] = lines.emplace_back();
    tuple = deletion_text(relation, deletion);
    /// | | // If the database did the join, row numbers count only the rows that it sent, so they are not
    /// shown. Those of a text file are always its line numbers.
    if (!result.is_pushed_down || !result.inputs[deletion.rows.front().input].delimiter.empty())
      place = rows_text(result.inputs, deletion.rows);
    if (deletion.share) {
      effect = fmt::format("  removes {} ({})", amount_digits(*deletion.share, result.decimals),
                           percent_text(share_of(*deletion.share, result.answers)));
    }
    if (result.priced) effect += "  costs " + group_digits(cost_text(deletion.cost, result.cost_decimals));
    tuple_width = std::max(tuple_width, std::min(kWidestAligned, display_width(tuple)));
    if (!effect.empty()) place_width = std::max(place_width, std::min(kWidestAligned, display_width(place)));
  };
  list.for_each(add_line, DeletionList::Order::LargestShareFirst, style.shown);

  const std::size_t total = list.tuples.size();
  out << fmt::format(
      "\nDelete from {} ({}{}):\n", style.palette.bold(escape_terminal(relation.name)),
      result.is_pushed_down ? "" : group_digits(std::to_string(total)) + " of ",
      counted(result.is_pushed_down ? total : relation.tuples, relation.by_row ? "row" : "tuple"));
  for (const auto& [tuple, place, effect] : lines)
    out << "  " << pad_right(tuple, tuple_width) << "  " << style.palette.dim(pad_right(place, place_width))
        << effect << '\n';
  if (lines.size() < total) {
    out << style.palette.dim(fmt::format("  and {} more; --show all lists them",
                                         group_digits(std::to_string(total - lines.size()))))
        << '\n';
  }
}

}  // namespace

std::string paragraph(std::string_view prose, const TextStyle& style) {
  // Wrapping cuts a word that is longer than the line, such as a huge count, so the line is widened to fit.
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
  if (result.answers == 0) return outcome;
  if (!result.solution.side_effects.empty())
    outcome += paragraph(side_effects_sentence(result.solution.side_effects), style) + '\n';
  const std::string quality = paragraph(quality_sentence(result), style);
  outcome +=
      (result.solution.optimal() ? style.palette.green(quality) : style.palette.yellow(quality)) + '\n';
  return result.engine.empty()
             ? outcome
             : outcome + paragraph(check_sentence(result, result.solution.removed), style) + '\n';
}

std::string inputs_text(const Overview& result, const TextStyle& style) {
  std::size_t width = 0;
  for (const RelationSummary& relation : result.relations)
    width = std::max(width, display_width(escape_terminal(relation.name)));

  std::string text = "Read:\n";
  for (const RelationSummary& relation : result.relations) {
    std::string label = escape_terminal(relation.name);
    const auto add_line = [&](const std::string& line) {
      text += fmt::format("  {}  {}\n", pad_right(std::exchange(label, ""), width),
                          style.palette.dim(escape_terminal(line)));
    };
    for (const InputSummary& input : result.inputs) {
      if (input.relation == relation.name)
        add_line(input.source + ": " + (result.is_pushed_down ? "joined there" : input_phrase(input)));
    }
    if (const std::uint64_t unjoined = relation.unjoined; unjoined > 0) {
      add_line(fmt::format("{} {} with nothing", counted(unjoined, relation.by_row ? "row" : "tuple"),
                           unjoined == 1 ? "joins" : "join"));
    }
  }
  return text;
}

void write_solve_text(std::ostream& out, const SolveResult& result, const TextStyle& style) {
  out << outcome_text(result, style);
  for (const DeletionList& list : result.deletions) write_deletions(out, result, list, style);
  out << '\n' << inputs_text(result, style);
  out << fmt::format("Verdict: {}. Method: {}.\n", verdict_name(result.verdict), result.solution.method);
}

}  // namespace delprop
