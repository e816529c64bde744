#pragma once

#include "analysis/plan/expr.h"
#include "analysis/sql/statement.h"

namespace delprop::sql {

/// Throws plan::Unsupported if the SELECT has a clause that writes, or that no operator of a plan stands for.
/// A LIMIT is one of those, unless `ignores_limit` is set.
void check_clauses(const Node& select, const Statement& statement, bool ignores_limit);

/// Throws plan::Unsupported for a phrase of the dialect that the parser would refuse or misread.
void check_phrases(const std::vector<Token>& tokens, const Dialect& dialect);

/// The refusal of one of DuckDB's own kinds of join.
plan::Unsupported named_join(Span span);

}  // namespace delprop::sql
