// Recognises the statements of a file that are no queries. None is ever run, so the user must be told of each
// one that would have changed what a later query returns. Each function takes the tokens of a statement that
// is not empty.
#pragma once

#include <optional>
#include <string>

#include "analysis/sql/tokens.h"

namespace delprop::sql {

/// Whether the statement's verb shows that it is no query. The parser need not know the rest of its syntax.
bool is_other_statement(const std::vector<Token>& tokens);

bool creates_view(const std::vector<Token>& tokens);

/// What a statement would do to later queries.
struct StatementEffect {
  /// The table or function that the statement changes, in lower case, or "" if it may affect every query.
  std::string target;
  bool only_creates = false;  ///< The statement would fail, and so change nothing, if its target exists.
  bool is_opaque = false;     ///< Its words do not show what it changes, which may be nothing.
  std::string advice;
  std::string schema;  ///< If it is set, the statement changes nothing for the tables of this schema.
};

/// What the statement would do to later queries, or nothing if it would not affect them.
std::optional<StatementEffect> effect_of(const std::vector<Token>& tokens);

/// The same for a line that is a command of psql, or of the SQLite or DuckDB shell.
std::optional<StatementEffect> effect_of_command(std::string_view line, const Dialect& dialect);

}  // namespace delprop::sql
