// From a statement's tokens to a plan::WrittenSelect.
#pragma once

#include <map>

#include "analysis/plan/written.h"
#include "analysis/sql/statement.h"

namespace delprop::sql {

/// What each name in a FROM was found to be. The key is the node of that name.
using ResolvedNames = std::map<const Node*, plan::WrittenSelect::Mention>;

/// The statement is a SELECT, or a CREATE VIEW, of which only the SELECT is taken.
plan::WrittenSelect transcribe(const Statement& statement, const ResolvedNames& resolved,
                               std::vector<std::string> columns);

}  // namespace delprop::sql
