// The search for one aim of a question with side effects. Each aim is an integer program of solver/mip.
#pragma once

#include "base/control.h"
#include "solver/core/request.h"
#include "solver/side_effects/listed_question.h"

namespace delprop::side_effects {

/// Told of the subproblem after each round that has moved its solution or its bound.
using SubproblemWatcher = std::function<void(const Subproblem&)>;

/// Works on the subproblem until it is closed or a limit is reached, and says which. One thread improves
/// solutions and one proves, in rounds of counted work, so that only a limit can make two runs differ.
Limit search(Subproblem& subproblem, const SearchOptions& options, const Control& control,
             const SubproblemWatcher& watch);

/// Runs a job that no clock limits. Throws Stopped and std::bad_alloc.
void run_to_end(const Control& control, const std::function<void(Worker&)>& job);

}  // namespace delprop::side_effects
