#include "analysis/model/settings.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/phrases.h"
#include "base/spelling.h"

namespace delprop {
namespace {

constexpr std::string_view kBlanks = " \t";

void skip_any(std::string_view& line, std::string_view characters) {
  line.remove_prefix(std::min(line.find_first_not_of(characters), line.size()));
}

std::string_view without_blanks(std::string_view line) {
  skip_any(line, kBlanks);
  return line.substr(0, line.find_last_not_of(kBlanks) + 1);
}

/// Adds the settings on one line. The line must lie within `text`, which gives them their spans.
void read_setting_line(std::string_view text, std::string_view line, std::vector<Setting>& settings) {
  constexpr std::string_view kMark = "delprop";
  const auto span_of = [&](std::string_view part) {
    const auto begin = static_cast<std::uint32_t>(part.data() - text.data());
    return Span{begin, static_cast<std::uint32_t>(begin + part.size())};
  };
  skip_any(line, " \t/*%#-");
  if (!line.starts_with(kMark)) return;
  line.remove_prefix(kMark.size());
  skip_any(line, kBlanks);
  if (!line.starts_with(':')) return;
  line.remove_prefix(1);
  skip_any(line, " \t-");
  const std::string_view name = line.substr(0, line.find_first_of(" \t=:"));
  line.remove_prefix(name.size());
  skip_any(line, " \t=:");
  const RequestOption* info = find_setting(folded(name));
  const bool is_list = info != nullptr && info->items != RequestOption::Items::None;
  for (bool more = true; more;) {
    const std::size_t comma = is_list ? line.find(',') : std::string_view::npos;
    const std::string_view value = without_blanks(line.substr(0, comma));
    settings.push_back({folded(name), std::string(value), span_of(name), span_of(value)});
    more = comma != std::string_view::npos;
    if (more) line.remove_prefix(comma + 1);
  }
}

/// The diagnostic for a setting of an unknown name. A comment may begin with `delprop:` and be mere prose, so
/// it is an error only if the name is close to a known one, and else a warning.
Diagnostic unknown_setting(const Setting& setting) {
  std::vector<std::string_view> names;
  for (const RequestOption& option : request_options()) {
    if (option.is_comment()) names.push_back(option.text.name);
  }
  const auto meant = nearest(setting.name, names);
  const std::string what = fmt::format("A `delprop:` comment has no setting {}.", quoted_text(setting.name));
  if (!meant) {
    return {
        Severity::Warning, "setting",
        fmt::format("{} It is ignored; the settings are {}.", what, and_list({names.begin(), names.end()})),
        setting.name_span};
  }
  return {.code = "setting",
          .message = fmt::format("{} Did you mean `{}`?", what, *meant),
          .span = setting.name_span,
          .fixes = {{fmt::format("Write `{}`", *meant), {{setting.name_span, std::string(*meant)}}}}};
}

bool is_exemption(const Setting& setting) {
  return setting.name == "allow" && folded(setting.value).starts_with("np-hard");
}

}  // namespace

void read_settings(std::string_view text, Span comment, std::vector<Setting>& settings) {
  std::string_view rest = text.substr(comment.begin, comment.end - comment.begin);
  if (rest.find("delprop") == std::string_view::npos) return;
  if (rest.starts_with("/*") && rest.ends_with("*/")) rest = rest.substr(0, rest.find_last_not_of("*/") + 1);
  while (!rest.empty()) {
    const std::string_view line = rest.substr(0, rest.find_first_of("\r\n"));
    read_setting_line(text, line, settings);
    rest.remove_prefix(std::min(line.size() + 1, rest.size()));
  }
}

const Setting* last_setting(std::span<const Setting> settings, std::string_view name) {
  const auto found = std::ranges::find(settings.rbegin(), settings.rend(), name, &Setting::name);
  return found == settings.rend() ? nullptr : &*found;
}

Question question_of(std::span<const Setting> settings, std::vector<Diagnostic>& diagnostics) {
  Question question;
  for (const Setting& setting : settings) {
    const auto& [name, value, name_span, value_span] = setting;
    const RequestOption* info = find_setting(name);
    if (info == nullptr) {
      diagnostics.push_back(unknown_setting(setting));
    } else if (value.empty()) {
      diagnostics.push_back({Severity::Error, "setting",
                             fmt::format("`{}` lacks a value. {}", name, info->meaning), name_span});
    } else if (info->is_choice() && std::ranges::count(info->text.choices, folded(value)) == 0 &&
               !is_exemption(setting)) {
      diagnostics.push_back({name == "allow" ? Severity::Warning : Severity::Error, "setting",
                             fmt::format("`{}` cannot be {}. Write one of: {}.", name, quoted_text(value),
                                         comma_list(info->text.choices)),
                             value_span});
    } else if (name == "input") {
      question.inputs.push_back(value);
    } else if (name == "lose") {
      question.lose = folded(value) == "any" ? Loss::Any : Loss::All;
    } else if (name == "only") {
      question.only.push_back(value);
    } else if (name == "protect") {
      question.protect.push_back(value);
    } else if (name == "cost") {
      question.cost.push_back(value);
    } else if (name == "keep") {
      question.keep.push_back(value);
    } else if (name == "spare") {
      question.spare.push_back(value);
    }
  }
  return question;
}

bool allows_np_hard(std::span<const Setting> settings) {
  return std::ranges::any_of(settings, is_exemption);
}

}  // namespace delprop
