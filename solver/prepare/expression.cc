#include "solver/prepare/expression.h"

#include <fmt/core.h>
#include <re2/re2.h>

#include <algorithm>
#include <cassert>
#include <utility>

#include "analysis/model/values.h"
#include "base/phrases.h"
#include "base/unicode.h"

namespace delprop {
namespace {

using Kind = Expression::Kind;

constexpr int kMostPowerDigits = 4000;
constexpr std::size_t kMostCachedPatterns = 256;
constexpr KeyId kKeysPerStopCheck = 4096;

std::string ratio_text(const Ratio& number) {
  return nearest_decimal(number).first.text();
}

}  // namespace

std::vector<VariableId> variables_in(const Expression& expression) {
  std::vector<VariableId> variables;
  if (expression.kind == Kind::Term && expression.term.variable)
    variables.push_back(*expression.term.variable);
  for (const Expression& operand : expression.operands) {
    std::vector<VariableId> both;
    std::ranges::set_union(variables, variables_in(operand), std::back_inserter(both));
    variables = std::move(both);
  }
  return variables;
}

std::pair<Decimal, bool> nearest_decimal(const Ratio& ratio) {
  if (ratio.denominator == 1) return {ratio.numerator, true};
  Decimal nearest{.decimals = ratio.numerator.decimals + kQuotientDecimals};
  const Count scaled = ratio.numerator.scaled_to(nearest.decimals);
  nearest.units = (2 * scaled + ratio.sign() * ratio.denominator) / (2 * ratio.denominator);
  const bool exact = nearest.units * ratio.denominator == scaled;
  for (; nearest.decimals > 0 && nearest.units % 10 == 0; --nearest.decimals) nearest.units /= 10;
  return {std::move(nearest), exact};
}

Interpreter::Interpreter(const Binding& binding, const Expression& expression, const Holder& holder)
    : binding_(binding), expression_(expression), holder_(holder) {
  Keys keys = number_keys({&holder.columns}, variables_in(expression));
  first_rows_ = first_rows(keys);
  keys_ = std::move(keys.of_rows[0]);
  failed_.resize(first_rows_.size());
}

std::optional<Ratio> Interpreter::number(KeyId key) {
  if (key % kKeysPerStopCheck == 0) binding_.control.throw_if_stopped();
  key_ = key;
  failure_.reset();
  std::optional<Ratio> number = number_of(expression_);
  if (failure_) number.reset();
  return number;
}

std::optional<bool> Interpreter::holds(KeyId key) {
  const std::optional<Ratio> truth = number(key);
  return truth ? std::optional(truth->sign() != 0) : std::nullopt;
}

void Interpreter::fail_as_negative(KeyId key, const Ratio& number) {
  key_ = key;
  // The blame goes to the innermost part that is negative and reads a variable.
  const Expression* culprit = &expression_;
  for (bool deeper = true; deeper && culprit->kind != Kind::Choice;) {
    const auto operand = std::ranges::find_if(culprit->operands, [&](const Expression& part) {
      const std::optional<Ratio> value = number_of(part);
      return value && value->sign() < 0 && !variables_in(part).empty();
    });
    deeper = operand != culprit->operands.end();
    if (deeper) culprit = &*operand;
  }
  fail(fmt::format(
           "this row adds the negative term {} to the sum, so deleting it would raise the total; leave "
           "such rows out with a comparison, or correct them",
           ratio_text(number)),
       *culprit);
}

std::optional<Body> Interpreter::failing_match() const {
  if (std::ranges::count(failed_, true) == 0) return std::nullopt;
  std::vector<Row> rows;
  for (Row row = 0; row < keys_.size(); ++row) {
    if (failed_[keys_[row]]) rows.push_back(row);
  }
  return binding_.match_through(holder_.atom, rows);
}

void Interpreter::raise(const Body& match) {
  Row row = 0;
  while (holder_.columns.tuple(row) != match.atoms[holder_.atom].tuple(0)) ++row;
  if (const std::optional<Ratio> value = number(keys_[row])) fail_as_negative(keys_[row], *value);
  assert(failure_.has_value());
  const std::vector<VariableId> variables = variables_in(*failure_->culprit);
  Place place{.span = failure_->culprit->span};
  if (!variables.empty()) {
    const BoundAtom& atom = match.atoms[binding_.atom_of(variables[0])];
    const SourceRow source = binding_.database.rows_of(atom.relation, {atom.table_row(0)}).rows[0];
    place.path = binding_.database.inputs()[source.input].source;
    place.line = source.row;
  }
  throw Fault(failure_->message, std::move(place));
}

std::nullopt_t Interpreter::fail(std::string message, const Expression& culprit) {
  failed_[key_] = true;
  if (!failure_) failure_ = {std::move(message), &culprit};
  return std::nullopt;
}

ValueId Interpreter::value_of(VariableId variable) const {
  return holder_.columns.column(variable)[first_rows_[key_]];
}

bool Interpreter::is_numeric(const Expression& expression) const {
  if (expression.kind != Kind::Term) return true;
  const std::optional<VariableId> variable = expression.term.variable;
  return variable && binding_.rule.variables[*variable].type != ValueType::Symbol;
}

const Expression& Interpreter::chosen(const Expression& expression) {
  // NOLINTNEXTLINE(bugprone-return-const-ref-from-parameter): expressions live in the rule.
  if (expression.kind != Kind::Choice) return expression;
  return chosen(expression.operands[truth_of(expression.operands[0]).value_or(false) ? 1 : 2]);
}

std::optional<Decimal> Interpreter::read(const Term& term) {
  if (!term.variable) {
    const auto [constant, fresh] = constants_.try_emplace(&term);
    if (fresh) constant->second = Decimal::parse(term.constant.text);
    return constant->second;
  }
  const ValueId value = value_of(*term.variable);
  if (value == kNullValue) return std::nullopt;
  return readers_.try_emplace(*term.variable, binding_, *term.variable, term.span).first->second(value);
}

std::optional<Ratio> Interpreter::number_of(const Expression& expression) {
  const std::vector<Expression>& operands = expression.operands;
  assert(expression.kind != Kind::Opaque);
  if (expression.kind == Kind::Choice) return number_of(chosen(expression));
  if (expression.kind == Kind::Term) {
    if (std::optional<Decimal> number = read(expression.term)) return Ratio{std::move(*number)};
    const std::optional<std::string> text = text_of(expression);
    if (!text) return std::nullopt;
    return fail(fmt::format("{} is not a number, but the query computes with it; correct it, or name it with "
                            "the `null` option",
                            quote_value(*text)),
                expression);
  }
  if (expression.kind >= Kind::Compare) {
    const std::optional<bool> truth = truth_of(expression);
    return truth ? std::optional(Ratio{{*truth ? 1 : 0}}) : std::nullopt;
  }
  const std::optional<Ratio> left = number_of(operands[0]);
  if (expression.kind == Kind::Negate) return left ? std::optional(-*left) : std::nullopt;
  const std::optional<Ratio> right = number_of(operands[1]);
  if (!left || !right) return std::nullopt;
  if (expression.kind == Kind::Add) return *left + *right;
  if (expression.kind == Kind::Subtract) return *left + -*right;
  if (expression.kind == Kind::Multiply) return *left * *right;
  return expression.kind == Kind::Power ? power(expression, *left, *right)
                                        : divide(expression, *left, *right);
}

std::optional<Ratio> Interpreter::divide(const Expression& expression, const Ratio& left,
                                         const Ratio& right) {
  if (right.sign() == 0 && binding_.is_sql()) return std::nullopt;
  if (right.sign() == 0) {
    return fail("division by zero; leave such rows out with a comparison, or correct them",
                expression.operands[expression.kind == Kind::Power ? 0 : 1]);
  }
  Ratio quotient = left * right.inverse();
  if (expression.kind == Kind::Divide || expression.kind == Kind::Power) return quotient;
  quotient = {{quotient.whole_part()}};
  return expression.kind == Kind::Quotient ? quotient : left + -(quotient * right);
}

std::optional<Ratio> Interpreter::power(const Expression& expression, const Ratio& base,
                                        const Ratio& exponent) {
  const Count whole = exponent.whole_part();
  const auto digits = std::max({abs(base.numerator.units).str().size(), base.denominator.str().size(),
                                static_cast<std::size_t>(base.numerator.decimals)});
  if (exponent != Ratio{{whole}} || abs(whole) * digits > kMostPowerDigits) {
    return fail(
        fmt::format("{} ^ {} cannot be worked out exactly; a power needs a whole exponent, and at most "
                    "{} digits",
                    ratio_text(base), ratio_text(exponent), kMostPowerDigits),
        expression);
  }
  const auto times = abs(whole).convert_to<int>();
  const Ratio raised{{pow(base.numerator.units, times), base.numerator.decimals * times},
                     pow(base.denominator, times)};
  return whole < 0 ? divide(expression, {{1}}, raised) : raised;
}

std::optional<std::string> Interpreter::text_of(const Expression& expression) {
  if (expression.kind == Kind::Choice) return text_of(chosen(expression));
  if (expression.kind != Kind::Term) {
    const std::optional<Ratio> number = number_of(expression);
    return number ? std::optional(ratio_text(*number)) : std::nullopt;
  }
  if (!expression.term.variable) return composed(expression.term.constant.text);
  const ValueId value = value_of(*expression.term.variable);
  return value == kNullValue ? std::nullopt : std::optional(binding_.database.text(value));
}

std::optional<bool> Interpreter::truth_of(const Expression& expression) {
  switch (expression.kind) {
    case Kind::Compare:
      return comparison_of(expression);
    case Kind::Contains:
    case Kind::Match:
      return search_of(expression);
    case Kind::Not: {
      const std::optional<bool> truth = truth_of(expression.operands[0]);
      return truth ? std::optional(!*truth) : std::nullopt;
    }
    case Kind::And:
    case Kind::Or: {
      const bool decisive = expression.kind == Kind::Or;
      std::optional<bool> result = !decisive;
      for (const Expression& operand : expression.operands) {
        const std::optional<bool> truth = truth_of(operand);
        if (truth == decisive) return decisive;
        if (!truth) result.reset();
      }
      return result;
    }
    default: {
      const std::optional<Ratio> number = number_of(expression);
      return number ? std::optional(number->sign() != 0) : std::nullopt;
    }
  }
}

std::optional<bool> Interpreter::comparison_of(const Expression& expression) {
  const Expression& left = chosen(expression.operands[0]);
  const Expression& right = chosen(expression.operands[1]);
  const Comparator comparator = expression.comparator;
  const auto is_written = [](const Expression& side) {
    return !side.term.variable && side.term.constant.numeric;
  };
  const int written = (is_written(left) ? 1 : 0) + (is_written(right) ? 1 : 0);
  const bool as_numbers =
      is_numeric(left) || is_numeric(right) || written >= (is_ordering(comparator) ? 1 : 2);
  // SQLite lets text stand among numbers, and sorts it after them.
  const auto is_text = [&](const Expression& side) {
    return !as_numbers || (binding_.is_sql() && side.kind == Kind::Term && !read(side.term));
  };
  if (!is_text(left) && !is_text(right)) {
    const std::optional<Ratio> a = number_of(left);
    const std::optional<Ratio> b = number_of(right);
    return a && b ? std::optional(compare(*a, comparator, *b)) : std::nullopt;
  }
  const std::optional<std::string> a = text_of(left);
  const std::optional<std::string> b = text_of(right);
  if (!a || !b) return std::nullopt;
  return compare(std::pair(is_text(left), *a), comparator, std::pair(is_text(right), *b));
}

std::optional<bool> Interpreter::search_of(const Expression& expression) {
  const std::optional<std::string> wanted = text_of(expression.operands[0]);
  const std::optional<std::string> text = text_of(expression.operands[1]);
  if (!wanted || !text) return std::nullopt;
  if (expression.kind == Kind::Contains) return text->find(*wanted) != std::string::npos;
  if (patterns_.size() > kMostCachedPatterns) patterns_.clear();
  std::shared_ptr<const RE2>& pattern = patterns_[*wanted];
  if (!pattern) pattern = std::make_shared<const RE2>(*wanted, RE2::Quiet);
  if (pattern->ok()) return RE2::FullMatch(*text, *pattern);
  return fail(fmt::format("{} is no valid pattern ({}); write it in RE2's syntax", quote_value(*wanted),
                          pattern->error()),
              expression.operands[0]);
}

}  // namespace delprop
