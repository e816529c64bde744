// Counts the matches of a join without listing them, by message passing on its join tree. Each ear (see
// plan.h) sends its parent one sum for each join key, and a second pass, downwards, gives the matches through
// every row. A cyclic core is counted as in core_weights.h.
#pragma once

#include <cstdint>
#include <variant>
#include <vector>

#include "base/control.h"
#include "base/count.h"
#include "solver/join/instance.h"
#include "solver/join/plan.h"

namespace delprop {

/// A number for each row of each atom.
template <class Number>
using RowCounts = std::vector<std::vector<Number>>;

/// For each row, the total weight of the matches through it. Number is double, Count, or std::uint64_t if the
/// total fits. Each row's weight is multiplied by its entry in `factors`, if given.
template <class Number>
RowCounts<Number> matches_through(const Body& body, const JoinPlan& plan, const Control& control,
                                  const RowCounts<Number>* factors = nullptr);

/// The total weight of the body's matches, which is their number if it has no weights.
Count count_matches(const Body& body, const JoinPlan& plan, const Control& control);

/// Totals below this are worked on as std::uint64_t; the margin covers rounding in estimating them.
inline constexpr std::uint64_t kSmallCountLimit = std::uint64_t{1} << 62;

/// The result of counting one body's matches.
struct MatchCounts {
  JoinPlan plan;
  /// For each row, the total weight of the matches through it, in the narrowest type that is exact.
  std::variant<RowCounts<std::uint64_t>, RowCounts<Count>, RowCounts<Row>> through;
  Count matches;  ///< The total weight of all matches.
};

MatchCounts count_through_rows(const Body& body, const Control& control);

/// The body without its dangling rows: those that are in no match.
Body without_dangling_rows(const Body& body, const MatchCounts& counts);
Body without_dangling_rows(const Body& body, const Control& control);

/// The weight of the distinct answers over all the bodies, projections and unions included.
Count count_answers(const Instance& instance, const Control& control);

/// The instance without these tuples.
Instance without_tuples(const Instance& instance, const std::vector<TupleId>& deleted);

}  // namespace delprop
