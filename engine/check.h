// Verdicts and diagnostics for whole files. Only the top of each linked file is read.
#pragma once

#include <string>
#include <vector>

#include "analysis/classify/query_entry.h"
#include "analysis/document.h"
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
  QueryFile source;
  std::vector<CheckedQuery> queries;
  std::vector<Finding> findings;  ///< In order of position. A denied verdict is an error.
};

/// A malformed option is found both in the text and when the file is opened; once is enough.
bool repeats_an_error(const Diagnostic& on_data, const std::vector<Diagnostic>& own);
/// A program for Soufflé gets its facts from elsewhere, so a missing one is only a hint.
Diagnostic softened(Diagnostic on_data, const Document& document);

/// Reads each file in place of the request's. If the request names a query, the others are left out. Throws
/// Fault if it names a query or a relation that no file has.
std::vector<CheckedFile> check(const Request& request, const std::vector<std::string>& paths,
                               const std::vector<Verdict>& denied);
std::vector<Message> errors_of(const std::vector<CheckedFile>& files);

}  // namespace delprop
