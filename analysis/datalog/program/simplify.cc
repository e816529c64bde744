#include "analysis/datalog/program/simplify.h"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>

#include "analysis/datalog/program/disjoint_sets.h"
#include "analysis/datalog/program/draft.h"
#include "analysis/model/limits.h"
#include "analysis/model/values.h"

namespace delprop {
namespace {

/// Replaces each variable by the first variable, or the constant, that it equals. If some variables have no
/// value, returns their occurrences and replaces nothing.
std::vector<Term> substitute_equalities(Rule& rule) {
  DisjointSets equal;
  equal.add(rule.variables.size());
  for (const auto& [left, comparator, right, span] : rule.comparisons) {
    if (comparator == Comparator::Equal && left.variable && right.variable)
      equal.unite(*left.variable, *right.variable);
  }
  std::vector<bool> in_atom(rule.variables.size());
  for (const Atom& atom : rule.body) {
    for (const Term& term : atom.terms) {
      if (term.variable) in_atom[equal.find(*term.variable)] = true;
    }
  }
  std::vector<std::optional<Constant>> values(rule.variables.size());
  for (auto& [left, comparator, right, span] : rule.comparisons) {
    if (comparator != Comparator::Equal || left.variable.has_value() == right.variable.has_value()) continue;
    const VariableId variable = equal.find(left.variable ? *left.variable : *right.variable);
    Constant& constant = (left.variable ? right : left).constant;
    // Equal to a value of a text column, `5` is the text "5", and must go on comparing as text.
    if (in_atom[variable] && rule.variables[variable].type == ValueType::Symbol) constant.numeric = false;
    if (!values[variable]) values[variable] = constant;
  }
  // A `_` under a negation means any value, so it needs no positive atom. A name such as `_y` counts as one
  // only if nothing else in the rule reads it.
  std::vector<std::ptrdiff_t> uses(rule.variables.size());
  for_each_term(rule, [&](const Term& term) {
    if (term.variable) ++uses[*term.variable];
  });
  for (const Atom& atom : rule.negated) {
    for (const Term& term : atom.terms) {
      if (term.variable && rule.variables[*term.variable].name.starts_with('_') &&
          uses[*term.variable] == std::ranges::count(atom.terms, term.variable, &Term::variable))
        in_atom[*term.variable] = true;
    }
  }
  std::vector<Term> unbound;
  for_each_term(rule, [&](const Term& term) {
    if (!term.variable) return;
    const VariableId variable = equal.find(*term.variable);
    if (!in_atom[variable] && !values[variable]) unbound.push_back(term);
  });
  if (!unbound.empty()) return unbound;
  for_each_term(rule, [&](Term& term) {
    if (!term.variable) return;
    const bool joins_itself = rule.variables[*term.variable].joins_itself;
    term.variable = equal.find(*term.variable);
    rule.variables[*term.variable].joins_itself |= joins_itself;
    if (const std::optional<Constant>& value = values[*term.variable])
      term = {std::nullopt, *value, term.span};
  });
  return {};
}

bool is_same(const Term& one, const Term& other) {
  return one.variable == other.variable && (one.variable || one.constant.text == other.constant.text);
}

/// Drops the comparisons that always hold. Returns false if a comparison of two constants fails.
bool drop_true_comparisons(Rule& rule) {
  bool all_hold = true;
  std::vector<Comparison> kept;
  for (Comparison& comparison : rule.comparisons) {
    auto& [left, comparator, right, span] = comparison;
    const bool ordering = is_ordering(comparator);
    const bool as_numbers = ordering ? left.constant.numeric || right.constant.numeric
                                     : left.constant.numeric && right.constant.numeric;
    for (Constant* constant : {&left.constant, &right.constant}) {
      if (as_numbers && constant->numeric) constant->text = plain_number(constant->text);
    }
    if (comparator == Comparator::Equal && is_same(left, right)) continue;
    if (!left.variable && !right.variable) {
      if (satisfies(left.constant.text, comparator, right.constant.text, as_numbers)) continue;
      all_hold = false;
    }
    kept.push_back(std::move(comparison));
  }
  rule.comparisons = std::move(kept);
  return all_hold;
}

void drop_repeated_atoms(Rule& rule) {
  std::vector<Atom> kept;
  for (Atom& atom : rule.body) {
    const bool repeated =
        kept.size() <= kMaxRuleAtoms && std::ranges::any_of(kept, [&](const Atom& earlier) {
          return earlier.relation == atom.relation && std::ranges::equal(earlier.terms, atom.terms, is_same);
        });
    for (const Term& term : atom.terms) {
      if (repeated && term.variable) rule.variables[*term.variable].joins_itself = true;
    }
    if (!repeated) kept.push_back(std::move(atom));
  }
  rule.body = std::move(kept);
}

/// Numbers the variables in order of first use, drops the unused ones, and adds a suffix to names that clash.
void renumber_variables(Rule& rule) {
  std::vector<std::optional<VariableId>> numbers(rule.variables.size());
  VariableId count = 0;
  for_each_term(rule, [&](Term& term) {
    if (!term.variable) return;
    if (!numbers[*term.variable]) numbers[*term.variable] = count++;
    term.variable = numbers[*term.variable];
  });
  std::unordered_map<std::string, std::size_t> uses;
  std::vector<Variable> variables(count);
  std::vector<VariableId> clashing;
  for (std::size_t old = 0; old < numbers.size(); ++old) {
    if (!numbers[old]) continue;
    if (!uses.emplace(rule.variables[old].name, 1).second) clashing.push_back(*numbers[old]);
    variables[*numbers[old]] = std::move(rule.variables[old]);
  }
  for (const VariableId variable : clashing) {
    std::string& name = variables[variable].name;
    const std::string stem = name;
    do {
      name = fmt::format("{}{}{}", stem, stem == "_" ? "" : "_", ++uses[stem]);
    } while (!uses.emplace(name, 1).second);
  }
  rule.variables = std::move(variables);
}

}  // namespace

Simplified simplify_rule(Rule& rule, Measure measure) {
  Simplified result{.unbound = substitute_equalities(rule)};
  if (!result.unbound.empty()) return result;
  result.satisfiable = drop_true_comparisons(rule);
  if (measure == Measure::Answers) drop_repeated_atoms(rule);
  renumber_variables(rule);
  return result;
}

}  // namespace delprop
