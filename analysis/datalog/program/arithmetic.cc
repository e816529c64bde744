#include "analysis/datalog/program/arithmetic.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "analysis/model/limits.h"
#include "analysis/model/values.h"

namespace delprop {
namespace {

using Operation = Expression::Kind;

/// How many nodes inlining may add to a rule. Assignments that use one another could otherwise grow an
/// expression exponentially, and overflow the stack.
constexpr std::size_t kMaxInlinedNodes = 5 * kMaxNesting;

bool is_arithmetic(const Expression& expression) {
  return expression.kind > Operation::Term && expression.kind < Operation::Compare;
}

bool holds_variable(const std::vector<Term>& terms, VariableId variable) {
  return std::ranges::count(terms, variable, &Term::variable) > 0;
}

bool holds_variable(const Expression& expression, VariableId variable) {
  return expression.term.variable == variable ||
         std::ranges::any_of(expression.operands,
                             [&](const Expression& part) { return holds_variable(part, variable); });
}

/// Whether the variable occurs in a positive atom, or in an equality without arithmetic.
bool has_value(const Rule& rule, VariableId variable) {
  return std::ranges::any_of(rule.body,
                             [&](const Atom& atom) { return holds_variable(atom.terms, variable); }) ||
         std::ranges::any_of(rule.comparisons, [&](const Comparison& each) {
           return each.comparator == Comparator::Equal && holds_variable({each.left, each.right}, variable);
         });
}

/// If the condition is an equality that assigns to a variable with no other value, returns that variable's
/// side: 0 or 1.
std::optional<std::size_t> assigned_side(const Rule& rule, const Expression& condition) {
  if (condition.kind != Operation::Compare || condition.comparator != Comparator::Equal) return std::nullopt;
  for (const std::size_t side : {0, 1}) {
    const std::optional<VariableId> variable = condition.operands[side].term.variable;
    if (variable && !has_value(rule, *variable) && !holds_variable(condition.operands[1 - side], *variable))
      return side;
  }
  return std::nullopt;
}

/// Replaces each occurrence of `variable` by `value`, and takes the new nodes from `room`. Returns false if
/// there is not enough room.
bool replace_variable(Expression& expression, VariableId variable, const Expression& value,
                      std::size_t& room) {
  if (expression.term.variable != variable) {
    return std::ranges::all_of(
        expression.operands, [&](Expression& part) { return replace_variable(part, variable, value, room); });
  }
  if (expression_size(value) > room) return false;
  room -= expression_size(value);
  expression = value;
  return true;
}

void collect_computed(const Expression& expression, bool computed, std::vector<Term>& terms) {
  if (expression.kind == Operation::Term && computed) terms.push_back(expression.term);
  computed = is_arithmetic(expression) || std::ranges::any_of(expression.operands, is_arithmetic);
  for (const Expression& operand : expression.operands) collect_computed(operand, computed, terms);
}

bool is_integer(const Expression& expression, const Rule& rule) {
  if (expression.kind != Operation::Term) {
    return std::ranges::all_of(expression.operands,
                               [&](const Expression& part) { return is_integer(part, rule); });
  }
  const Term& term = expression.term;
  return term.variable ? rule.variables[*term.variable].type != ValueType::Float
                       : plain_number(term.constant.text).find_first_of(".eE") == std::string::npos;
}

bool has_variables(const Expression& expression) {
  return expression.term.variable || std::ranges::any_of(expression.operands, has_variables);
}

/// Does the rewriting of resolve_arithmetic on one expression. Constants take the type of what surrounds
/// them, so `price * (1 / 2)` halves a float.
void resolve_numbers(Expression& expression, const Rule& rule, bool among_integers) {
  if (has_variables(expression)) among_integers = is_integer(expression, rule);
  if (expression.kind == Operation::Divide && among_integers && is_integer(expression, rule)) {
    expression.kind = Operation::Quotient;
  }
  Constant& constant = expression.term.constant;
  if (constant.numeric) constant.text = plain_number(constant.text);
  for (Expression& operand : expression.operands) resolve_numbers(operand, rule, among_integers);
}

}  // namespace

std::optional<UnsupportedPart> inline_assignments(Rule& rule) {
  std::size_t room = kMaxInlinedNodes;
  for (std::size_t i = 0; i < rule.conditions.size(); ++i) {
    const std::optional<std::size_t> side = assigned_side(rule, rule.conditions[i]);
    if (!side) continue;
    const Expression assignment = std::move(rule.conditions[i]);
    rule.conditions.erase(rule.conditions.begin() + static_cast<std::ptrdiff_t>(i));
    --i;  // The next condition has moved to this index.
    const VariableId variable = *assignment.operands[*side].term.variable;
    const Expression& value = assignment.operands[1 - *side];
    const auto has_it = [&](const Atom& atom) { return holds_variable(atom.terms, variable); };
    if (holds_variable(rule.head, variable) || std::ranges::any_of(rule.negated, has_it)) {
      return UnsupportedPart{fmt::format("arithmetic that gives {} its value for a head or an atom",
                                         rule.variables[variable].name),
                             assignment.span};
    }
    std::erase_if(rule.comparisons, [&](const Comparison& each) {
      if (!holds_variable({each.left, each.right}, variable)) return false;
      rule.conditions.push_back({.kind = Operation::Compare,
                                 .comparator = each.comparator,
                                 .operands = {expression_of(each.left), expression_of(each.right)},
                                 .span = each.span});
      return true;
    });
    const auto replace = [&](Expression& each) { return replace_variable(each, variable, value, room); };
    if (!std::ranges::all_of(rule.conditions, replace) || (rule.weight && !replace(*rule.weight))) {
      return UnsupportedPart{"arithmetic that grows too long when its variables are written out",
                             assignment.span};
    }
  }
  return std::nullopt;
}

bool assigns_through_an_equality(const Rule& rule) {
  const Rule atoms{.body = rule.body};
  return std::ranges::any_of(rule.conditions,
                             [&](const Expression& each) { return assigned_side(atoms, each).has_value(); });
}

std::vector<Term> computed_terms(const Rule& rule) {
  std::vector<Term> terms;
  for (const Expression& condition : rule.conditions) collect_computed(condition, false, terms);
  if (rule.weight) collect_computed(*rule.weight, true, terms);
  return terms;
}

std::optional<UnsupportedPart> resolve_arithmetic(Rule& rule) {
  for (const Term& term : computed_terms(rule)) {
    if (!term.variable && !term.constant.numeric && !read_decimal(term.constant.text)) {
      return UnsupportedPart{"arithmetic on text", term.span};
    }
    if (term.variable && rule.variables[*term.variable].type == ValueType::Symbol) {
      return UnsupportedPart{
          fmt::format("arithmetic on {}, which is declared as text (declare it as `number` or `float`)",
                      rule.variables[*term.variable].name),
          term.span};
    }
  }
  for (Expression& condition : rule.conditions) resolve_numbers(condition, rule, is_integer(condition, rule));
  if (rule.weight) resolve_numbers(*rule.weight, rule, is_integer(*rule.weight, rule));
  return std::nullopt;
}

}  // namespace delprop
