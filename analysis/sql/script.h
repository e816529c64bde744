// The SQL front end: a file's statements as queries with verdicts.
#pragma once

#include <set>
#include <string_view>
#include <vector>

#include "analysis/classify/query_entry.h"
#include "analysis/model/schema.h"

namespace delprop::sql {

/// The analysis of a SQL file. Each field means the same as the member of Document with its name.
struct Script {
  std::vector<QueryEntry> queries;
  std::vector<Diagnostic> diagnostics;
  std::vector<TableName> wanted_tables;
  std::vector<std::vector<Diagnostic>> errors;  ///< The errors of each query.
};

/// Splits the text into statements, and plans and classifies each SELECT. A broken statement does not affect
/// the others.
Script analyse_script(std::string_view text, const Schema& schema);

/// Every word and quoted name in the text, in lower case.
std::set<std::string> names_in(std::string_view text);

/// Whether the text has a `delprop:` comment with a setting.
bool has_settings(std::string_view text, const Dialect& dialect);

}  // namespace delprop::sql
