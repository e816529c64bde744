// The last check before SQL leaves the process. It holds whatever the front end let through, and the engine's
// own read-only mode holds behind it.
#pragma once

#include <set>
#include <string>
#include <string_view>

#include "analysis/model/schema.h"

namespace delprop::data {

/// The names in a statement, in lower case, outside its strings and comments.
struct Mentions {
  std::set<std::string> names;
  std::set<std::string> calls;  ///< The names that may call a function.
};

/// Throws Fault unless the text is one query, with no clause that writes or locks.
Mentions require_select(std::string_view sql, const Dialect& dialect);

[[noreturn]] void refuse_call(std::string_view function);

}  // namespace delprop::data
