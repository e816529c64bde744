#pragma once

#include "engine/result.h"
#include "engine/saved_result.h"

namespace delprop {

struct VerifyResult : Overview {
  SavedResult saved;
  Recount recount;
  bool removed_holds = true;  ///< The deletions remove as much as the saved result says.
  bool k_holds = true;
  bool cost_holds = true;
  /// The indices in `recount.side_effects` of the side effects that differ from the claim, or break a
  /// `--keep`.
  std::vector<std::size_t> wrong_side_effects;

  bool verified() const {
    return removed_holds && k_holds && cost_holds && wrong_side_effects.empty() && recount.absent.empty() &&
           recount.forbidden.empty();
  }
};

}  // namespace delprop
