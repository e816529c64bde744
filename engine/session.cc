#include "engine/session.h"

#include <utility>

#include "engine/explain.h"

namespace delprop {
namespace {

bool reads_the_same_files(const JobRequest& a, const JobRequest& b) {
  return a.source.name == b.source.name && a.source.file == b.source.file && a.data_folder == b.data_folder &&
         a.protect == b.protect;
}

}  // namespace

Loaded JobSession::load(const JobRequest& request, const Control& control) {
  const bool fresh =
      loaded_.solver && reads_the_same_files(request, request_) && !loaded_.solver->database().is_stale();
  if (fresh && request.source == request_.source && request.query == request_.query) return loaded_;

  Explanation chosen = explain(request);
  auto moved = fresh ? moved_spans(loaded_.solver->query(), chosen.query) : std::nullopt;
  if (!moved) {
    loaded_ = {};  // Frees the old data before the new is read.
    const LoadOptions options{.data_folder = data_folder_of(request),
                              .query_source = request.source.name,
                              .query_file = request.source.file,
                              .protect = request.protect};
    loaded_.solver = with_placed_faults(
        request.source, [&] { return std::make_shared<Solver>(std::move(chosen.query), options, control); });
  }
  request_ = request;
  moved_ = std::move(moved).value_or(MovedSpans{});
  loaded_.messages = std::move(chosen.warnings);
  for (Message& message : placed(loaded_.solver->notices())) loaded_.messages.push_back(std::move(message));
  return loaded_;
}

SolveResult JobSession::solve(const JobRequest& request, const Goal& goal, const Control& control) {
  SolveResult result{load(request, control)};
  try {
    result.solution = result.solver->solve(goal, request.search, control);
  } catch (const Fault& fault) {
    // The notices often hold the cause: an empty relation, or columns that do not match.
    fail(fault, std::move(result.messages));
  }
  return result;
}

CurveResult JobSession::curve(const JobRequest& request, const Control& control) {
  CurveResult result{load(request, control)};
  try {
    result.curve = result.solver->curve(request.search, control);
  } catch (const Fault& fault) {
    fail(fault, {});
  }
  return result;
}

std::vector<Message> JobSession::placed(std::vector<Notice> notices) const {
  for (Notice& notice : notices) {
    std::optional<Span>& span = notice.place.span;
    if (span && moved_.contains(*span)) span = moved_.at(*span);
  }
  return to_messages(notices, request_.source);
}

void JobSession::fail(const Fault& fault, std::vector<Message> messages) const {
  messages.push_back(
      placed({{.severity = Severity::Error, .message = fault.what(), .place = fault.place()}}).front());
  throw JobError(std::move(messages));
}

}  // namespace delprop
