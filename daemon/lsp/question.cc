#include "daemon/lsp/question.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

#include "daemon/worker/arguments.h"
#include "engine/options.h"

namespace delprop::lsp {
namespace {

/// The options that make up a question, in the order in which their comments are written.
constexpr std::array<std::string_view, 10> kQuestionOptions = {
    "only", "protect", "protect-row", "cost", "lose", "keep", "spare", "k", "budget", "time-limit"};

bool is_question_option(const Setting& setting) {
  return std::ranges::count(kQuestionOptions, setting.name) > 0;
}

}  // namespace

Json question_json(const QueryEntry& entry) {
  Json question = Json::object();
  for (const RequestOption& option : request_options()) {
    for (const Setting& setting : entry.settings) {
      if (!option.is_flag() || setting.name != option.text.name || !is_question_option(setting)) continue;
      Json& field = question[field_name(setting.name)];
      if (option.text.repeats) {
        field.push_back(setting.value);
      } else {
        field = setting.name == "time-limit" ? Json(parse_number<double>(setting.value).value_or(0))
                                             : Json(setting.value);
      }
    }
  }
  return question;
}

std::vector<TextEdit> write_question(const Document& document, const QueryEntry& entry,
                                     const Json& argument) {
  const Request request = worker::request_of(argument);
  const std::string_view text = document.text();
  const LineIndex& lines = document.lines();
  const bool is_sql = document.language() == Language::Sql;
  std::vector<TextEdit> edits;
  for (const Setting& setting : entry.settings) {
    if (!is_question_option(setting)) continue;
    const std::uint32_t number = lines.position(setting.name_span.begin).line;
    Span line = lines.line_span(number);
    const std::string_view whole = text.substr(line.begin, line.end - line.begin);
    if (whole.find("/*") < whole.find("delprop") || whole.ends_with("*/")) {
      // Only the setting is removed from a block comment, whose delimiters must stay.
      line = {line.begin + static_cast<std::uint32_t>(whole.find("delprop")),
              line.begin + static_cast<std::uint32_t>(std::min(whole.rfind("*/"), whole.size()))};
    } else {
      line.end = lines.line_span(number + 1).begin;
    }
    if (edits.empty() || edits.back().span != line) edits.push_back({line, ""});
  }

  const std::uint32_t start = entry.rules.front().begin;
  const std::uint32_t line_start = lines.line_span(lines.position(start).line).begin;
  const bool starts_line = text.find_first_not_of(" \t", line_start) == start;
  const char* line_end = text.find("\r\n") != std::string_view::npos ? "\r\n" : "\n";
  std::string comments;
  for (const std::string_view name : kQuestionOptions) {
    const auto given = request.given.find(std::string(name));
    if (given == request.given.end()) continue;
    for (const std::string& value : given->second) {
      if (value.find_first_of("\r\n") != std::string::npos) worker::refuse_field(name, value, "one line");
      if (name != "lose" || value != "all") {
        comments += fmt::format("{} delprop: {} {}{}", is_sql ? "--" : "//", name, value, line_end);
      }
    }
  }
  const std::uint32_t place = starts_line ? line_start : start;
  if (!comments.empty()) edits.push_back({{place, place}, (starts_line ? "" : line_end) + comments});
  return edits;
}

}  // namespace delprop::lsp
