// Tree decomposition of a cyclic join. The matches of its cyclic core are listed, in one bag or in two
// halves, and each other atom is a bag of its own.
#pragma once

#include <optional>
#include <vector>

#include "solver/cover/core/incumbent.h"
#include "solver/join/plan.h"

namespace delprop::cover {

/// Some atoms of a body, joined into one table of `size` rows.
struct Bag {
  Row size = 0;
  std::vector<std::uint32_t> atoms;
  std::vector<std::vector<Row>> rows;  ///< Each atom's row in each match. It is empty for a bag of one atom.
};

struct BagTree {
  std::vector<Bag> bags;
  JoinPlan plan;  ///< A tree over the bags.
};

/// Decomposes the body. Returns nullopt if that would list more than `most_rows` matches, or if it would need
/// one bag for all the atoms and `may_be_one` is false.
std::optional<BagTree> pack_in_bags(const Body& body, double most_rows, bool may_be_one, Worker& worker);

/// The number of matches, or some number above `most` if there are more.
double count_up_to(const Body& body, double most, Worker& worker);

}  // namespace delprop::cover
