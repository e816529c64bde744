#pragma once

#include <string>
#include <vector>

#include "analysis/datalog/program/resolve.h"

namespace delprop {

struct Judgement {
  QueryEntry entry;
  std::vector<Diagnostic> diagnostics;  ///< Its errors, or else its verdict.
  std::string cause;                    ///< If unsupported, the obstacle.
};

/// Classifies the query, if there is one, and words the outcome.
Judgement judge(const Definition& definition, Resolution resolution);

}  // namespace delprop
