// Combines two curves by branch and bound over their pairs of points. A square block of pairs is skipped when
// a known point removes as much as the block's best pair, for no more than the cost of its cheapest. Coarse
// passes, which try only every stride-th point, come first, so that the fine passes look only near the
// result.
#pragma once

#include <algorithm>
#include <bit>
#include <utility>

#include "base/control.h"
#include "solver/exact/frontier.h"

namespace delprop {

/// `Combine` gives what a pair removes, and must not fall as either side rises.
template <class Number, class Combine>
class PairSearch {
 public:
  PairSearch(const Points<Number>& left, const Points<Number>& right, Cost cap, const Control& control,
             const Combine& combine)
      : left_(left), right_(right), cap_(cap), control_(control), combine_(combine) {}

  Points<Number> run() && {
    const std::size_t whole = std::bit_ceil(std::max(left_.size(), right_.size()));
    for (stride_ = whole; stride_ > 0; stride_ /= 2) {
      visit(0, 0, whole, 0, best_.size());
      merge_found();
    }
    return std::move(best_);
  }

 private:
  static constexpr std::size_t kSplitsPerStopCheck = 4096;

  /// Searches the block of size x size pairs that starts at (i, j). The last point of `best_` that costs no
  /// more than that first pair must lie in [from, to).
  void visit(std::size_t i, std::size_t j, std::size_t size, std::size_t from, std::size_t to) {
    if (i >= left_.size() || j >= right_.size()) return;
    const Cost cost = left_[i].cost + right_[j].cost;
    if (cost > cap_) return;
    const Point<Number>& last_left = left_[std::min(i + size, left_.size()) - 1];
    const Point<Number>& last_right = right_[std::min(j + size, right_.size()) - 1];
    from = first_costlier(cost, from, to) - 1;
    const Number& had = best_[from].removed;
    if (combine_(last_left.removed, last_right.removed) <= had) return;
    if (size == stride_) {
      Number removed = combine_(left_[i].removed, right_[j].removed);
      if (removed > had) add_found(cost, std::move(removed));
      return;
    }
    to = first_costlier(last_left.cost + last_right.cost, from, to);
    if (++splits_ % kSplitsPerStopCheck == 0) control_.throw_if_stopped();
    const std::size_t half = size / 2;
    for (const std::size_t down : {i, i + half}) {
      for (const std::size_t across : {j, j + half}) visit(down, across, half, from, to);
    }
  }

  std::size_t first_costlier(Cost cost, std::size_t from, std::size_t to) const {
    return std::ranges::upper_bound(best_.begin() + from, best_.begin() + to, cost, {},
                                    &Point<Number>::cost) -
           best_.begin();
  }

  void add_found(Cost cost, Number removed) {
    found_.push_back({cost, std::move(removed)});
    if (found_.size() < most_found_) return;
    keep_undominated(found_);
    most_found_ = std::max(most_found_, 2 * found_.size());
  }

  void merge_found() {
    control_.throw_if_stopped();
    best_.insert(best_.end(), found_.begin(), found_.end());
    found_.clear();
    keep_undominated(best_);
  }

  const Points<Number>& left_;
  const Points<Number>& right_;
  Cost cap_;
  const Control& control_;
  const Combine& combine_;
  std::size_t stride_ = 0;
  Points<Number> best_ = Points<Number>(1);  // The best points that the earlier passes found.
  Points<Number> found_;                     // The points that the current pass has found.
  std::size_t most_found_ = 1 << 16;         // At this size, `found_` drops its dominated points.
  std::size_t splits_ = 0;
};

}  // namespace delprop
