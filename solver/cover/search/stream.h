// The last resort, for matches that can neither be kept nor summed by messages: one pass over them all.
#pragma once

#include <vector>

#include "solver/cover/core/catalogue.h"
#include "solver/cover/core/incumbent.h"

namespace delprop::cover {

struct Streamed {
  double answers = 0;
  std::vector<Chain> chains;  ///< Each starts with the tuples of one atom.
  DualSolution dual;          ///< Weight 1 on each answer.
};

/// With `by_head`, matches with equal heads are one answer, and memory follows the number of answers.
Streamed stream_matches(const Instance& instance, const Catalogue& catalogue, bool by_head, Worker& worker);

/// The same without the pass, for one full rule with no self-join and fewer than 2^53 answers. The tuples of
/// one atom share no answer, so counts suffice; but each chain ends with its atom.
Streamed sketch_by_counting(const Body& body, const Catalogue& catalogue, Worker& worker);

}  // namespace delprop::cover
