// Data reductions: ways to a smaller system that keeps a best solution.
#pragma once

#include <cstdint>
#include <vector>

#include "solver/cover/listed/set_system.h"

namespace delprop::cover {

enum class Fate : std::uint8_t { Open, Kept, Deleted };

/// What is left to decide once some sets are settled. Sets keep their numbers.
struct Residue {
  SetSystem system;
  Selection deleted;
  Cost cost = 0;  ///< Of `deleted`.
};

Residue residue_of(const SetSystem& system, const std::vector<Fate>& fates, Lane& lane);

/// Drops each set whose elements all lie in another that is no dearer, and merges the answers that become
/// equal.
SetSystem without_dominated_sets(SetSystem system, Lane& lane);

/// Settles each set whose load is so far from its price that the other choice would miss the aim.
std::vector<Fate> fates_by_load(const Weighing& weighing, const Sets& sets, const Aim& aim);

}  // namespace delprop::cover
