#include "engine/verify.h"

#include <fmt/core.h>

#include <cmath>
#include <utility>

#include "engine/session.h"

namespace delprop {

VerifyResult Session::verify(Request request, SavedResult saved, const Control& control) {
  if (request.query.empty()) request.query = saved.query;
  VerifyResult result{load(request, control), std::move(saved)};
  const SavedResult& claimed = result.saved;
  result.recount = placing_faults([&] { return solver_->recount(claimed.deletions, control); });

  result.removed_holds = !claimed.removed || *claimed.removed == result.recount.removed;
  result.k_holds = !claimed.k || *claimed.k <= result.recount.removed;
  if (claimed.cost) {
    const long double units = *claimed.cost * std::pow(10.0L, result.cost_decimals);
    result.cost_holds = std::abs(units - result.recount.cost) <= 1e-15L * units;
  }
  if (claimed.answers && *claimed.answers != result.answers) {
    result.messages.push_back(
        {.severity = Severity::Warning,
         .code = "data-changed",
         .text = fmt::format(
             "the query or its data has changed: the result was saved with {} answers, and there are now {}",
             claimed.answers->str(), result.answers.str())});
  }
  return result;
}

}  // namespace delprop
