// What shapes a query beyond its rules: flags, fields of an LSP command, or `delprop:` comments.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/model/query.h"

namespace delprop {

/// The values are as the user wrote them, one for each item of a list.
struct Question {
  std::vector<std::string> only;
  std::vector<std::string> protect;
  std::vector<std::string> cost;  ///< "RELATION.COLUMN"
  std::optional<Loss> lose;
  std::vector<std::string> keep;  ///< "QUERY", "QUERY=N" or "QUERY=P%"
  std::vector<std::string> spare;

  friend bool operator==(const Question&, const Question&) = default;
};

}  // namespace delprop
