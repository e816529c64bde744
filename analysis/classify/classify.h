// Gives a query its verdict: by the steps where they apply, and else by a search for a proof of hardness.
#pragma once

#include "analysis/steps/classification.h"

namespace delprop {

/// The tree leaves out the atoms and rules that `minimised` does, so a solver must bind what that gives.
Classification classify(const Query& query, const Assumptions& assumptions);
/// An equivalent query, given its keys, without the atoms and rules that others imply. Variables and
/// relations keep their numbers.
Query minimised(Query query, bool nulls);

}  // namespace delprop
