// Evaluates conditions and arithmetic, in exact fractions, on the rows of one atom.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "solver/join/keys.h"
#include "solver/prepare/binding.h"
#include "solver/prepare/ratio.h"

namespace re2 {
class RE2;
}  // namespace re2

namespace delprop {

/// The variables that the expression reads, in ascending order and each once.
std::vector<VariableId> variables_in(const Expression& expression);

/// Evaluates one expression on the rows of a Holder. Rows that agree in the expression's variables share a
/// key, and the expression is evaluated for each key, not for each row.
class Interpreter {
 public:
  /// The holder must have the expression's variables. All three arguments must outlive the interpreter.
  Interpreter(const Binding& binding, const Expression& expression, const Holder& holder);

  KeyId key_count() const { return static_cast<KeyId>(first_rows_.size()); }
  KeyId key_of(Row row) const { return keys_[row]; }

  /// The expression's value for the key. Returns nothing if the value is null, or if evaluating it fails,
  /// which is recorded.
  std::optional<Ratio> number(KeyId key);
  /// Whether number(key) is other than 0; nothing for a null or a failure.
  std::optional<bool> holds(KeyId key);
  /// Records a failure for the key, since its value is negative and so cannot be a weight.
  void fail_as_negative(KeyId key, const Ratio& number);

  bool has_failed(KeyId key) const { return failed_[key]; }
  /// A match that uses a row whose evaluation failed, if there is one. A failure in any other row is
  /// harmless.
  std::optional<Body> failing_match() const;
  /// Throws the failure in a match from failing_match() as a Fault, placed at the source row that caused it.
  [[noreturn]] void raise(const Body& match);

 private:
  struct Failure {
    std::string message;
    const Expression* culprit = nullptr;
  };

  std::nullopt_t fail(std::string message, const Expression& culprit);
  ValueId value_of(VariableId variable) const;
  bool is_numeric(const Expression& expression) const;
  /// The branch that a Choice takes for the current key, or any other expression itself.
  const Expression& chosen(const Expression& expression);
  std::optional<Decimal> read(const Term& term);
  std::optional<Ratio> number_of(const Expression& expression);
  std::optional<Ratio> divide(const Expression& expression, const Ratio& left, const Ratio& right);
  std::optional<Ratio> power(const Expression& expression, const Ratio& base, const Ratio& exponent);
  std::optional<std::string> text_of(const Expression& expression);
  std::optional<bool> truth_of(const Expression& expression);
  std::optional<bool> comparison_of(const Expression& expression);
  std::optional<bool> search_of(const Expression& expression);

  const Binding& binding_;
  const Expression& expression_;
  const Holder& holder_;
  std::vector<KeyId> keys_;
  std::vector<Row> first_rows_;
  std::vector<bool> failed_;
  KeyId key_ = 0;                   // The key that is being evaluated.
  std::optional<Failure> failure_;  // The first failure in evaluating `key_`.
  std::map<VariableId, NumberReader> readers_;
  std::map<const Term*, std::optional<Decimal>> constants_;
  std::map<std::string, std::shared_ptr<const re2::RE2>> patterns_;
};

inline constexpr int kQuotientDecimals = 15;
/// The decimal nearest to the ratio with at most kQuotientDecimals more places than its numerator, and
/// whether it is exact.
std::pair<Decimal, bool> nearest_decimal(const Ratio& ratio);

}  // namespace delprop
