#include "engine/check.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "analysis/document.h"
#include "data/load/preview.h"
#include "engine/explain.h"

namespace delprop {
namespace {

/// Marks the finding as the entry's verdict, and makes it an error if that verdict is denied and no comment
/// allows it.
void apply_denials(Finding& finding, const QueryEntry& entry, const std::vector<Verdict>& denied) {
  finding.is_verdict = true;
  finding.exempt = entry.verdict() == Verdict::NpHard && entry.allows_np_hard;
  if (finding.exempt) {
    finding.severity = Severity::Information;
  } else if (std::ranges::count(denied, entry.verdict()) > 0) {
    finding.severity = Severity::Error;
    if (entry.verdict() == Verdict::NpHard)
      finding.fixes = {{"to accept it, put `// delprop: allow np-hard` above the query"}};
  }
}

/// Adds the warnings that the first rows of each linked file give.
void check_inputs(const Document& document, const Request& request, const SourceLines& lines,
                  CheckedFile& file) {
  constexpr std::size_t kPreviewRows = 5;
  const std::string folder = data_folder_of(request);
  for (const Relation& relation : document.relations(/*only_linked=*/true)) {
    for (const Preview& preview : preview_inputs(relation, folder, kPreviewRows, request.database)) {
      for (const Notice& notice : preview.notices) {
        if (notice.severity != Severity::Warning) continue;
        const Diagnostic diagnostic{
            notice.severity, notice.code, notice.message, notice.place.span.value_or(preview.span), {},
            notice.fixes};
        if (repeats_an_error(diagnostic, document.diagnostics())) continue;
        file.findings.push_back({to_message(softened(diagnostic, document), request.file, lines)});
      }
    }
  }
}

CheckedFile check_text(const Request& request, const std::vector<Verdict>& denied) {
  Document document(request.file.text, language_of(request));
  const SourceLines lines(request.file.text);
  CheckedFile file{request.file};
  try {
    supply_schema(document, request, false, {});
  } catch (const Fault& fault) {
    file.findings.push_back({to_message(fault, request.file)});
    file.findings.back().code = "unreadable-database";
    return file;
  }

  std::map<std::uint32_t, const Diagnostic*> verdict_at;
  for (const Diagnostic& diagnostic : document.diagnostics()) {
    if (is_verdict(diagnostic)) {
      verdict_at[diagnostic.span.begin] = &diagnostic;
    } else {
      file.findings.push_back({to_message(diagnostic, request.file, lines)});
    }
  }
  for (const QueryEntry& entry : document.queries()) {
    if (!request.query.empty() && entry.name != request.query) continue;
    CheckedQuery& query = file.queries.emplace_back(CheckedQuery{entry, lines.locate(entry.head.begin).line});
    const auto verdict = verdict_at.find(entry.head.begin);
    if (verdict == verdict_at.end()) continue;
    Diagnostic diagnostic = *verdict->second;
    try {
      // The flags are given for every query, and each takes those that name something of its own.
      const Question flags = applicable_part(request.question, entry, document.queries());
      if (flags != Question()) {
        query = {posed(entry, flags, document.queries()), query.line};
        diagnostic = verdict_diagnostic(query);
      }
    } catch (const Fault& fault) {
      file.findings.push_back({to_message(
          Diagnostic{Severity::Error, "setting", fault.what(), fault.place().span.value_or(entry.head)},
          request.file, lines)});
      continue;
    }
    file.findings.push_back({to_message(diagnostic, request.file, lines)});
    apply_denials(file.findings.back(), query, denied);
  }
  check_inputs(document, request, lines, file);
  std::ranges::stable_sort(file.findings, {}, [](const Finding& finding) { return finding.span->begin; });
  return file;
}

CheckedFile check_file(const std::string& path, Request request, const std::vector<Verdict>& denied) {
  try {
    request.file = read_query_file(path);
  } catch (const Fault& fault) {
    CheckedFile file{.source = {.name = path}, .findings = {{to_message(fault, {})}}};
    file.findings.front().code = "unreadable-file";
    return file;
  }
  return check_text(request, denied);
}

/// Throws Fault if the request names a query or an item that applies to no query. A misspelt name would
/// otherwise check nothing, and pass.
void require_names_used(const Request& request, const std::vector<CheckedFile>& files) {
  const auto any_query = [&](const auto& holds) {
    return std::ranges::any_of(
        files, [&](const CheckedFile& file) { return std::ranges::any_of(file.queries, holds); });
  };
  if (!request.query.empty() && !any_query([](const CheckedQuery&) { return true; })) {
    throw Fault(fmt::format("no query is named {}", request.query));
  }
  for (const auto list :
       {&Question::only, &Question::protect, &Question::cost, &Question::keep, &Question::spare}) {
    for (const std::string& item : request.question.*list) {
      if (!any_query(
              [&](const CheckedQuery& entry) { return std::ranges::count(entry.question.*list, item) > 0; }))
        throw Fault(fmt::format("a flag names {}, which no query reads or can be asked about", item));
    }
  }
}

}  // namespace

Diagnostic softened(Diagnostic on_data, const Document& document) {
  if (on_data.code == "missing-file" && document.is_for_souffle()) on_data.severity = Severity::Hint;
  return on_data;
}

bool repeats_an_error(const Diagnostic& on_data, const std::vector<Diagnostic>& own) {
  return on_data.code == "bad-option" && std::ranges::any_of(own, [&](const Diagnostic& other) {
           return other.severity <= Severity::Warning && on_data.span.begin <= other.span.begin &&
                  other.span.end <= on_data.span.end;
         });
}

std::vector<CheckedFile> check(const Request& request, const std::vector<std::string>& paths,
                               const std::vector<Verdict>& denied) {
  std::vector<CheckedFile> files;
  files.reserve(paths.size());
  for (const std::string& path : paths) files.push_back(check_file(path, request, denied));
  if (errors_of(files).empty()) require_names_used(request, files);
  return files;
}

std::vector<Message> errors_of(const std::vector<CheckedFile>& files) {
  std::vector<Message> errors;
  for (const CheckedFile& file : files) {
    for (const Finding& finding : file.findings) {
      if (finding.severity == Severity::Error) errors.push_back(finding);
    }
  }
  return errors;
}

}  // namespace delprop
