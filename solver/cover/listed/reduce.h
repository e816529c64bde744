// Data reductions: ways to a smaller system that keeps a best solution.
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
  Cost cost = 0;  ///< Of `deleted`.
};

ReducedProblem reduce(const SetSystem& system, const std::vector<Fixing>& fixings, Worker& worker);

/// Drops each set whose elements all lie in another that is no dearer, and merges the answers that become
/// equal.
SetSystem without_dominated_sets(SetSystem system, Worker& worker);

/// Fixes each set whose load is so far from its cost times the multiplier that the other choice would miss
/// the cutoff.
std::vector<Fixing> reduced_cost_fixing(const DualSolution& dual, const Sets& sets, const Cutoff& cutoff);

}  // namespace delprop::cover
