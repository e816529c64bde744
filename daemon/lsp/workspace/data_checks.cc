#include "daemon/lsp/workspace/data_checks.h"

#include <utility>

#include "analysis/editor/cursor.h"
#include "data/load/preview.h"

namespace delprop::lsp {
namespace {

std::string check_key(const Relation& relation, const Input& input, const std::string& data_folder) {
  std::string key = data_folder + '\0' + relation.name + (relation.declared ? '+' : '-');
  for (const Column& column : relation.columns) key += column.name + ':' + static_cast<char>(column.type);
  for (const InputOption& option : input.options) key += '\0' + option.key + '=' + option.value;
  return key;
}

}  // namespace

DataChecks::Check DataChecks::run_check(const Relation& relation, const Input& input,
                                        const std::string& data_folder) {
  Relation single = relation;
  single.inputs = {input};
  const Preview preview = preview_inputs(single, data_folder).front();
  Check check{.file = preview.exists ? preview.file.native() : ""};
  for (const auto& path : preview.watched) {
    check.watched.emplace_back(path, stamp_of(path));
    if (check.watched.back().second.is_recent()) check.settled = false;
  }
  for (const Notice& notice : preview.notices) {
    Finding finding{{.severity = notice.severity, .code = notice.code, .message = notice.message}};
    for (std::size_t i = 0; i < input.options.size(); ++i) {
      if (editor::encloses(input.options[i].span, notice.place.span.value_or(input.span))) finding.option = i;
    }
    check.findings.push_back(std::move(finding));
  }
  return check;
}

DataReport DataChecks::run(const Document& document, const std::string& data_folder) {
  auto earlier = std::exchange(checks_, {});
  DataReport report;
  for (const Relation& relation : document.relations(/*only_linked=*/true)) {
    for (const Input& input : relation.inputs) {
      const std::string key = check_key(relation, input, data_folder);
      checks_.insert(earlier.extract(key));
      const auto [entry, is_new] = checks_.try_emplace(key);
      if (is_new) entry->second = run_check(relation, input, data_folder);
      for (const auto& [diagnostic, option] : entry->second.findings) {
        report.diagnostics.push_back(diagnostic);
        report.diagnostics.back().span = option ? input.options[*option].span : input.span;
      }
      if (!entry->second.file.empty()) report.files.push_back({&relation, &input, entry->second.file});
    }
  }
  return report;
}

bool DataChecks::forget_changed_files() {
  const auto is_stale = [](const auto& entry) {
    return !entry.second.settled || any_changed(entry.second.watched);
  };
  return std::erase_if(checks_, is_stale) > 0;
}

}  // namespace delprop::lsp
