// The schedule of each method. The anytime search opens with the cheap bounds and solutions, and goes on in
// rounds that double in length, bringing in a costlier technique once a round is long enough to pay for it.
#pragma once

#include <limits>

#include "solver/cover/core/pareto_front.h"
#include "solver/cover/search/form_chooser.h"

namespace delprop::cover {

inline constexpr int kAllRounds = std::numeric_limits<int>::max();

/// Works on the incumbent's cutoff, until the gap closes, a limit is reached or the rounds are done.
void run_search(FormChooser& chooser, Incumbent& incumbent, Method method, int rounds = kAllRounds);

/// Adds the method's nested solutions to the Pareto front, and proves the bounds that come with them.
void add_nested_solutions(const FormChooser& chooser, Incumbent& incumbent, Method method,
                          ParetoFront& front);

}  // namespace delprop::cover
