// Counting without listing: messages along the ears, and a worst-case optimal join on the core.
#pragma once

#include <vector>

#include "solver/core/control.h"
#include "solver/core/count.h"
#include "solver/join/instance.h"
#include "solver/join/plan.h"

namespace delprop {

/// For each atom, the number of matches through each row.
/// Number is std::uint64_t (right modulo 2^64), double or Count.
template <class Number>
std::vector<std::vector<Number>> matches_through(const Body& body, const JoinPlan& plan,
                                                 const Control& control);

Count count_matches(const Body& body, const JoinPlan& plan, const Control& control);

/// The body without the rows that are in no match.
Body without_dangling_rows(const Body& body, const Control& control);

/// Distinct answers over all the bodies, projections and unions included.
Count count_answers(const Instance& instance, const Control& control);

/// The instance without these tuples.
Instance without_tuples(const Instance& instance, const std::vector<TupleId>& deleted);

}  // namespace delprop
