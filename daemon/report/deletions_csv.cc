#include "daemon/report/deletions_csv.h"

#include <algorithm>
#include <cassert>
#include <ostream>
#include <string_view>

#include "daemon/report/numbers.h"

namespace delprop {
namespace {

/// The most row numbers listed in one cell, since a spreadsheet's cell holds only 32,767 characters.
constexpr std::size_t kMostRowsListed = 2'000;

bool is_negative_number(std::string_view text) {
  return text.size() > 1 && text[0] == '-' &&
         text.find_first_not_of("0123456789.", 1) == std::string_view::npos;
}

bool could_start_formula(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(' '), text.size()));
  const auto starts = [&](std::string_view sign) { return text.starts_with(sign); };
  return std::ranges::any_of(std::initializer_list<std::string_view>{"=", "+", "-", "@", "\t", "\r", "\n",
                                                                     "＝", "＋", "－", "＠"},
                             starts) &&
         !is_negative_number(text);
}

/// Appends a cell, in quotes if need be, and after an apostrophe if it could start a formula. Semicolons and
/// tabs cause quoting too, since a spreadsheet may be set to split on them.
void append_cell(std::string& out, std::string_view text) {
  const bool is_risky = could_start_formula(text);
  if (!is_risky && text.find_first_of(",;\"\t\r\n") == std::string_view::npos && !text.starts_with(' ') &&
      !text.ends_with(' ')) {
    out += text;
    return;
  }
  out += is_risky ? "\"'" : "\"";
  for (const char byte : text) out.append(byte == '"' ? 2 : 1, byte);
  out += '"';
}

void append_next_cell(std::string& out, std::string_view text) {
  out += ',';
  append_cell(out, text);
}

/// Appends the cells "source" and "rows". A row from another source than the first row's is prefixed with it.
void append_places(std::string& out, const std::vector<InputSummary>& inputs,
                   std::span<const SourceRow> rows) {
  assert(!rows.empty());
  std::string lines;
  for (const SourceRow& row : rows.first(std::min(rows.size(), kMostRowsListed))) {
    if (!lines.empty()) lines += ' ';
    if (row.input != rows[0].input) lines += inputs[row.input].source + ':';
    lines += std::to_string(row.row);
  }
  if (rows.size() > kMostRowsListed) lines += " ...";
  append_next_cell(out, inputs[rows[0].input].source);
  append_next_cell(out, lines);
}

}  // namespace

void write_deletions_csv(std::ostream& out, const SolveResult& result) {
  std::size_t width = 0;
  for (const RelationSummary& relation : result.relations) width = std::max(width, relation.columns.size());
  std::string line = "relation,source,rows,cost";
  for (std::size_t column = 1; column <= width; ++column) line += ",value" + std::to_string(column);
  // The plain form, for distinct answers with no other columns, has no "share", since programs that read it
  // may expect the values to end the line.
  const bool has_shares = result.measure != Measure::Answers ||
                          std::ranges::any_of(result.deletions, [](const DeletionList& list) {
                            return bool(list.other_columns);
                          });
  if (has_shares) line += ",share";
  std::vector<std::string> others;
  for (const DeletionList& list : result.deletions) {
    if (!list.other_columns) continue;
    for (const std::string& name : list.other_columns->columns) {
      if (std::ranges::count(others, name) == 0) {
        others.push_back(name);
        append_next_cell(line, name);
      }
    }
  }
  out << line << '\n';
  for (const DeletionList& list : result.deletions) {
    list.for_each(
        [&](const Deletion& deletion) {
          line.clear();
          append_cell(line, result.relations[list.relation].name);
          append_places(line, result.inputs, deletion.rows);
          line += ',';
          line += cost_text(deletion.cost, result.cost_decimals);
          for (const std::string& value : deletion.values) append_next_cell(line, value);
          line.append(width - deletion.values.size() + (has_shares ? 1 : 0), ',');
          if (has_shares && deletion.share) line += amount_text(*deletion.share, result.decimals);
          for (const std::string& name : others) {
            const auto& [columns, cells] = deletion.others;
            const auto found = std::ranges::find(columns, name);
            append_next_cell(line, found == columns.end() ? "" : cells[found - columns.begin()].value_or(""));
          }
          line += '\n';
          out << line;
        },
        DeletionList::Order::LargestShareFirst);
  }
}

}  // namespace delprop
