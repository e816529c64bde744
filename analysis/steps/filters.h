// What a rule's filters and its weight read. One that no single atom can decide ties its atoms together.
#pragma once

#include <string>
#include <vector>

#include "analysis/steps/shape.h"

namespace delprop {

VariableSet variables_of(const std::vector<Term>& terms);
VariableSet variables_of(const Expression& expression);
VariableSet body_variables(const Rule& rule);
/// Whether every variable of the body is in the head.
bool is_full(const Rule& rule);
/// Whether no two matches, of any rules, give one answer.
bool matches_are_answers(const Query& query);
/// The variables that a comparison, a condition or a negated atom reads.
VariableSet filtered_variables(const Rule& rule);
/// The variables that the weight reads.
VariableSet weight_variables(const Rule& rule);

/// A filter that no one atom holds the variables of, as a phrase; empty if there is none.
std::string filter_across_atoms(const Shape& shape);
/// The same for the weight, unless it is a product of factors that each read one atom. The shape's atoms may
/// have gained variables by keys, and then one that holds all the weight's will do.
std::string weight_across_atoms(const Shape& shape);

}  // namespace delprop
