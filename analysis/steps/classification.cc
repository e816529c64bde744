#include "analysis/steps/classification.h"

#include <array>

namespace delprop {

std::string_view verdict_name(Verdict verdict) {
  constexpr std::array<std::string_view, 4> kNames{"ptime", "np-hard", "unknown", "unsupported"};
  return kNames[static_cast<std::size_t>(verdict)];
}

std::string_view step_name(Step step) {
  constexpr std::array<std::string_view, 14> kNames{
      "EmptyQuery-1",     "SingleRelation-2", "TwoRelations-3", "Subset-4",       "CommonAttribute-5",
      "CoOccurrence-6",   "Decomposition-7",  "MinimumCut",     "VacuumRelation", "Stuck",
      "NothingDeletable", "SingleDeletable",  "CheapestTuple",  "Union"};
  return kNames[static_cast<std::size_t>(step)];
}

}  // namespace delprop
