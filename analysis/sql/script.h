// The SQL front end: a file's statements as queries with verdicts.
#pragma once

#include <set>
#include <string_view>
#include <vector>

#include "analysis/classify/query_entry.h"
#include "analysis/model/schema.h"

namespace delprop::sql {

/// What a Document knows of a file in this language. Each member has the meaning of the Document's of its
/// name.
struct Script {
  std::vector<QueryEntry> queries;
  std::vector<Diagnostic> diagnostics;
  std::vector<TableName> wanted_tables;
  std::vector<std::vector<Diagnostic>> errors;  ///< For each query.
};

/// Each statement stands alone, so a broken one spares the rest.
Script analyse_script(std::string_view text, const Schema& schema);

/// Every word and quoted name in the text, in lower case.
std::set<std::string> names_in(std::string_view text);

bool has_settings(std::string_view text, const Dialect& dialect);

}  // namespace delprop::sql
