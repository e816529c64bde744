#pragma once

#include "base/diagnostic.h"

namespace delprop::sql {

/// Thrown for a statement that its database would refuse too. It never leaves this folder.
struct InvalidSql {
  Diagnostic diagnostic;
};

inline constexpr const char* kParameterMessage =
    "A parameter has no value here. Write the value in its place.";

}  // namespace delprop::sql
