#include "analysis/hardness/pinning.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>

#include "analysis/hardness/value_supply.h"
#include "analysis/model/values.h"
#include "analysis/steps/filters.h"
#include "analysis/steps/homomorphism.h"

namespace delprop {
namespace {

constexpr std::size_t kPinningSteps = 2'000;
/// Floating-point values that differ by less than this may be equal in exact arithmetic.
constexpr long double kRounding = 1e-9L;
/// The integers next to a constant are tried as pins only if the constant is at most this large.
constexpr long double kLargestWithNeighbours = 1e15L;

/// Evaluates an expression whose variables are all pinned. A condition gives 1 or 0. There is no result where
/// rounding, a regular expression or a database would have to decide it.
class PinnedEvaluator {
 public:
  PinnedEvaluator(const Rule& rule, const Pins& pins) : rule_(rule), pins_(pins) {}

  std::optional<long double> value(const Expression& expression) const {
    const std::vector<Expression>& operands = expression.operands;
    if (expression.kind == Kind::Term) return read_decimal(*text(expression));
    if (expression.kind == Kind::Opaque) return std::nullopt;
    const std::string* first = text(operands[0]);
    const std::string* second = operands.size() > 1 ? text(operands[1]) : nullptr;
    if (first != nullptr && second != nullptr) {
      if (expression.kind == Kind::Contains) return second->find(*first) != std::string::npos;
      if (expression.kind == Kind::Match && shortest_match(*first) == *second) return 1;
      if (expression.kind == Kind::Compare && is_text(operands[0].term) && is_text(operands[1].term))
        return compare(*first, expression.comparator, *second);
    }
    std::vector<long double> values;
    for (const Expression& operand : operands) {
      const std::optional<long double> number = value(operand);
      if (!number) return std::nullopt;
      values.push_back(*number);
    }
    return apply(expression, values);
  }

  /// A text that the regular expression matches: the pattern without its `.*`. Returns nothing if that still
  /// holds special characters.
  static std::optional<std::string> shortest_match(std::string pattern) {
    for (std::size_t at = 0; (at = pattern.find(".*", at)) != std::string::npos;) pattern.erase(at, 2);
    if (pattern.find_first_of(R"(\^$|?*+()[]{})") != std::string::npos) return std::nullopt;
    return pattern;
  }

 private:
  using Kind = Expression::Kind;

  const std::string* text(const Expression& expression) const {
    if (expression.kind != Kind::Term) return nullptr;
    return expression.term.variable ? &*pins_[*expression.term.variable] : &expression.term.constant.text;
  }

  bool is_text(const Term& term) const {
    return term.variable ? rule_.variables[*term.variable].type == ValueType::Symbol : !term.constant.numeric;
  }

  /// Applies the expression's operator to the values of its operands.
  static std::optional<long double> apply(const Expression& expression,
                                          const std::vector<long double>& values) {
    const long double first = values.front();
    const long double last = values.back();
    const auto unless_zero = [&](long double result) {
      return last != 0 ? std::optional(result) : std::nullopt;
    };
    switch (expression.kind) {
      case Kind::Negate:
        return -first;
      case Kind::Add:
        return first + last;
      case Kind::Subtract:
        return first - last;
      case Kind::Multiply:
        return first * last;
      case Kind::Divide:
        return unless_zero(first / last);
      case Kind::Quotient:
        return unless_zero(std::trunc(first / last));
      case Kind::Modulo:
        return unless_zero(std::fmod(first, last));
      case Kind::Power:
        return last >= 0 && last == std::trunc(last) ? std::optional(std::pow(first, last)) : std::nullopt;
      case Kind::Compare:
        if (first != last && std::abs(first - last) < kRounding) return std::nullopt;
        return compare(first, expression.comparator, last);
      case Kind::Not:
        return first == 0;
      case Kind::And:
        return std::ranges::count(values, 0.0L) == 0;
      case Kind::Or:
        return std::ranges::count(values, 0.0L) < std::ssize(values);
      case Kind::Choice:
        return first != 0 ? values[1] : last;
      default:
        return std::nullopt;
    }
  }

  const Rule& rule_;
  const Pins& pins_;
};

/// Tries small numbers, and values near the rule's constants, one variable after another.
class PinSearch {
 public:
  PinSearch(const Rule& rule, Pins& pins, VariableSet open) : rule_(rule), pins_(pins), open_(open) {
    for (const Expression& condition : rule.conditions) collect(condition);
    if (rule.weight) collect(*rule.weight);
    for (const Comparison& comparison : rule.comparisons) {
      collect(comparison.left);
      collect(comparison.right);
    }
    for (const char* far : {"1000000", "-1"}) candidates_.emplace_back(far);
  }

  /// Pins each open variable from `from` onwards, and returns whether the filters then pass.
  bool run(VariableId from = 0) {
    while (from < pins_.size() && !open_[from]) ++from;
    if (!budget_.spend(1) || !may_pass()) return false;
    if (from == pins_.size()) return true;
    open_.reset(from);
    for (const std::string& candidate : candidates_) {
      if (!fits(candidate, rule_.variables[from].type)) continue;
      pins_[from] = candidate;
      if (run(from + 1)) return true;
    }
    pins_[from].reset();
    open_.set(from);
    return false;
  }

 private:
  static bool fits(const std::string& value, ValueType type) {
    if (type == ValueType::Symbol) return !value.empty();
    const std::optional<long double> number = read_decimal(value);
    if (!number || type == ValueType::Float) return number.has_value();
    return value.find_first_not_of("-0123456789") == std::string::npos &&
           (*number >= 0 || type == ValueType::Number);
  }

  void collect(const Term& term) {
    if (term.variable) return;
    candidates_.push_back(PinnedEvaluator::shortest_match(term.constant.text).value_or(term.constant.text));
    const std::optional<long double> number = read_decimal(term.constant.text);
    if (!number || std::abs(*number) > kLargestWithNeighbours) return;
    for (const int step : {1, -1}) candidates_.push_back(std::to_string(std::llround(*number) + step));
  }

  void collect(const Expression& expression) {
    if (expression.kind == Expression::Kind::Term) collect(expression.term);
    for (const Expression& operand : expression.operands) collect(operand);
  }

  /// Whether the filters hold and the weight is positive, as far as the pins so far decide them.
  bool may_pass() const {
    const auto is_positive = [&](const Expression& expression) {
      return (variables_of(expression) & open_).any() ||
             PinnedEvaluator(rule_, pins_).value(expression).value_or(0) > kRounding;
    };
    const auto holds = [&](const Comparison& comparison) {
      const auto text = [&](const Term& term) {
        return term.variable ? pins_[*term.variable] : std::optional(term.constant.text);
      };
      const std::optional<std::string> left = text(comparison.left);
      const std::optional<std::string> right = text(comparison.right);
      return !left || !right ||
             satisfies(*left, comparison.comparator, *right, compares_numbers(rule_, comparison));
    };
    return std::ranges::all_of(rule_.conditions, is_positive) &&
           (!rule_.weight || is_positive(*rule_.weight)) && std::ranges::all_of(rule_.comparisons, holds);
  }

  const Rule& rule_;
  Pins& pins_;
  VariableSet open_;  ///< The variables that still need a pin.
  std::vector<std::string> candidates_{"1", "0", "2"};
  WorkBudget budget_{kPinningSteps};
};

/// Whether the computed column `condition` reads `column`, or a stored column that `column` reads too.
bool reads_column(const Column& condition, const Column& column) {
  return std::ranges::any_of(condition.reads, [&](const std::string& read) {
    return column.kind == ColumnKind::Named ? column.name == read
                                            : std::ranges::count(column.reads, read) > 0;
  });
}

/// Replaces the constant that tests each SQL condition by a variable pinned to it, and returns the variables
/// that the conditions read. Those must be pinned too, since all that is known of a condition is that some
/// row passes it.
VariableSet pin_sql_conditions(const Query& query, Rule& rule, Pins& pins) {
  VariableSet read;
  for (Atom& atom : rule.body) {
    const std::vector<Column>& columns = query.relations[atom.relation].columns;
    const std::vector<Term> terms = atom.terms;
    for (std::size_t i = 0; i < columns.size(); ++i) {
      if (columns[i].kind != ColumnKind::Computed || terms[i].variable) continue;
      for (std::size_t other = 0; other < columns.size(); ++other) {
        if (reads_column(columns[i], columns[other])) read |= variables_of({terms[other]});
      }
      if (rule.variables.size() == kMaxRuleVariables) continue;
      atom.terms[i].variable = static_cast<VariableId>(rule.variables.size());
      rule.variables.push_back({.name = columns[i].name, .type = columns[i].type});
      pins.emplace_back(terms[i].constant.text);
    }
  }
  return read;
}

/// Spreads pins across a self-join, where one tuple plays several atoms: a column that one atom pins is
/// pinned in the other atoms that make no use of it. Two SQL conditions on one relation may exclude each
/// other, so if it has several, an atom is taken to fail those that it does not test.
void pin_unused_columns(const Query& query, const Rule& rule, Pins& pins) {
  std::vector<int> uses(pins.size());
  std::map<std::pair<RelationId, std::size_t>, std::string> by_column;
  std::map<RelationId, std::set<std::size_t>> conditions;
  for (const Atom& atom : rule.body) {
    for (std::size_t i = 0; i < atom.terms.size(); ++i) {
      const auto variable = atom.terms[i].variable;
      if (!variable || ++uses[*variable] > 1 || !pins[*variable]) continue;
      by_column.emplace(std::pair(atom.relation, i), *pins[*variable]);
      if (query.relations[atom.relation].columns[i].kind == ColumnKind::Computed)
        conditions[atom.relation].insert(i);
    }
  }
  const VariableSet filtered = filtered_variables(rule);
  for (const Atom& atom : rule.body) {
    for (std::size_t i = 0; i < atom.terms.size(); ++i) {
      const auto variable = atom.terms[i].variable;
      const auto pinned = by_column.find({atom.relation, i});
      if (pinned == by_column.end() || !variable || uses[*variable] > 1 || filtered[*variable] ||
          pins[*variable])
        continue;
      const std::set<std::size_t>& own = conditions[atom.relation];
      pins[*variable] = own.size() > 1 && own.contains(i) ? "0" : pinned->second;
    }
  }
}

}  // namespace

std::optional<Pins> pin_variables(const Query& query, Rule& rule) {
  Pins pins(rule.variables.size());
  VariableSet open = pin_sql_conditions(query, rule, pins) | weight_variables(rule);
  for (const Expression& condition : rule.conditions) open |= variables_of(condition);
  const auto supplies = find_value_supplies(rule);
  for (std::size_t i = 0; i < pins.size(); ++i) {
    if (supplies && !open[i] && (*supplies)[i].kind == ValueSupply::Kind::Single)
      pins[i] = (*supplies)[i].text;
  }
  if (!PinSearch(rule, pins, open).run()) return std::nullopt;
  pin_unused_columns(query, rule, pins);
  return pins;
}

}  // namespace delprop
