#pragma once

#include <vector>

#include "base/control.h"
#include "base/types.h"

namespace delprop::data {

/// A row that repeats an earlier one.
struct Duplicate {
  Row row;
  Row tuple;  ///< The index of the row's tuple, once the duplicates are removed.
};

/// Removes all but the first of each set of equal rows, and keeps their order. Returns the removed rows,
/// ascending. Each column must have `rows` values.
std::vector<Duplicate> remove_duplicates(std::vector<std::vector<ValueId>>& columns, Row rows,
                                         const Control& control);

/// Returns the row at which a tuple was first seen, given what `remove_duplicates` returned.
Row first_row_of(Row tuple, const std::vector<Duplicate>& duplicates);

}  // namespace delprop::data
