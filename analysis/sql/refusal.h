#pragma once

#include <string>
#include <vector>

#include "base/diagnostic.h"

namespace delprop::sql {

/// Thrown for a statement that is wrong. It never leaves this folder.
struct Mistake {
  Diagnostic diagnostic;
};

/// The same for one that is right, but that the solver cannot take.
struct Obstacle {
  std::string what;     ///< "an outer join"
  std::string rewrite;  ///< A sentence, if there is a way round.
  Span span;
};

}  // namespace delprop::sql
