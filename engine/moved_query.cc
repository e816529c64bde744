#include "engine/moved_query.h"

#include <algorithm>
#include <memory>
#include <tuple>
#include <vector>

namespace delprop {
namespace {

// Each struct is taken apart by a structured binding, so a new member cannot be left out unnoticed: that
// would give results for a query that the user no longer has.
auto members(const Constant& constant) {
  const auto& [text, numeric, span] = constant;
  return std::tie(text, numeric, span);
}
auto members(const Term& term) {
  const auto& [variable, constant, span] = term;
  return std::tie(variable, constant, span);
}
auto members(const Variable& variable) {
  const auto& [name, type, joins_itself] = variable;
  return std::tie(name, type, joins_itself);
}
auto members(const Atom& atom) {
  const auto& [relation, terms, span] = atom;
  return std::tie(relation, terms, span);
}
auto members(const Comparison& comparison) {
  const auto& [left, comparator, right, span] = comparison;
  return std::tie(left, comparator, right, span);
}
auto members(const Expression& expression) {
  const auto& [kind, term, comparator, operands, span] = expression;
  return std::tie(kind, term, comparator, operands, span);
}
auto members(const SideQuery& side) {
  const auto& [query, keep, spare] = side;
  return std::tie(query, keep, spare);
}
auto members(const Rule& rule) {
  const auto& [variables, head, body, comparisons, span, conditions, negated, weight, is_floating] = rule;
  return std::tie(variables, head, body, comparisons, span, conditions, negated, weight, is_floating);
}
auto members(const Column& column) {
  const auto& [name, type, kind, sql, span] = column;
  return std::tie(name, type, kind, sql, span);
}
auto members(const InputOption& option) {
  const auto& [key, value, span] = option;
  return std::tie(key, value, span);
}
auto members(const Input& input) {
  const auto& [options, span] = input;
  return std::tie(options, span);
}
auto members(const Fact& fact) {
  const auto& [values, span, line] = fact;
  return std::tie(values, span, line);
}
auto members(const Relation& relation) {
  const auto& [name, columns, declared, keys, inputs, facts, span, table, is_protected, cost_column,
               aliases] = relation;
  return std::tie(name, columns, declared, keys, inputs, facts, span, table, is_protected, cost_column,
                  aliases);
}
auto members(const Query& query) {
  const auto& [name, span, rules, relations, measure, loss, sides] = query;
  return std::tie(name, span, rules, relations, measure, loss, sides);
}

struct Matcher {
  MovedSpans moved;

  bool match(const Span& before, const Span& after) {
    if (before != after) moved.emplace(before, after);
    return true;
  }

  template <typename T>
  bool match(const std::vector<T>& before, const std::vector<T>& after) {
    return std::ranges::equal(before, after, [this](const T& a, const T& b) { return match(a, b); });
  }

  template <typename T>
  bool match(const std::shared_ptr<T>& before, const std::shared_ptr<T>& after) {
    return before && after ? match(*before, *after) : before == after;
  }

  template <typename T>
  bool match(const std::optional<T>& before, const std::optional<T>& after) {
    return before && after ? match(*before, *after) : !before && !after;
  }

  template <typename T>
  bool match(const T& before, const T& after) {
    if constexpr (requires { members(before); }) {
      return std::apply(
          [&](const auto&... a) {
            return std::apply([&](const auto&... b) { return (this->match(a, b) && ...); }, members(after));
          },
          members(before));
    } else {
      return before == after;
    }
  }
};

}  // namespace

std::optional<MovedSpans> moved_spans(const Query& before, const Query& after) {
  Matcher matcher;
  if (!matcher.match(before, after)) return std::nullopt;
  return std::move(matcher.moved);
}

}  // namespace delprop
