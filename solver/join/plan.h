// The shape of a join: ears that hang in a tree, and the core that is left when all are plucked.
#pragma once

#include <cstdint>
#include <vector>

#include "solver/join/body.h"
#include "solver/join/keys.h"

namespace delprop {

/// An atom that meets the rest of the join only inside its parent. A row of each joins when their keys are
/// equal. Every key is below `key_count`; rows that have no partner may share a key the other side lacks.
struct Ear {
  std::uint32_t atom = 0;
  std::uint32_t parent = 0;
  KeyId key_count = 0;
  std::vector<KeyId> keys;         ///< The join key of each of the ear's rows.
  std::vector<KeyId> parent_keys;  ///< The join key of each of the parent's rows.
};

struct JoinPlan {
  std::vector<Ear> ears;            ///< Children before their parents.
  std::vector<std::uint32_t> core;  ///< One atom, the root, exactly when messages alone can count the join.

  bool is_tree() const { return core.size() == 1; }
};

/// Cycles stay in the core, and so do the atoms that a filter needs.
JoinPlan plan_join(const Body& body);

}  // namespace delprop
