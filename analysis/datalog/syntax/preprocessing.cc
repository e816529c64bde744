#include "analysis/datalog/syntax/preprocessing.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <limits>
#include <utility>

namespace delprop {
namespace {

constexpr auto kDirectiveWords = std::to_array<std::string_view>(
    {"include", "define", "if", "ifdef", "ifndef", "undef", "pragma", "elif", "else", "endif"});

std::string_view without_blanks(std::string_view text) {
  return text.substr(std::min(text.size(), text.find_first_not_of(" \t")));
}

std::string_view first_word(std::string_view text) {
  return text.substr(0, text.find_first_of(" \t(\"</!\\"));
}

/// Whether `# word rest`, with a space after `#`, is a directive and not prose like `# if this fails`.
bool reads_as_directive(std::string_view word, std::string_view rest) {
  const std::string_view name = first_word(rest);
  if (word == "include") return rest.starts_with('"') || rest.starts_with('<');
  if (word == "else" || word == "endif") return rest.empty() || rest.starts_with('/');
  if (word == "ifdef" || word == "ifndef" || word == "undef" || word == "elif") return true;
  const auto is_lower = [](char byte) { return byte >= 'a' && byte <= 'z'; };
  return name == "defined" || name == "once" ||
         (!rest.empty() && std::ranges::none_of(name, is_lower) && name != "I");
}

Diagnostic hint_on_preprocessing(std::string message, Span span) {
  return {.severity = Severity::Hint, .code = "preprocessor", .message = std::move(message), .span = span};
}

}  // namespace

std::optional<Diagnostic> Preprocessing::read_line(std::string_view line, Span span) {
  const std::string_view text = without_blanks(line.substr(1));
  const std::string_view word = first_word(text);
  const std::string_view rest = without_blanks(text.substr(word.size()));
  if (std::ranges::count(kDirectiveWords, word) == 0) return std::nullopt;
  const bool space_after_hash = text.size() + 1 < line.size();
  if (space_after_hash && !reads_as_directive(word, rest)) return std::nullopt;
  used_ = true;
  if (word == "define") define(first_word(rest), span);
  if (!conditionals_.empty()) conditionals_.back().guard.clear();
  if (word == "include") includes_.push_back(span);
  if (word.starts_with("if") && depth_++ == 0) {
    conditionals_.push_back({span, std::numeric_limits<std::uint32_t>::max(),
                             std::string(word == "ifndef" ? first_word(rest) : "")});
  }
  if (word == "endif" && depth_ > 0) {
    if (--depth_ == 0) conditionals_.back().end = span.end;
  }
  if (word == "elif" || word == "else" || word == "endif") return std::nullopt;
  return hint_on_preprocessing(
      fmt::format(
          "The C preprocessor is not run, so `#{}` is read as a comment. Run `cpp -P` on the file first.",
          word),
      span);
}

void Preprocessing::define(std::string_view name, Span span) {
  macros_.emplace(name, span);
  // An include guard (`#ifndef X`, then `#define X`) always passes in a file that is read by itself, so it
  // does not count as a conditional.
  if (depth_ != 1 || name.empty() || conditionals_.back().guard != name) return;
  conditionals_.pop_back();
  depth_ = 0;
}

Diagnostic Preprocessing::read_include(Span span) {
  used_ = true;
  includes_.push_back(span);
  return hint_on_preprocessing("Other files are not included, so this has no effect. Copy in what it holds.",
                               span);
}

const Span* Preprocessing::find_macro(std::string_view name) const {
  const auto found = macros_.find(name);
  return found == macros_.end() ? nullptr : &found->second;
}

std::optional<Span> Preprocessing::condition_on(Span span) const {
  const auto found = std::ranges::upper_bound(conditionals_, span.begin, {}, &Conditional::end);
  if (found == conditionals_.end() || found->opening.begin >= span.end) return std::nullopt;
  return found->opening;
}

}  // namespace delprop
