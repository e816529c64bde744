#include "analysis/steps/filters.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/phrases.h"

namespace delprop {
namespace {

bool is_in_one_atom(const Rule& rule, const VariableSet& variables) {
  return std::ranges::any_of(
      rule.body, [&](const Atom& atom) { return lies_inside(variables, variables_of(atom.terms)); });
}

/// Whether the weight is a product of factors that each read the variables of one atom.
bool factors_by_atom(const Rule& rule, const Expression& weight) {
  using Kind = Expression::Kind;
  if (is_in_one_atom(rule, variables_of(weight))) return true;
  const bool is_product = weight.kind == Kind::Multiply || weight.kind == Kind::Negate ||
                          (weight.kind == Kind::Divide && variables_of(weight.operands[1]).none());
  return is_product && std::ranges::all_of(weight.operands, [&](const Expression& factor) {
           return factors_by_atom(rule, factor);
         });
}

}  // namespace

VariableSet variables_of(const std::vector<Term>& terms) {
  VariableSet variables;
  for (const Term& term : terms) {
    if (term.variable) variables.set(*term.variable);
  }
  return variables;
}

VariableSet variables_of(const Expression& expression) {
  VariableSet variables;
  if (expression.kind == Expression::Kind::Term && expression.term.variable)
    variables.set(*expression.term.variable);
  for (const Expression& operand : expression.operands) variables |= variables_of(operand);
  return variables;
}

VariableSet body_variables(const Rule& rule) {
  VariableSet variables;
  for (const Atom& atom : rule.body) variables |= variables_of(atom.terms);
  return variables;
}

bool is_full(const Rule& rule) {
  return lies_inside(body_variables(rule), variables_of(rule.head));
}

bool matches_are_answers(const Query& query) {
  return (query.rules.size() == 1 || query.measure != Measure::Answers) &&
         std::ranges::all_of(query.rules, is_full);
}

VariableSet filtered_variables(const Rule& rule) {
  VariableSet variables;
  for (const Comparison& each : rule.comparisons) variables |= variables_of({each.left, each.right});
  for (const Expression& condition : rule.conditions) variables |= variables_of(condition);
  for (const Atom& atom : rule.negated) variables |= variables_of(atom.terms);
  return variables;
}

VariableSet weight_variables(const Rule& rule) {
  return rule.weight ? variables_of(*rule.weight) : VariableSet();
}

std::string filter_across_atoms(const Shape& shape) {
  const Rule& rule = shape.rule();
  for (const auto& [left, comparator, right, span] : rule.comparisons) {
    if (!left.variable || !right.variable || is_in_one_atom(rule, variables_of({left, right}))) continue;
    return fmt::format("it compares {} with {}, which no one atom holds together",
                       shape.variable_name(*left.variable), shape.variable_name(*right.variable));
  }
  std::vector<VariableSet> filters;
  filters.reserve(rule.conditions.size() + rule.negated.size());
  for (const Expression& condition : rule.conditions) filters.push_back(variables_of(condition));
  for (const Atom& atom : rule.negated) filters.push_back(variables_of(atom.terms) & body_variables(rule));
  for (const VariableSet& variables : filters) {
    if (is_in_one_atom(rule, variables)) continue;
    return fmt::format("a filter reads {}, which no one atom holds together",
                       and_list(shape.variable_names(variables)));
  }
  return {};
}

std::string weight_across_atoms(const Shape& shape) {
  const Rule& rule = shape.rule();
  if (!rule.weight || factors_by_atom(rule, *rule.weight)) return {};
  const VariableSet variables = variables_of(*rule.weight);
  const auto holds_all = [&](const TreeAtom& atom) {
    return lies_inside(variables, set_of(atom.attributes));
  };
  if (std::ranges::any_of(shape.atoms, holds_all)) return {};
  return fmt::format("its sum reads {}, and is no product of factors that each read one atom",
                     and_list(shape.variable_names(variables)));
}

}  // namespace delprop
