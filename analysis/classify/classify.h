// Gives a query its verdict: by the steps where they apply, and else by a search for a proof of hardness.
#pragma once

#include "analysis/steps/classification.h"

namespace delprop {

/// The verdict, with its reason and its recursion tree. The tree leaves out the atoms and rules that
/// `minimised` drops, so a solver must bind the minimised query.
Classification classify(const Query& query, const Assumptions& assumptions);
/// The query without the atoms and rules that others imply, given its keys. Variables and relations keep
/// their numbers. `nulls` says whether the data may hold nulls.
Query minimised(Query query, bool nulls);

}  // namespace delprop
