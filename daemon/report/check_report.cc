#include "daemon/report/check_report.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <ostream>

#include "base/escape.h"
#include "base/phrases.h"
#include "daemon/report/json_parts.h"

namespace delprop {
namespace {

/// Percent-encodes the `special` characters for a GitHub workflow command, in which "%" starts an escape, and
/// ":" and "," end a property.
std::string escape_github(std::string_view text, std::string_view special) {
  std::string out;
  for (const char byte : escape_terminal(text)) {
    if (special.find(byte) == std::string_view::npos) {
      out += byte;
    } else {
      out += fmt::format("%{:02X}", static_cast<int>(byte));
    }
  }
  return out;
}

}  // namespace

std::string check_summary(const std::vector<CheckedFile>& files) {
  std::map<Verdict, std::size_t> verdicts;
  std::size_t queries = 0;
  std::size_t errors = 0;
  for (const CheckedFile& file : files) {
    queries += file.queries.size();
    for (const CheckedQuery& query : file.queries) verdicts[query.verdict()] += query.faulty ? 0 : 1;
    errors += std::ranges::count(file.findings, Severity::Error, &Finding::severity);
  }
  std::vector<std::string> parts;
  for (const auto& [verdict, count] : verdicts) {
    if (count > 0) parts.push_back(fmt::format("{} {}", count, verdict_name(verdict)));
  }
  return fmt::format("{} {} in {}{}{}.", queries, queries == 1 ? "query" : "queries",
                     counted(files.size(), "file"), parts.empty() ? "" : ": " + joined(parts, ", "),
                     errors == 0 ? "" : "; " + counted(errors, "error"));
}

void write_check_json(std::ostream& out, const std::vector<CheckedFile>& files) {
  JsonWriter json(out);
  begin_result(json);
  json.key("files").begin_array();
  for (const CheckedFile& file : files) {
    json.new_line().begin_object().key("path").string(file.source.name).key("queries").begin_array();
    for (const CheckedQuery& query : file.queries) {
      json.new_line().begin_object().key("name").string(query.name).key("line").number(query.line);
      json.key("verdict")
          .string(verdict_name(query.verdict()))
          .key("allows_np_hard")
          .boolean(query.allows_np_hard);
      json.new_line().key("reason").string(query.classification.reason).new_line().key("tree");
      if (query.query) {
        write_tree(json, *query.query, query.classification.tree);
      } else {
        json.literal("null");
      }
      json.end_object();
    }
    json.end_array().new_line().key("diagnostics").begin_array();
    for (const Finding& finding : file.findings) write_message(json, finding);
    json.end_array().end_object();
  }
  json.end_array().end_object();
}

void write_check_github(std::ostream& out, const std::vector<CheckedFile>& files) {
  for (const CheckedFile& file : files) {
    const std::string path =
        escape_github(std::filesystem::path(file.source.name).lexically_normal().string(), "%:,");
    for (const Finding& finding : file.findings) {
      // GitHub shows only ten annotations of a kind, so none is spent on a tractable or an exempt query.
      if (finding.exempt || finding.code == verdict_name(Verdict::Ptime)) continue;
      out << "::" << (finding.severity <= Severity::Warning ? severity_name(finding.severity) : "notice")
          << " file=" << path;
      if (finding.end.line > 0)
        out << fmt::format(",line={},endLine={}", finding.begin.line, finding.end.line);
      if (finding.end.line > 0 && finding.begin.line == finding.end.line) {
        out << fmt::format(",col={},endColumn={}", finding.begin.column, finding.end.column);
      }
      out << ",title=" << escape_github("delprop " + finding.code, "%:,")
          << "::" << escape_github(finding.text, "%") << '\n';
    }
  }
}

}  // namespace delprop
