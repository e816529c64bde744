// Which answers are removed by deleting which tuples, under Loss::All and under Loss::Any.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "base/control.h"
#include "base/count.h"
#include "solver/join/instance.h"

namespace delprop {

/// The weight of the answers that outlast the deletions.
Count count_surviving(const Instance& instance, const std::vector<TupleId>& deleted, const Control& control);

/// For each answer, the deletable tuples that remove it by themselves, ascending.
struct RemovingTuples {
  std::vector<std::size_t> starts = {0};
  std::vector<TupleId> tuples;
  std::vector<Count> weights;  ///< The weight of each answer, or empty if the instance has no weights.

  std::size_t answers() const { return starts.size() - 1; }
  std::span<const TupleId> of(std::size_t answer) const {
    return std::span(tuples).subspan(starts[answer], starts[answer + 1] - starts[answer]);
  }
};

/// Finds the tuples that alone remove each answer: those that are in all its matches, or under Loss::Any in
/// any of them. This lists every match.
RemovingTuples removing_tuples(const Instance& instance, const Control& control);

}  // namespace delprop
