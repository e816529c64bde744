// Which variables a rule's filters and its weight read. A filter or a weight that no single atom can evaluate
// ties atoms together in a way that most steps cannot handle.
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
/// Whether each match, of any rule, is an answer of its own.
bool matches_are_answers(const Query& query);
/// The variables that a comparison, a condition or a negated atom reads.
VariableSet filtered_variables(const Rule& rule);
/// The variables that the weight reads.
VariableSet weight_variables(const Rule& rule);

/// A phrase that describes the first filter whose variables no single atom holds; empty if there is none.
std::string filter_across_atoms(const Shape& shape);
/// A phrase that says that the weight spans several atoms. It is empty if the weight is a product of factors
/// that each read one atom, or if one atom of the shape, with what it gained by keys, holds all the weight's
/// variables.
std::string weight_across_atoms(const Shape& shape);

}  // namespace delprop
