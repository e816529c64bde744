// PostgreSQL 15's parser reads every dialect. These functions show it a statement in a form that it knows.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "analysis/sql/tokens.h"

namespace delprop::sql {

/// The same statement with its clauses in the usual order, and without the words that change no result.
std::vector<Token> normalised(std::vector<Token> tokens, const Dialect& dialect);

/// The text that the parser is shown for each token, so that it builds the tree that the dialect means.
/// Syntax that only the database must understand becomes a call of a function, which shows the columns that
/// it reads. The database itself is only ever sent the user's tokens.
std::vector<std::string> respell(std::span<const Token> tokens, const Dialect& dialect);

/// What else the dialect may take this token for, now that the parser has refused it, or "" if nothing.
std::string second_spelling(const Token& token, const Dialect& dialect);

}  // namespace delprop::sql
