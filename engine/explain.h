// Choosing one query of a file and judging it, without reading data.
#pragma once

#include <string>
#include <vector>

#include "analysis/classify/classify.h"
#include "analysis/model/query.h"
#include "engine/request.h"

namespace delprop {

struct Explanation {
  Query query;
  Classification classification;  ///< With the request's protection.
  std::vector<Message> warnings;  ///< Of the query file, without verdicts.
};

/// Judges the query with these relations protected too. Names that it does not use are passed over.
Classification classify_protected(const Query& query, const std::vector<std::string>& protect);
bool uses_relation(const Query& query, const std::string& name);
std::optional<Verdict> parse_verdict(std::string_view name);  ///< "np-hard"
/// Whether the diagnostic is the one that states a query's verdict.
bool is_verdict(const Diagnostic& diagnostic);

/// Throws JobError if the file has errors, or the name is unknown, missing or of an unsupported query.
Explanation explain(const Request& request);

}  // namespace delprop
