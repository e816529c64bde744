#include "solver/prepare/weights.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <iterator>
#include <memory>
#include <optional>
#include <utility>

#include "solver/prepare/expression.h"

namespace delprop {
namespace {

/// An expression is expanded into at most this many products, since each becomes a body that must be counted.
constexpr std::size_t kMostProducts = 16;
/// A weight that a database computed in floating point is rounded to this many significant digits, since the
/// rest are noise: 3 * 12.45 comes out as 37.349999999999994.
constexpr int kFloatingDigits = 14;
constexpr std::uint64_t kFloatingUnits = 100'000'000'000'000;  // 10^kFloatingDigits

/// For each product, the indices of its factors in a separate list.
using SumOfProducts = std::vector<std::vector<std::size_t>>;

struct Factor {
  std::size_t atom = 0;
  std::vector<KeyId> keys;  ///< The key of each row, by its place in the atom's table.
  Counts units;             ///< The factor's value for each key.
  int decimals = 0;
};

/// The size of an array that can be indexed by the atom's table rows.
Row table_size(const BoundAtom& atom) {
  return atom.size == 0 ? 0 : atom.table_row(atom.size - 1) + 1;
}

/// Expands the expression into a sum of products, and appends their factors to `factors`. A sum that one
/// atom's row fixes stays a single factor.
SumOfProducts expand(const Expression& expression, Binding& binding, std::vector<Expression>& factors) {
  using Kind = Expression::Kind;
  const std::vector<Expression>& operands = expression.operands;
  const std::size_t known = factors.size();
  SumOfProducts sum;
  if (expression.kind == Kind::Add && !binding.find_holder(variables_in(expression), true)) {
    sum = expand(operands[0], binding, factors);
    std::ranges::move(expand(operands[1], binding, factors), std::back_inserter(sum));
  } else if (expression.kind == Kind::Multiply ||
             (expression.kind == Kind::Divide && variables_in(operands[1]).empty())) {
    Expression inverse = expression;
    inverse.operands[0] = {.term = {.constant = {"1", true}}};
    const SumOfProducts lefts = expand(operands[0], binding, factors);
    const SumOfProducts rights = expression.kind == Kind::Multiply ? expand(operands[1], binding, factors)
                                                                   : SumOfProducts{{factors.size()}};
    if (expression.kind == Kind::Divide) factors.push_back(std::move(inverse));
    for (const auto& left : lefts) {
      for (const auto& right : rights) {
        std::vector<std::size_t>& product = sum.emplace_back(left);
        product.insert(product.end(), right.begin(), right.end());
      }
    }
  }
  if (!sum.empty() && sum.size() <= kMostProducts) return sum;
  factors.resize(known);
  factors.push_back(expression);
  return {{known}};
}

class Weigher {
 public:
  explicit Weigher(Binding& binding) : binding_(binding) {}

  /// Weighs the rule factor by factor. Returns nothing if a factor is inexact, or is negative or no number in
  /// some match; the term as a whole may still be valid.
  std::optional<std::vector<WeightedBody>> by_factors() {
    std::vector<Expression> expressions;
    const SumOfProducts sum = expand(*binding_.rule.weight, binding_, expressions);
    std::vector<Factor> factors;
    for (const Expression& expression : expressions) {
      std::optional<Factor> factor = evaluate(expression, false);
      if (!factor) return std::nullopt;
      factors.push_back(std::move(*factor));
    }
    return bodies_of(sum, factors);
  }

  /// Weighs the rule with its whole term as one factor. Throws Fault if the term is invalid in some match.
  std::vector<WeightedBody> as_a_whole() {
    return bodies_of({{0}}, {*evaluate(*binding_.rule.weight, true)});
  }

 private:
  /// Evaluates one factor on the rows of its holder, and drops the rows in which it is null, since the whole
  /// term is then null. Returns nothing if the factor is unusable and is not the whole term.
  std::optional<Factor> evaluate(const Expression& expression, bool is_whole) {
    const Holder holder = binding_.holder(variables_in(expression), true);
    Interpreter interpreter(binding_, expression, holder);
    Factor factor{.atom = holder.atom, .units = Counts(std::vector<std::uint64_t>(interpreter.key_count()))};
    std::vector<int> decimals(interpreter.key_count(), -1);  // -1 for a null.
    bool rounded = false;
    for (KeyId key = 0; key < interpreter.key_count(); ++key) {
      const std::optional<Ratio> number = interpreter.number(key);
      if (number && number->sign() < 0) interpreter.fail_as_negative(key, *number);
      if (!number || number->sign() < 0) continue;
      auto [nearest, exact] = nearest_decimal(*number);
      if (!exact && !is_whole) return std::nullopt;
      if (binding_.rule.is_weight_floating && nearest.decimals > 0 && nearest.units >= kFloatingUnits)
        nearest = nearest.rounded(kFloatingDigits);
      rounded = rounded || !exact;
      factor.units.set(key, nearest.units);
      decimals[key] = nearest.decimals;
      factor.decimals = std::max(factor.decimals, nearest.decimals);
    }
    if (const std::optional<Body> match = interpreter.failing_match()) {
      if (is_whole) interpreter.raise(*match);
      // Most likely the whole term fails in this match too. Trying just this match throws that Fault without
      // listing the others.
      Binding one = binding_;
      one.body = *match;
      Weigher(one).as_a_whole();
      return std::nullopt;
    }
    if (rounded) note_rounding();
    for (KeyId key = 0; key < decimals.size(); ++key) {
      if (decimals[key] < 0 || decimals[key] == factor.decimals) continue;
      factor.units.set(key, Decimal{factor.units[key], decimals[key]}.scaled_to(factor.decimals));
    }
    BoundAtom& atom = binding_.body.atoms[holder.atom];
    factor.keys.resize(table_size(atom));
    for (Row row = 0; row < atom.size; ++row) factor.keys[atom.table_row(row)] = interpreter.key_of(row);
    if (std::ranges::count(decimals, -1) > 0) {
      keep_rows(atom, [&](Row row) { return decimals[interpreter.key_of(row)] >= 0; });
    }
    return factor;
  }

  void note_rounding() {
    binding_.notices.push_back(
        {.severity = Severity::Information,
         .code = "terms-rounded",
         .message = fmt::format("a division does not end, so each term of the sum is rounded, to {} or more "
                                "decimal places",
                                kQuotientDecimals),
         .place = {.span = binding_.rule.weight->span}});
  }

  std::vector<WeightedBody> bodies_of(const SumOfProducts& sum, const std::vector<Factor>& factors) const {
    std::vector<WeightedBody> bodies;
    for (const std::vector<std::size_t>& product : sum) {
      WeightedBody& weighted = bodies.emplace_back(WeightedBody{binding_.body});
      std::vector<std::shared_ptr<Counts>> weights(weighted.body.atoms.size());
      for (const std::size_t index : product) {
        const Factor& factor = factors[index];
        BoundAtom& atom = weighted.body.atoms[factor.atom];
        if (!atom.weights) {
          weights[factor.atom] = std::make_shared<Counts>(std::vector<std::uint64_t>(table_size(atom), 1));
          atom.weights = weights[factor.atom];
        }
        for (Row row = 0; row < atom.size; ++row) {
          const Row place = atom.table_row(row);
          weights[factor.atom]->multiply(place, factor.units, factor.keys[place]);
        }
        weighted.decimals += factor.decimals;
      }
      for (BoundAtom& atom : weighted.body.atoms) {
        if (atom.weights) keep_rows(atom, [&](Row row) { return atom.weight(row) > 0; });
      }
    }
    return bodies;
  }

  Binding& binding_;
};

}  // namespace

std::vector<WeightedBody> weigh(Binding& binding) {
  Binding attempt = binding;
  if (auto bodies = Weigher(attempt).by_factors()) return std::move(*bodies);
  return Weigher(binding).as_a_whole();
}

void add_decimals(Body& body, int places) {
  if (places == 0) return;
  assert(is_weighted(body));
  BoundAtom& atom =
      *std::ranges::find_if(body.atoms, [](const BoundAtom& one) { return one.weights != nullptr; });
  Counts weights = *atom.weights;
  const Count scale = pow(Count(10), places);
  for (std::size_t place = 0; place < weights.size(); ++place) weights.set(place, weights[place] * scale);
  atom.weights = std::make_shared<const Counts>(std::move(weights));
}

}  // namespace delprop
