// Decides which comparisons and which arithmetic delprop may evaluate in its own join.
//
// That join counts billions of matches without listing them, but it knows only the order of bytes and exact
// numbers. These functions say where that is sure to give the database's result. The database evaluates
// whatever they reject, so rejecting too much costs only time.
#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "analysis/plan/expr.h"

namespace delprop::plan {

/// How to read values so that their bytes, or their exact numbers, compare as the values do.
struct ComparableForm {
  ValueType read_as = ValueType::Symbol;
  std::string_view pattern;  ///< If not empty, the SQL to put around each value, with `{}` in its place.
};

enum class ComparisonKind {
  Grouping,  ///< By DISTINCT, GROUP BY or UNION.
  Equality,
  Order,
};

/// The form in which delprop can compare values of these types, or nothing if only the database can.
std::optional<ComparableForm> comparable_form(std::span<const Typing> sides, ComparisonKind kind,
                                              const Dialect& dialect);

/// Whether exact arithmetic gives the database's result for this one operation. In the terms of a sum the
/// noise of floating point does not matter, but in a condition it may decide.
bool is_exact_arithmetic(const Expr& arithmetic, bool is_summed, const Dialect& dialect);

}  // namespace delprop::plan
