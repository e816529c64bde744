#pragma once

#include "engine/saved_result.h"
#include "engine/session.h"

namespace delprop {

struct VerifyResult : Loaded {
  SavedResult saved;
  Recount recount;
  bool removed_holds = true;  ///< As many answers go as the saved result says.
  bool k_holds = true;
  bool cost_holds = true;

  bool verified() const {
    return removed_holds && k_holds && cost_holds && recount.absent.empty() && recount.forbidden.empty();
  }
};

/// Counts again what the saved deletions remove. If the request names no query, the saved result's is taken.
VerifyResult verify(JobRequest request, SavedResult saved, const Control& control);

}  // namespace delprop
