// Being stuck proves hardness only for the plain query. Keys, comparisons, costs and protection each narrow
// the databases that a reduction may use, so here it is shown again within what they allow.
#pragma once

#include <optional>
#include <vector>

#include "analysis/classify/embedding.h"
#include "analysis/classify/value_supply.h"

namespace delprop {

struct HardnessProof {
  std::optional<Embedding> embedding;  ///< For a full query.
  std::vector<ValueSupply> supplies;   ///< For each variable.
};

/// Empty where hardness could not be shown, which does not make the query easy.
std::optional<HardnessProof> prove_hardness(const Shape& shape, const std::vector<Dependency>& dependencies);

}  // namespace delprop
