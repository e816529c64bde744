// Prepares a rule's arithmetic for the solver: inlines assignments, and tells integer division from real.
#pragma once

#include <optional>
#include <vector>

#include "analysis/datalog/program/draft.h"

namespace delprop {

/// Replaces each variable whose only value comes from an assignment, such as t in `t = p * n`, by the
/// assigned expression. Returns an unsupported part if the head or a negated atom needs such a variable, or
/// if the expressions grow too large.
std::optional<UnsupportedPart> inline_assignments(Rule& rule);

/// Whether a condition assigns to a variable that is in no positive atom. After inline_assignments, that is
/// left only where an equality passes the value on, as in `t = p * n, u = t`.
bool assigns_through_an_equality(const Rule& rule);

/// Every occurrence of a variable or a constant that the rule computes with, compares with a computed value,
/// or sums.
std::vector<Term> computed_terms(const Rule& rule);

/// Rewrites numbers in decimal, and turns `/` between integers into integer division, as in Soufflé. The
/// variables must have their types. Returns an unsupported part if the rule computes with text.
std::optional<UnsupportedPart> resolve_arithmetic(Rule& rule);

}  // namespace delprop
