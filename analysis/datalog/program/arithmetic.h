// What a rule's expressions need before the solver takes them.
#pragma once

#include <optional>
#include <vector>

#include "analysis/datalog/program/draft.h"

namespace delprop {

/// Writes `p * n` wherever t stands, if only `t = p * n` gives t a value. Fails if an atom or the head needs
/// t.
std::optional<UnsupportedPart> inline_assignments(Rule& rule);

/// Whether an assignment is left, as in `t = p * n, u = t`.
bool assigns_through_an_equality(const Rule& rule);

/// The variables and constants that the rule computes with, each where it stands.
std::vector<Term> computed_terms(const Rule& rule);

/// Once the variables have types: spells numbers plainly, and makes `/` between whole numbers Soufflé's,
/// which drops the remainder. Fails if the rule computes with text.
std::optional<UnsupportedPart> settle_arithmetic(Rule& rule);

}  // namespace delprop
