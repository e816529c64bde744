// Query minimisation by the chase and the core (Chandra and Merlin). The chase merges atoms that agree on a
// key, and an atom or a rule is dropped if a homomorphism shows that the others imply it. The result has the
// same answers on every database that obeys the keys, and so loses the same answers to every deletion.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "analysis/model/query.h"

namespace delprop {

/// A minimised query, and where its parts came from. Variables and relations keep their numbers.
struct MinimalQuery {
  Query query;
  std::vector<std::uint32_t> rules;  ///< For each rule left, its index in the original query.
  /// For each rule left, the index of each atom in the original body.
  std::vector<std::vector<std::uint32_t>> atoms;
};

/// Merges atoms that agree on a key, and drops the atoms and rules that others imply. Returns nothing if the
/// query stays as it is. If the data may hold `nulls`, an atom stays when its join is all that rejects a
/// null.
std::optional<MinimalQuery> minimise(const Query& query, bool nulls);

/// Whether two atoms, in any of the rules, read one relation.
bool repeats_a_relation(const Query& query);

}  // namespace delprop
