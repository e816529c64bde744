#pragma once

#include "base/control.h"
#include "solver/core/request.h"
#include "solver/side_effects/model.h"

namespace delprop::side_effects {

/// Told of the stage after each round that has moved its solution or its bound.
using StageWatcher = std::function<void(const Stage&)>;

/// Works on the stage until it is closed or a limit is reached, and says which. One thread improves solutions
/// and one proves, in rounds of counted work, so that only a limit can make two runs differ.
Limit search(Stage& stage, const SearchOptions& options, const Control& control, const StageWatcher& watch);

/// Runs a job that no clock limits. Throws Stopped and std::bad_alloc.
void run_to_end(const Control& control, const std::function<void(Worker&)>& job);

}  // namespace delprop::side_effects
