#pragma once

#include <vector>

#include "solver/cover/core/sets.h"
#include "solver/join/instance.h"

namespace delprop::cover {

/// Numbers the tuples worth deleting as sets. Its size follows the instance's atoms, not the database.
class Catalogue {
 public:
  /// With `reduce`, the catalogue leaves out each tuple whose matches all pass through another tuple that is
  /// no costlier.
  Catalogue(const Instance& instance, bool reduce);

  const Sets& sets() const { return sets_; }
  /// The greatest common divisor of the tuples' costs; a set's cost is in these units.
  Cost unit() const { return unit_; }
  /// Whether some set can fill two atoms of one match.
  bool has_self_join() const { return has_self_join_; }

  /// Returns the set of each of the atom's rows, or kNoSet for a row that is protected or left out.
  std::vector<SetId> sets_of(const BoundAtom& atom) const;
  SetId set_of(TupleId tuple) const;
  /// The tuples of the selected sets, in ascending order.
  std::vector<TupleId> tuples_of(const Selection& selection) const;

 private:
  Sets sets_;
  std::vector<TupleId> tuples_;  // The tuple of each set, in ascending order.
  Cost unit_ = 0;
  bool has_self_join_ = false;
};

}  // namespace delprop::cover
