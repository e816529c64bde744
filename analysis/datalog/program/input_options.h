// The options of `.input`.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "analysis/datalog/syntax/statement.h"

namespace delprop {

struct InputOptionInfo {
  std::string_view key;
  std::string_view meaning;  ///< A sentence, for completion and hover.
};

std::span<const InputOptionInfo> known_input_options();

/// Reports unknown, repeated and malformed options.
void check_input_options(const IoDirective& input, std::vector<Diagnostic>& diagnostics);

}  // namespace delprop
