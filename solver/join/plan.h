// Plans a join by ear removal. An ear is an atom that meets the rest of the join only inside one other atom,
// its parent. Ears are removed one by one and form a join tree; the atoms that are left are the core.
#pragma once

#include <cstdint>
#include <vector>

#include "solver/join/body.h"
#include "solver/join/keys.h"

namespace delprop {

/// An ear and its parent, as indices of the body's atoms. A row of the ear joins a row of the parent when
/// their keys are equal. Every key is below `key_count`; rows without a partner may share a key that the
/// other side lacks.
struct Ear {
  std::uint32_t atom = 0;
  std::uint32_t parent = 0;
  KeyId key_count = 0;
  std::vector<KeyId> keys;         ///< The join key of each of the ear's rows.
  std::vector<KeyId> parent_keys;  ///< The join key of each of the parent's rows.
};

struct JoinPlan {
  std::vector<Ear> ears;            ///< Children come before their parents.
  std::vector<std::uint32_t> core;  ///< The atoms that are no ears. For a join tree, this is just the root.

  bool is_tree() const { return core.size() == 1; }
};

/// Removes ears until none is left. Cycles stay in the core, and so do the atoms that a filter needs.
JoinPlan plan_join(const Body& body);

}  // namespace delprop
