// The search for one objective of a question with side effects. Local search finds solutions, while the
// linear relaxation and branch and bound, both from solver/mip, prove bounds.
#pragma once

#include "base/control.h"
#include "solver/core/request.h"
#include "solver/side_effects/listed_question.h"

namespace delprop::side_effects {

/// A callback that is shown the subproblem after each round.
using SubproblemWatcher = std::function<void(const Subproblem&)>;

/// Works on the subproblem until it is closed or a limit is reached. Returns that limit, or Limit::None. One
/// thread improves solutions and one proves, in rounds of counted work, so that only a limit can make two
/// runs differ.
Limit search(Subproblem& subproblem, const SearchOptions& options, const Control& control,
             const SubproblemWatcher& watch);

/// Runs a job with no time limit. Throws Stopped on a stop request, and std::bad_alloc if memory runs out.
void run_to_end(const Control& control, const std::function<void(Worker&)>& job);

}  // namespace delprop::side_effects
