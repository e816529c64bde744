#include "daemon/report/message_text.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "base/address.h"
#include "base/escape.h"
#include "daemon/report/layout.h"

namespace delprop {
namespace {

constexpr std::size_t kLongestExcerpt = 160;  // In bytes.
constexpr std::size_t kMostRelated = 8;

/// A marked part of a line. `begin` and `end` are byte offsets from the start of the line.
struct Underline {
  std::size_t begin = 0;
  std::size_t end = 0;
  bool primary = false;
  std::string_view label;
};

std::string shown(std::string_view source) {
  std::string text(source);
  std::ranges::replace(text, '\t', ' ');
  return escape_terminal(text);
}

std::size_t character_start(std::string_view line, std::size_t at) {
  at = std::min(at, line.size());
  while (at > 0 && at < line.size() && (line[at] & 0xC0) == 0x80) --at;
  return at;
}

/// The line with stars over each address that holds a password. It keeps its length, so that the carets stay
/// in place.
std::string masked(std::string_view source) {
  std::string line(source);
  for (std::size_t at = line.find("://"); at != std::string::npos; at = line.find("://", at + 1)) {
    const std::size_t begin = line.find_last_of(" \t\"'=", at) + 1;
    std::size_t end = begin > 0 && line[begin - 1] == '"' ? line.find('"', at) : std::string::npos;
    while (end != std::string::npos && line[end - 1] == '\\') end = line.find('"', end + 1);
    const std::string address = line.substr(begin, end - begin);
    if (without_password(address) != address)
      std::fill(line.begin() + at + 3, line.begin() + begin + address.size(), '*');
  }
  return line;
}

/// The part of a source line that is shown: all of a short line, or the part of a long one around the byte
/// `focus`.
class LineWindow {
 public:
  LineWindow(std::string_view line, std::size_t focus)
      : line_(line),
        begin_(line.size() <= kLongestExcerpt || focus < kLongestExcerpt / 2
                   ? 0
                   : character_start(line, focus - kLongestExcerpt / 4)),
        end_(character_start(line, begin_ + kLongestExcerpt)) {}

  bool shows(std::size_t at) const { return at >= begin_ && at <= end_; }
  std::string text() const { return up_to(end_) + (end_ < line_.size() ? "…" : ""); }
  /// The terminal column, from 0, at which a byte of the line is shown.
  std::size_t cell(std::size_t at) const { return display_width(up_to(std::min(at, end_))); }

 private:
  std::string up_to(std::size_t at) const {
    return (begin_ > 0 ? "…" : "") + shown(line_.substr(begin_, at - begin_));
  }

  std::string_view line_;
  std::size_t begin_;
  std::size_t end_;
};

}  // namespace

std::string MessagePrinter::text(const Message& message) const {
  const bool serious = message.severity <= Severity::Warning;
  std::string text =
      palette_.bold(message.path.empty() ? "delprop:" : escape_terminal(message.place()) + ":");
  text += fmt::format(
      " {} {}",
      colour(message.severity, fmt::format("{}:", serious ? severity_name(message.severity) : "note")),
      escape_terminal(message.text));
  if (!message.code.empty()) text += palette_.dim(fmt::format(" [{}]", message.code));
  text += '\n';
  if (!serious) return text;
  if (message.span && message.path == source_.name) text += excerpt(message);
  for (const PlacedFix& fix : message.fixes)
    text += fmt::format("      = fix: {}\n", escape_terminal(fix.title));
  return text;
}

std::string MessagePrinter::colour(Severity severity, std::string_view text) const {
  if (severity == Severity::Error) return palette_.red(text);
  return severity == Severity::Warning ? palette_.yellow(text) : palette_.cyan(text);
}

std::string MessagePrinter::excerpt(const Message& message) const {
  std::map<std::uint64_t, std::vector<Underline>> underlines;
  const auto add = [&](Span span, bool primary, std::string_view label) {
    const std::uint64_t line = lines_.locate(span.begin).line;
    const std::size_t start = lines_.line_start(line);
    underlines[line].push_back(
        {std::min(span.begin - start, lines_.line(line).size()), span.end - start, primary, label});
  };
  add(*message.span, true, "");
  for (std::size_t i = 0; i < std::min(message.related.size(), kMostRelated); ++i) {
    add(message.related[i].span, false, message.related[i].message);
  }

  const std::size_t gutter = std::max<std::size_t>(5, std::to_string(underlines.rbegin()->first).size());
  std::string text;
  for (const auto& [line, marks] : underlines) {
    const std::string source = masked(lines_.line(line));
    const LineWindow window(source, marks.front().begin);
    text += fmt::format("{} {}\n", palette_.dim(fmt::format("{:>{}} |", line, gutter)), window.text());
    for (const Underline& mark : marks) {
      if (!window.shows(mark.begin)) continue;
      const std::size_t cell = window.cell(mark.begin);
      const std::size_t length = std::max<std::size_t>(1, window.cell(std::max(mark.begin, mark.end)) - cell);
      text += fmt::format("{} {}{}\n", palette_.dim(pad_left("|", gutter + 2)), repeated(" ", cell),
                          mark.primary
                              ? colour(message.severity, repeated("^", length))
                              : palette_.cyan(repeated("-", length) + " " + escape_terminal(mark.label)));
    }
  }
  return text;
}

}  // namespace delprop
