// The last check that SQL only reads, before it leaves the process. It does not rely on what the front end
// has checked, and the engine's own read-only mode is a further defence behind it.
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

/// Throws the Fault that says that a query may not call this function.
[[noreturn]] void refuse_call(std::string_view function);

}  // namespace delprop::data
