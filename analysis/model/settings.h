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

/// Appends the settings on each line of the comment that starts with `delprop:`. `comment` is a span of
/// `text`, and includes the comment's delimiters.
void read_settings(std::string_view text, Span comment, std::vector<Setting>& settings);

/// The last setting with this name, or null. This serves the settings that are not part of a Question, such
/// as `k` and `name`.
const Setting* last_setting(std::span<const Setting> settings, std::string_view name);

/// The question that the settings ask. Unknown names and malformed values are skipped, and reported in
/// `diagnostics`.
Question question_of(std::span<const Setting> settings, std::vector<Diagnostic>& diagnostics);

/// Whether a setting `allow np-hard` exempts the query from `--deny np-hard`.
bool allows_np_hard(std::span<const Setting> settings);

}  // namespace delprop
