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

/// Whether `on_data`, a diagnostic from opening a linked file, only repeats one of the document's `own`. A
/// malformed option is found both ways.
bool repeats_an_error(const Diagnostic& on_data, const std::vector<Diagnostic>& own);
/// Returns `on_data`, lowered to a hint if it reports a missing file in a program for Soufflé, which gets its
/// facts from elsewhere.
Diagnostic softened(Diagnostic on_data, const Document& document);

/// Checks each file in `paths` with the request's options. If the request names a query, the others are left
/// out. Throws Fault if the request names a query or a relation that no file has.
std::vector<CheckedFile> check(const Request& request, const std::vector<std::string>& paths,
                               const std::vector<Verdict>& denied);
std::vector<Message> errors_of(const std::vector<CheckedFile>& files);

}  // namespace delprop
