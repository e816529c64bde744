#include <algorithm>

#include "engine/session.h"

namespace delprop {
namespace {

std::vector<RelationDeletions> tuples_of(const SolveResult& result) {
  return {result.deletions.begin(), result.deletions.end()};
}

}  // namespace

void Session::prepare_export(SolveResult& result, bool with_script, const Control& control) const {
  if (!with_script) return;
  placing_faults([&] {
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

void Session::add_export_warnings(SolveResult& result, const std::vector<Notice>& notices) const {
  for (const Notice& notice : notices) {
    if (std::ranges::count(result.export_warnings, notice.message, &Message::text) == 0)
      result.export_warnings.push_back(placed(notice));
  }
}

}  // namespace delprop
