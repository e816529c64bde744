// The statements of a file that are no queries. None is ever run, so the user must be told of each one that
// would have changed what a later query returns.
#pragma once

#include <optional>
#include <string>

#include "analysis/sql/tokens.h"

namespace delprop::sql {

/// Such a statement need not be in a syntax that the parser knows.
bool is_other_statement(const std::vector<Token>& tokens);

bool creates_view(const std::vector<Token>& tokens);

/// What a statement would do to later queries.
struct StatementEffect {
  /// The table or function that it changes, in lower case. It is empty if every query may be affected.
  std::string target;
  bool only_creates = false;  ///< It would fail, and so change nothing, if its target exists.
  std::string advice;
};

std::optional<StatementEffect> effect_of(const std::vector<Token>& tokens);

}  // namespace delprop::sql
