// Generic join, a worst-case optimal join: it binds one variable at a time, by intersecting the atoms' tries.
// Its time stays within the size of the largest result that inputs of these sizes can have.
#pragma once

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "base/control.h"
#include "solver/join/body.h"

namespace delprop {

/// The tries of a body's atoms, which any number of walks may read at once. The body's filters must outlive
/// it.
class GenericJoin {
 public:
  /// The variables are bound in this order: `first`, and then the others that join or are filtered.
  explicit GenericJoin(const Body& body, const std::vector<VariableId>& first = {});

  std::size_t depth() const { return levels_.size(); }
  /// Into how many slices, each for one Walk, the join is worth splitting: 1 if it is small, else `most`.
  std::size_t slices(std::size_t most) const;
  /// The number of leaves in the atom's trie. A leaf is a set of rows that agree in all bound variables.
  std::size_t leaf_count(std::size_t atom) const { return tiers_[last_tiers_[atom]].starts.size() - 1; }
  std::span<const Row> rows_of(std::size_t atom, Row leaf) const {
    const std::vector<Row>& starts = tiers_[last_tiers_[atom]].starts;
    return std::span(rows_[atom]).subspan(starts[leaf], starts[leaf + 1] - starts[leaf]);
  }
  /// How many variables are bound by the time that the atom's leaf is known.
  std::size_t leaf_depth(std::size_t atom) const { return tiers_[last_tiers_[atom]].depth; }

  class Walk;

 private:
  /// The nodes of one trie at one variable. Each trie starts with a tier of one node, its root.
  struct Tier {
    std::size_t parent = 0;       // The index in `tiers_` of the tier above.
    std::size_t depth = 0;        // The number of variables that are bound once this tier's is.
    std::vector<ValueId> values;  // Each node's value, ascending under each parent.
    std::vector<Row> starts;      // Where each node's children start, or for a leaf its rows.
  };
  /// A filter, with the indices in `tiers_` of the two tiers whose values it compares.
  struct Check {
    const Filter* filter;
    std::size_t left;
    std::size_t right;
  };
  /// All that is needed to bind one variable.
  struct Level {
    // The tiers to intersect, led by the one whose parent changes most often.
    std::vector<std::size_t> tiers;
    std::vector<Check> checks;  // The filters whose later variable this is.
    ValueId lowest = 0;         // The least value in the tiers.
    std::size_t span = 0;  // The size of the range of values, or 0 if they are too sparse to index a table.
  };

  void add_trie(const BoundAtom& atom, const std::vector<VariableId>& order);

  std::vector<std::vector<Row>> rows_;  // For each atom, its rows in the order of its trie.
  std::vector<Tier> tiers_;
  std::vector<std::size_t> last_tiers_;  // For each atom, the tier of its leaves.
  std::vector<Level> levels_;
};

/// One thread's position in a join. With n slices, each walk takes every n-th value of the first variable.
class GenericJoin::Walk {
 public:
  Walk(const GenericJoin& join, const Control& control, std::size_t slice = 0, std::size_t slices = 1)
      : join_(join), control_(control), slice_(slice), slices_(slices), cursors_(join.tiers_.size()) {
    assert(slice < slices);
  }

  Row leaf(std::size_t atom) const { return cursors_[join_.last_tiers_[atom]].at; }
  std::span<const Row> rows(std::size_t atom) const { return join_.rows_of(atom, leaf(atom)); }

  /// Binds the variable at this depth to each value that fits those before it, while visit() returns true.
  template <class Visit>
  bool for_each_value(std::size_t depth, const Visit& visit) {
    const Level& level = join_.levels_[depth];
    std::size_t turn = 0;
    const auto checked = [&] {
      if (depth == 0 && turn++ % slices_ != slice_) return true;
      for (const Check& check : level.checks) {
        if (!check.filter->holds(value(check.left), value(check.right))) return true;
      }
      return visit();
    };
    const bool marked = open(level);
    Cursor& lead = cursors_[level.tiers[0]];
    if (!marked) {
      for (; align(level); ++lead.at) {
        if (!checked()) return false;
      }
      return true;
    }
    const ValueId* const values = join_.tiers_[level.tiers[0]].values.data();
    const std::span<const std::size_t> others = std::span(level.tiers).subspan(1);
    for (Row at = lead.at, end = lead.end; at < end; ++at) {
      const auto has_it = [&, place = values[at] - level.lowest](std::size_t tier) {
        Cursor& cursor = cursors_[tier];
        cursor.at = cursor.marks[place];
        return cursor.at - cursor.begin < cursor.end - cursor.begin;
      };
      lead.at = at;
      if (std::ranges::all_of(others, has_it) && !checked()) return false;
    }
    return true;
  }

  /// Visits each binding of all the variables from this depth up to `end`.
  template <class Visit>
  bool for_each_binding(std::size_t depth, std::size_t end, const Visit& visit) {
    return depth == end ? visit()
                        : for_each_value(depth, [&] { return for_each_binding(depth + 1, end, visit); });
  }

 private:
  struct Cursor {
    Row begin = 0;
    Row at = 0;
    Row end = 0;
    /// A table from value to node, built for a range that is met again and again. Entries that point outside
    /// [begin, end) are stale.
    std::vector<Row> marks;
    bool marked = false;   // Whether `marks` has been built for this range.
    std::size_t work = 0;  // The work spent on this range so far, in table look-ups.
  };

  ValueId value(std::size_t tier) const { return join_.tiers_[tier].values[cursors_[tier].at]; }
  /// Sets each cursor to the children of its parent. Returns true if the values of the first tier are to be
  /// looked up in the others' `marks`, and false if the tiers are to be intersected with align().
  bool open(const Level& level);
  /// Leapfrog: moves every cursor to the next value that all have; false if there is none.
  bool align(const Level& level);

  const GenericJoin& join_;
  const Control& control_;
  std::size_t slice_;
  std::size_t slices_;
  std::vector<Cursor> cursors_;  // One cursor for each tier.
  std::size_t steps_ = 0;
};

}  // namespace delprop
