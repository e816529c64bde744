// Data reductions, which make a system smaller and keep a best solution. Fixed sets are taken out, dominated
// sets are dropped, and answers with the same derivations become one with a weight.
#pragma once

#include <cstdint>
#include <vector>

#include "solver/cover/listed/set_system.h"
#include "solver/mip/program.h"

namespace delprop::cover {

/// A set that is fixed at One is deleted, and one at Zero is kept.
using mip::Fixing;

/// What is left to decide once some sets are fixed. Sets keep their numbers.
struct ReducedProblem {
  SetSystem system;
  Selection deleted;
  Cost cost = 0;  ///< The cost of the deleted sets.
};

/// Takes the fixed sets out of the system, along with the derivations that those at One cut.
ReducedProblem reduce(const SetSystem& system, const std::vector<Fixing>& fixings, Worker& worker);

/// Drops each set whose elements all lie in another that is no costlier, and merges the answers that become
/// equal.
SetSystem without_dominated_sets(SetSystem system, Worker& worker);

/// Fixes each set whose load is so far from its cost times the multiplier that the other choice would miss
/// the cutoff.
std::vector<Fixing> reduced_cost_fixing(const DualSolution& dual, const Sets& sets, const Cutoff& cutoff);

}  // namespace delprop::cover
