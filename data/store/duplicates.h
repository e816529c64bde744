#pragma once

#include <vector>

#include "base/control.h"
#include "base/types.h"

namespace delprop::data {

/// A row that repeats an earlier one.
struct Duplicate {
  Row row;
  Row tuple;
};

/// Keeps the first of each set of equal rows, in order, and returns the others by ascending row.
std::vector<Duplicate> remove_duplicates(std::vector<std::vector<ValueId>>& columns, Row rows,
                                         const Control& control);

/// The row at which a tuple was first seen.
Row first_row_of(Row tuple, const std::vector<Duplicate>& duplicates);

}  // namespace delprop::data
