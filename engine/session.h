// The jobs that read data. The command line, the language server's worker and the library all call these.
#pragma once

#include <memory>
#include <vector>

#include "engine/moved_query.h"
#include "engine/request.h"
#include "solver/solver.h"

namespace delprop {

/// A query with its data. A result keeps it alive, so that deletions can be looked up on demand.
struct Loaded {
  std::shared_ptr<Solver> solver;
  std::vector<Message> messages;  ///< Warnings on the query file, then the solver's notices.
};

struct SolveResult : Loaded {
  Solution solution;
};

struct CurveResult : Loaded {
  Curve curve;
};

/// Keeps the last query loaded until it or one of its files changes; edits elsewhere in the query file do not
/// count. One job at a time. Every job throws JobError, Stopped or std::bad_alloc.
class JobSession {
 public:
  Loaded load(const JobRequest& request, const Control& control);
  SolveResult solve(const JobRequest& request, const Goal& goal, const Control& control);
  CurveResult curve(const JobRequest& request, const Control& control);

  /// Notices of the loaded solver, placed in the text of the last request.
  std::vector<Message> placed(std::vector<Notice> notices) const;

 private:
  [[noreturn]] void fail(const Fault& fault, std::vector<Message> messages) const;

  JobRequest request_;
  Loaded loaded_;
  MovedSpans moved_;  ///< From the text that the solver was made from to that of `request_`.
};

}  // namespace delprop
