// One rule of a query, made ready for gadgets to be tried on it.
#pragma once

#include <optional>
#include <vector>

#include "analysis/steps/homomorphism.h"
#include "analysis/steps/shape.h"

namespace delprop {

struct SpecialCase {
  /// The shape of the rule without its pinned variables, closed under its keys.
  Shape shape;
  Constants constants;
  Structure pattern;  ///< The body, in join order.
  Structure negated;
  /// For each variable, the constant that it is pinned to, or else itself.
  std::vector<Element> pins;
  Structure body;  ///< In the rule's order, with the pins in place.
  /// The bodies that must have no match: the other rules', and the side queries'.
  std::vector<Structure> rivals;

  const Query& query() const { return *shape.query; }
  const Rule& rule() const { return shape.rule(); }
  std::size_t variables() const { return pins.size(); }
};

/// Refers to `query`, whose rule may gain variables. With `all_go`, every answer is to be removed, and a rule
/// that can only hold where this one does is no rival. Empty if no values were found that pass the filters.
std::optional<SpecialCase> special_case(Query& query, std::uint32_t rule, const std::vector<Pricing>& pricing,
                                        bool all_go, WorkBudget& budget);

}  // namespace delprop
