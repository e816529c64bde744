#include "daemon/jobs/session.h"

#include <utility>

#include "daemon/jobs/explain.h"

namespace delprop {
namespace {

bool loads_the_same(const JobRequest& a, const JobRequest& b) {
  return a.source == b.source && a.query == b.query && a.data_folder == b.data_folder &&
         a.protect == b.protect;
}

}  // namespace

Loaded JobSession::load(const JobRequest& request, const Control& control) {
  if (loaded_.solver && loads_the_same(request, request_) && !loaded_.solver->database().is_stale())
    return loaded_;
  loaded_ = {};  // Frees the old data before the new is read.

  Explanation chosen = explain(request);
  const LoadOptions options{.data_folder = data_folder_of(request),
                            .query_source = request.source.name,
                            .query_file = request.source.file,
                            .protect = request.protect};
  Loaded loaded{
      with_placed_faults(request.source,
                         [&] { return std::make_shared<Solver>(std::move(chosen.query), options, control); }),
      std::move(chosen.warnings)};
  for (Message& message : to_messages(loaded.solver->notices(), request.source))
    loaded.messages.push_back(std::move(message));
  request_ = request;
  return loaded_ = std::move(loaded);
}

SolveResult JobSession::solve(const JobRequest& request, const Goal& goal, const Control& control) {
  SolveResult result{load(request, control)};
  try {
    result.solution = result.solver->solve(goal, request.search, control);
  } catch (const Fault& fault) {
    // The notices often hold the cause: an empty relation, or columns that do not match.
    result.messages.push_back(to_message(fault, request.source));
    throw JobError(std::move(result.messages));
  }
  return result;
}

CurveResult JobSession::curve(const JobRequest& request, const Control& control) {
  CurveResult result{load(request, control)};
  result.curve =
      with_placed_faults(request.source, [&] { return result.solver->curve(request.search, control); });
  return result;
}

}  // namespace delprop
