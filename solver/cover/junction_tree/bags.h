// Turns a cyclic join into a tree, by listing the matches of its core whole or in two halves.
#pragma once

#include <optional>
#include <vector>

#include "solver/cover/core/incumbent.h"
#include "solver/join/plan.h"

namespace delprop::cover {

struct Bag {
  Row size = 0;
  std::vector<std::uint32_t> atoms;
  std::vector<std::vector<Row>> rows;  ///< Each atom's row in each match. It is empty for a bag of one atom.
};

struct BagTree {
  std::vector<Bag> bags;
  JoinPlan plan;  ///< A tree over the bags.
};

/// Gives nothing if more than `most_rows` matches would be listed, or all in one bag without `may_be_one`.
std::optional<BagTree> pack_in_bags(const Body& body, double most_rows, bool may_be_one, Worker& worker);

/// The number of matches, or some number above `most` if there are more.
double count_up_to(const Body& body, double most, Worker& worker);

}  // namespace delprop::cover
