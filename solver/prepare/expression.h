// Conditions and arithmetic on the rows of one atom.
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

/// An expression is worked out once for each distinct value of its variables, not for each row.
class Interpreter {
 public:
  /// The holder has the expression's variables.
  Interpreter(const Binding& binding, const Expression& expression, const Holder& holder);

  KeyId key_count() const { return static_cast<KeyId>(first_rows_.size()); }
  KeyId key_of(Row row) const { return keys_[row]; }

  /// These two give nothing for a null, and for a failure, which they record.
  std::optional<Ratio> number(KeyId key);
  std::optional<bool> holds(KeyId key);
  /// Records that the number is of no use as a weight.
  void fail_as_negative(KeyId key, const Ratio& number);

  bool has_failed(KeyId key) const { return failed_[key]; }
  /// A failure matters only in a row that is in a match. This gives such a match, if there is one.
  std::optional<Body> failing_match() const;
  /// Throws the failure in that match as a Fault, at the row that it comes from.
  [[noreturn]] void raise(const Body& match);

 private:
  struct Failure {
    std::string message;
    const Expression* culprit = nullptr;
  };

  std::nullopt_t fail(std::string message, const Expression& culprit);
  ValueId value_of(VariableId variable) const;
  bool is_numeric(const Expression& expression) const;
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
  KeyId key_ = 0;                   // Being worked out.
  std::optional<Failure> failure_;  // The first of that key.
  std::map<VariableId, NumberReader> readers_;
  std::map<const Term*, std::optional<Decimal>> constants_;
  std::map<std::string, std::shared_ptr<const re2::RE2>> patterns_;
};

/// The nearest decimal with at most kQuotientDecimals more places, and whether it is exact.
inline constexpr int kQuotientDecimals = 15;
std::pair<Decimal, bool> nearest_decimal(const Ratio& ratio);

}  // namespace delprop
