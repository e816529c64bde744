#pragma once

#include "base/diagnostic.h"

namespace delprop::sql {

/// Thrown for a statement that its database would refuse too. It never leaves this folder.
struct InvalidSql {
  Diagnostic diagnostic;
};

}  // namespace delprop::sql
