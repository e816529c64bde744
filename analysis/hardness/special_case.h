// One rule of a query, made ready for gadgets to be tried on it.
#pragma once

#include <optional>
#include <vector>

#include "analysis/steps/homomorphism.h"
#include "analysis/steps/shape.h"

namespace delprop {

/// The rule with some variables pinned to one value each; see pinning.h. If this special case is hard, so is
/// the rule.
struct SpecialCase {
  /// The shape of the rule without its pinned variables, closed under its keys.
  Shape shape;
  Constants constants;
  Structure pattern;  ///< The body in join order, without the pins, for finding matches.
  Structure negated;
  /// For each variable, the constant that it is pinned to, or else itself.
  std::vector<Element> pins;
  Structure body;  ///< The body in the rule's order, with the pinned values in place.
  /// The bodies of the other rules and of the side queries, which must have no match on a gadget.
  std::vector<Structure> other_bodies;

  const Query& query() const { return *shape.query; }
  const Rule& rule() const { return shape.rule(); }
  std::size_t variables() const { return pins.size(); }
};

/// Prepares one rule of `query`, which may gain variables and must outlive the result. `removes_all` says
/// that the reduction removes every answer; a rule that can only hold where this one does is then left out of
/// `other_bodies`. Returns nothing if no values were found that pass the filters, or if the budget runs out.
std::optional<SpecialCase> special_case(Query& query, std::uint32_t rule, const std::vector<Pricing>& pricing,
                                        bool removes_all, WorkBudget& budget);

}  // namespace delprop
