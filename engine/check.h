// Verdicts and diagnostics for whole files. Only the top of each linked file is read.
#pragma once

#include <string>
#include <vector>

#include "analysis/classify/query_entry.h"
#include "engine/request.h"

namespace delprop {

struct Finding : Message {
  bool is_verdict = false;
  bool exempt = false;  ///< A comment allows this verdict.
};

struct CheckedQuery : QueryEntry {
  std::uint64_t line = 0;
};

struct CheckedFile {
  Source source;
  std::vector<CheckedQuery> queries;
  std::vector<Finding> findings;  ///< In order of position. A denied verdict is an error.
};

/// A malformed option is found both in the text and when the file is opened; once is enough.
bool repeats_an_error(const Diagnostic& on_data, const std::vector<Diagnostic>& own);

/// If the request names a query, the other queries are left out.
CheckedFile check(const JobRequest& request, const std::vector<Verdict>& denied);

}  // namespace delprop
