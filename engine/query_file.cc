#include "engine/query_file.h"

#include <algorithm>
#include <filesystem>
#include <utility>

#include "data/text/text_file.h"

namespace delprop {
namespace {

Message placed_in_query(Message message, Span span, const QueryFile& source, const SourceLines& lines) {
  message.path = source.name;
  message.begin = lines.locate(span.begin);
  message.end = lines.locate(span.end);
  message.span = span;
  return message;
}

std::vector<PlacedFix> placed_fixes(const std::vector<Fix>& fixes, const SourceLines& lines) {
  std::vector<PlacedFix> placed;
  for (const Fix& fix : fixes) {
    placed.push_back({fix.title});
    for (const auto& [span, text] : fix.edits)
      placed.back().edits.push_back({lines.locate(span.begin), lines.locate(span.end), text});
  }
  return placed;
}

std::string one_line_each(const std::vector<Message>& messages) {
  std::string text;
  for (const Message& message : messages) text += (text.empty() ? "" : "\n") + message.placed_text();
  return text;
}

}  // namespace

SourcePoint SourceLines::locate(std::uint32_t offset) const {
  const LineColumn position = index_.position(offset);
  const std::string_view before = line(position.line + 1).substr(0, position.column);
  const auto characters = std::ranges::count_if(before, [](char byte) { return (byte & 0xC0) != 0x80; });
  return {position.line + 1, static_cast<std::uint64_t>(characters) + 1};
}

std::string_view SourceLines::line(std::uint64_t number) const {
  const Span span = index_.line_span(number - 1);
  return text_.substr(span.begin, span.end - span.begin);
}

std::string Message::place() const {
  std::string place = path;
  if (begin.line > 0) place += ":" + std::to_string(begin.line);
  if (begin.column > 0) place += ":" + std::to_string(begin.column);
  return place;
}

std::string Message::placed_text() const {
  return path.empty() ? text : place() + ": " + text;
}

Message to_message(const Diagnostic& diagnostic, const QueryFile& source, const SourceLines& lines) {
  Message message{.severity = diagnostic.severity,
                  .code = diagnostic.code,
                  .text = diagnostic.message,
                  .related = diagnostic.related,
                  .fixes = placed_fixes(diagnostic.fixes, lines)};
  return placed_in_query(std::move(message), diagnostic.span, source, lines);
}

Message to_message(const Notice& notice, const QueryFile& source, const SourceLines& lines) {
  const Place& place = notice.place;
  Message message{.severity = notice.severity,
                  .code = notice.code,
                  .text = notice.message,
                  .path = place.path,
                  .begin = {.line = place.line},
                  .span = place.span,
                  .fixes = placed_fixes(notice.fixes, lines)};
  if (!place.path.empty() || !place.span) return message;
  return placed_in_query(std::move(message), *place.span, source, lines);
}

std::vector<Message> to_messages(const std::vector<Notice>& notices, const QueryFile& source) {
  const SourceLines lines(source.text);
  std::vector<Message> messages;
  messages.reserve(notices.size());
  for (const Notice& notice : notices) messages.push_back(to_message(notice, source, lines));
  return messages;
}

Message to_message(const Fault& fault, const QueryFile& source) {
  const Notice notice{.severity = Severity::Error, .message = fault.what(), .place = fault.place()};
  return to_message(notice, source, SourceLines(source.text));
}

QueryFile read_query_file(const std::string& path) {
  if (path == "-") return {read_standard_input(kStandardInputName).text, kStandardInputName, ""};
  return {read_text_file(path).text, path, std::filesystem::absolute(path)};
}

std::string_view severity_name(Severity severity) {
  switch (severity) {
    case Severity::Error:
      return "error";
    case Severity::Warning:
      return "warning";
    case Severity::Information:
      return "information";
    case Severity::Hint:
      break;
  }
  return "hint";
}

JobError::JobError(std::vector<Message> messages)
    : std::runtime_error(one_line_each(messages)), messages_(std::move(messages)) {}

}  // namespace delprop
