#pragma once

#include <span>
#include <string>
#include <vector>

#include "analysis/sql/tokens.h"

namespace delprop::sql {

/// What PostgreSQL's parser is shown for each token, so that another dialect's statement gets the tree that
/// it should. The database itself is only ever sent the user's tokens.
std::vector<std::string> respell(std::span<const Token> tokens, const Dialect& dialect);

}  // namespace delprop::sql
