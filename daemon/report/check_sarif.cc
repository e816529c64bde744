// SARIF 2.1.0, the format that code scanners exchange.
#include <fmt/core.h>

#include <cctype>
#include <filesystem>
#include <set>

#include "daemon/report/check_report.h"
#include "daemon/report/json_writer.h"

namespace delprop {
namespace {

std::string uri_of(const std::string& path) {
  std::string uri = path.starts_with('/') ? "file://" : "";
  for (const unsigned char byte : std::filesystem::path(path).lexically_normal().string()) {
    const bool plain = std::isalnum(byte) != 0 ||
                       std::string_view("/-._~").find(static_cast<char>(byte)) != std::string_view::npos;
    uri += plain ? std::string(1, static_cast<char>(byte)) : fmt::format("%{:02X}", byte);
  }
  return uri;
}

/// Writes a SARIF message under `key`. Brackets and braces are escaped, since they make links and
/// placeholders there.
void write_text(JsonWriter& json, std::string_view key, std::string_view text) {
  std::string escaped;
  for (const char byte : text) {
    if (byte == '[' || byte == ']') escaped += '\\';
    if (byte == '{' || byte == '}') escaped += byte;
    escaped += byte;
  }
  json.key(key).begin_object().key("text").string(escaped).end_object();
}

void write_place(JsonWriter& json, const std::string& uri, SourcePoint begin, SourcePoint end) {
  json.key("physicalLocation")
      .begin_object()
      .key("artifactLocation")
      .begin_object()
      .key("uri")
      .string(uri)
      .end_object();
  if (end.line > 0) {
    json.key("region")
        .begin_object()
        .key("startLine")
        .number(begin.line)
        .key("startColumn")
        .number(begin.column);
    json.key("endLine").number(end.line).key("endColumn").number(end.column).end_object();
  }
  json.end_object();
}

bool is_reported(const Finding& finding) {
  return finding.code != verdict_name(Verdict::Ptime);
}

void write_result(JsonWriter& json, const Finding& finding, const std::string& uri,
                  const SourceLines& lines) {
  json.new_line().begin_object().key("ruleId").string(finding.code);
  json.key("level").string(finding.severity <= Severity::Warning ? severity_name(finding.severity) : "note");
  write_text(json, "message", finding.text);
  write_place(json.new_line().key("locations").begin_array().begin_object(), uri, finding.begin, finding.end);
  json.end_object().end_array().key("relatedLocations").begin_array();
  for (std::size_t id = 0; id < finding.related.size(); ++id) {
    const RelatedPlace& related = finding.related[id];
    write_text(json.new_line().begin_object().key("id").number(id), "message", related.message);
    write_place(json, uri, lines.locate(related.span.begin), lines.locate(related.span.end));
    json.end_object();
  }
  json.end_array()
      .key("suppressions")
      .literal(finding.exempt ? R"([{"kind": "inSource"}])" : "[]")
      .end_object();
}

std::string rule_description(const std::string& code) {
  if (code == verdict_name(Verdict::NpHard)) return "Finding the fewest deletions for this query is NP-hard";
  if (code == verdict_name(Verdict::Unknown)) return "No dichotomy tells whether this query is tractable";
  if (code == verdict_name(Verdict::Unsupported)) return "The solver cannot take this query";
  return "A problem in a query file: " + code;
}

void write_tool(JsonWriter& json, const std::vector<CheckedFile>& files, std::string_view version) {
  std::set<std::string> codes;
  for (const CheckedFile& file : files) {
    for (const Finding& finding : file.findings) {
      if (is_reported(finding)) codes.insert(finding.code);
    }
  }
  json.key("tool").begin_object().key("driver").begin_object().key("name").string("delprop");
  json.key("version").string(version).key("rules").begin_array();
  for (const std::string& code : codes) {
    write_text(json.new_line().begin_object().key("id").string(code), "shortDescription",
               rule_description(code));
    json.end_object();
  }
  json.end_array().end_object().end_object();
}

}  // namespace

void write_check_sarif(std::ostream& out, const std::vector<CheckedFile>& files, std::string_view version) {
  JsonWriter json(out);
  json.begin_object()
      .key("$schema")
      .string("https://json.schemastore.org/sarif-2.1.0.json")
      .key("version")
      .string("2.1.0");
  write_tool(json.new_line().key("runs").begin_array().begin_object(), files, version);
  json.new_line().key("columnKind").string("unicodeCodePoints").key("results").begin_array();
  for (const CheckedFile& file : files) {
    const SourceLines lines(file.source.text);
    const std::string uri = uri_of(file.source.name);
    for (const Finding& finding : file.findings) {
      if (is_reported(finding)) write_result(json, finding, uri, lines);
    }
  }
  json.end_array().end_object().end_array().end_object();
}

}  // namespace delprop
