// Chooses one query of a file and classifies it, without reading its rows.
#pragma once

#include <string>
#include <vector>

#include "analysis/document.h"
#include "engine/request.h"
#include "engine/schema.h"

namespace delprop {

struct Explanation {
  Query query;  ///< The query, posed with the request's question, which overrides its comments.
  Classification classification;
  std::vector<Message> warnings;  ///< The warnings on the query file, without verdicts.
  std::vector<Setting> settings;  ///< The query's `delprop:` comments.
  OpenDatabase database;          ///< The open database, if the query is in SQL.
  std::vector<Cascade> cascades;  ///< The cascades that the database enforces and that reach the query.
};

/// The entry without the comments of each option that the request gives as an empty list.
QueryEntry without_cleared_comments(QueryEntry entry, const Request& request, const Document& document);
/// The request, with what the comments say for each option that it does not give. Throws JobError.
Request with_comments(Request request, const std::vector<Setting>& settings);

/// Opens the database of a SQL document, and gives the document its schema. The database is the one that the
/// request names, or else the one in a comment of the requested query, or else of the first query with such a
/// comment. Throws Fault, JobError or Stopped.
OpenDatabase supply_schema(Document& document, const Request& request, bool reads_rows,
                           const Control& control);

/// The verdict with a name such as "np-hard", if there is one.
std::optional<Verdict> parse_verdict(std::string_view name);
/// Whether the diagnostic is the one that states a query's verdict.
bool is_verdict(const Diagnostic& diagnostic);

/// Chooses, poses and classifies the request's query. With `reads_rows`, it also prepares the query to be
/// loaded and solved. Throws JobError if the file has errors, or if the query is unknown, unsupported, or not
/// named although there are several.
Explanation explain(const Request& request, const Control& control = {}, bool reads_rows = false);

}  // namespace delprop
