#pragma once

#include "engine/result.h"
#include "engine/saved_result.h"

namespace delprop {

struct VerifyResult : Overview {
  SavedResult saved;
  Recount recount;
  bool removed_holds = true;  ///< As many answers go as the saved result says.
  bool k_holds = true;
  bool cost_holds = true;

  bool verified() const {
    return removed_holds && k_holds && cost_holds && recount.absent.empty() && recount.forbidden.empty();
  }
};

}  // namespace delprop
