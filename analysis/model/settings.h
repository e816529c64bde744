// Comments of the form `delprop: NAME VALUE`, in either language.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/model/options.h"
#include "analysis/model/question.h"

namespace delprop {

/// One name and value in a comment. A list with commas gives a setting for each of its items.
struct Setting {
  std::string name;  ///< In lower case, without dashes before it.
  std::string value;
  Span name_span;
  Span value_span;
};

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
