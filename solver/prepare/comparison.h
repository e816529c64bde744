#pragma once

#include <functional>
#include <vector>

#include "analysis/model/query.h"
#include "data/load/database.h"

namespace delprop {

/// One side of a comparison: a variable, with a column of all the values it can take, or a constant.
struct Operand {
  const Term* term = nullptr;
  ValueType type = ValueType::Symbol;
  const std::vector<ValueId>* values = nullptr;  ///< Null for a constant.
  RelationId relation = 0;                       ///< That `values` come from.
};

/// Tells whether the comparison holds for two values; the one given for a constant is ignored. Values are
/// ranked once here, so that no text or number is read for each tuple. A null, or a value that must be a
/// number and is none, fails every comparison; the latter adds a notice.
std::function<bool(ValueId, ValueId)> compile_comparison(const Operand& left, const Comparison& comparison,
                                                         const Operand& right, const Database& database,
                                                         std::vector<Notice>& notices);

}  // namespace delprop
