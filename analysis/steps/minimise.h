// The chase and the core (Chandra and Merlin). What is left has the same answers on every database that obeys
// the keys, and so loses the same to every deletion.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "analysis/model/query.h"

namespace delprop {

/// Variables and relations keep their numbers.
struct MinimalQuery {
  Query query;
  std::vector<std::uint32_t> rules;               ///< For each rule left, its place in the original.
  std::vector<std::vector<std::uint32_t>> atoms;  ///< For each rule, the original place of each of its atoms.
};

/// Merges atoms that agree on a key, and drops the atoms and rules that others imply. Empty if there are
/// none. With `nulls`, an atom stays if it is all that keeps a null out.
std::optional<MinimalQuery> minimise(const Query& query, bool nulls);

/// Whether two atoms, in any of the rules, read one relation.
bool repeats_a_relation(const Query& query);

}  // namespace delprop
