// Copies a statement's tokens into a plan::WrittenSelect, cut at each name of a table or a view.
#pragma once

#include <map>

#include "analysis/plan/written.h"
#include "analysis/sql/statement.h"

namespace delprop::sql {

/// What each name in a FROM was found to be. The key is the node of that name.
using ResolvedNames = std::map<const Node*, plan::WrittenSelect::Mention>;

/// Transcribes a SELECT, or the SELECT of a CREATE VIEW. `columns` are the names of the result's columns.
plan::WrittenSelect transcribe(const Statement& statement, const ResolvedNames& resolved,
                               std::vector<std::string> columns);

}  // namespace delprop::sql
