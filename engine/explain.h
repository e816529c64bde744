// Choosing one query of a file and judging it, without reading data.
#pragma once

#include <string>
#include <vector>

#include "analysis/document.h"
#include "engine/request.h"
#include "engine/schema.h"

namespace delprop {

struct Explanation {
  Query query;  ///< Posed with the request's question, over that of its comments.
  Classification classification;
  std::vector<Message> warnings;  ///< The warnings on the query file, without verdicts.
  std::vector<Setting> settings;  ///< Its `delprop:` comments.
  OpenDatabase database;          ///< For SQL.
  std::vector<Cascade> cascades;  ///< Those that the database enforces, and that reach the query.
};

/// The entry without the comments of each option that the request gives as an empty list.
QueryEntry without_cleared_comments(QueryEntry entry, const Request& request, const Document& document);
/// The request, with what the comments say for each option that it does not give. Throws JobError.
Request with_comments(Request request, const std::vector<Setting>& settings);

/// Gives a SQL document the schema of the database that the request names, or else the comments of its query,
/// or of the first that has one. Throws Fault, JobError or Stopped.
OpenDatabase supply_schema(Document& document, const Request& request, bool reads_rows,
                           const Control& control);

std::optional<Verdict> parse_verdict(std::string_view name);  ///< "np-hard"
/// Whether the diagnostic is the one that states a query's verdict.
bool is_verdict(const Diagnostic& diagnostic);

/// Throws JobError if the file has errors, or the name is unknown, missing or of an unsupported query.
/// With `reads_rows`, the query is fit to be loaded and solved.
Explanation explain(const Request& request, const Control& control = {}, bool reads_rows = false);

}  // namespace delprop
