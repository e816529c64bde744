// Comments of the form `delprop: NAME VALUE`, in either language.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/model/question.h"

namespace delprop {

/// A list with commas gives one for each item.
struct Setting {
  std::string name;  ///< In lower case, without dashes before it.
  std::string value;
  Span name_span;
  Span value_span;
};

struct SettingInfo {
  enum class Value { Relations, Costs, Queries, Other };
  std::string_view name;
  Value value = Value::Other;
  std::string_view meaning;               ///< A sentence, for completion and hover.
  std::vector<std::string_view> choices;  ///< If there are any, the value is one of them.
};

const std::vector<SettingInfo>& known_settings();
const SettingInfo* find_setting(std::string_view name);

/// Adds the settings of each line of the comment that starts with `delprop:`. The span is with the comment's
/// marks.
void read_settings(std::string_view text, Span comment, std::vector<Setting>& settings);

/// The value of the last setting of that name, for those that are no part of a Question, such as `k` and
/// `name`.
const Setting* last_setting(std::span<const Setting> settings, std::string_view name);

/// Reports unknown names and malformed values, and passes over them.
Question question_of(std::span<const Setting> settings, std::vector<Diagnostic>& diagnostics);

bool allows_np_hard(std::span<const Setting> settings);

}  // namespace delprop
