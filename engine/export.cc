// The members of Session that go back to the sources with a solution: scripts, copies and whole rows.
#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "base/unicode.h"
#include "engine/session.h"

namespace delprop {
namespace {

std::vector<RelationDeletions> tuples_of(const SolveResult& result) {
  return {result.deletions.begin(), result.deletions.end()};
}

}  // namespace

void Session::prepare_export(SolveResult& result, bool with_script, const Control& control) const {
  placing_faults([&] {
    if (!with_script) {
      add_export_warnings(result, check_deletions(*database_, tuples_of(result), control));
      return;
    }
    SqlScript script = deletion_script(*database_, tuples_of(result), control);
    result.script = std::move(script.text);
    add_export_warnings(result, script.notices);
  });
}

std::vector<RemainingFile> Session::write_remaining(SolveResult& result, const std::string& folder,
                                                    const Control& control) const {
  Remaining remaining = placing_faults([&] {
    return delprop::write_remaining(*database_, tuples_of(result), folder, control, linked_files(request_));
  });
  add_export_warnings(result, remaining.notices);
  return std::move(remaining.files);
}

Session::WholeRow Session::whole_row(const SolveResult& result, std::size_t index,
                                     const Control& control) const {
  return placing_faults([&] {
    for (const DeletionList& list : result.deletions) {
      if (index < list.tuples.size()) {
        const std::vector<Row> tuple{list.tuples[index]};
        NamedCells cells = database_->whole_rows(list.relation, tuple, control);
        if (cells.columns.empty())
          throw Fault("only a relation with one file or table has whole rows to show");
        return WholeRow{result.inputs[database_->rows_of(list.relation, tuple).of(0)[0].input].source,
                        std::move(cells)};
      }
      index -= list.tuples.size();
    }
    throw Fault("the result has no deletion with that index");
  });
}

void Session::add_columns(SolveResult& result) const {
  std::set<std::string> wanted;
  for (const std::string& name : request_.columns) wanted.insert(fold_case(name));
  std::set<std::string> found{"all"};
  for (DeletionList& list : result.deletions) {
    NamedCells whole = database_->whole_rows(list.relation, list.tuples, {});
    NamedCells taken{.rows = decltype(whole.rows)(whole.rows.size())};
    for (std::size_t column = 0; column < whole.columns.size(); ++column) {
      const std::string name = whole.columns[column].empty() ? std::to_string(column) : whole.columns[column];
      if (!wanted.contains("all") && !wanted.contains(fold_case(name))) continue;
      found.insert(fold_case(name));
      taken.columns.push_back(name);
      for (std::size_t i = 0; i < whole.rows.size(); ++i)
        taken.rows[i].push_back(column < whole.rows[i].size() ? std::move(whole.rows[i][column])
                                                              : std::nullopt);
    }
    if (!taken.columns.empty()) list.other_columns = std::make_shared<const NamedCells>(std::move(taken));
  }
  // The search may have been long, so its result is not thrown away for a misspelt name.
  for (const std::string& name : request_.columns) {
    if (result.deletions.empty() || found.contains(fold_case(name))) continue;
    add_export_warnings(
        result,
        {{Severity::Warning, "missing-column",
          fmt::format("no deleted row has a column {}; `--columns all` shows those there are", name)}});
  }
}

void Session::add_export_warnings(SolveResult& result, const std::vector<Notice>& notices) const {
  for (const Notice& notice : notices) {
    if (std::ranges::count(result.export_warnings, notice.message, &Message::text) == 0)
      result.export_warnings.push_back(placed(notice));
  }
}

}  // namespace delprop
