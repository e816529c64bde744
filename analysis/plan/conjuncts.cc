#include "analysis/plan/conjuncts.h"

#include <algorithm>
#include <cassert>

namespace delprop::plan {
namespace {

/// The filter that an OR implies for one scan: the OR of each side's conjuncts that read only that scan.
/// Returns nothing if some side has no such conjunct.
std::optional<Expr> implied_filter(const std::vector<std::vector<Expr>>& sides, NodeId scan, Span span) {
  std::vector<Expr> filters;
  for (const std::vector<Expr>& side : sides) {
    std::vector<Expr> own;
    std::ranges::copy_if(side, std::back_inserter(own),
                         [&](const Expr& part) { return nodes_read(part) == std::set{scan}; });
    if (own.empty()) return std::nullopt;
    filters.push_back(junction(Expr::Shape::And, std::move(own), span));
  }
  return junction(Expr::Shape::Or, std::move(filters), span);
}

/// The conjuncts of an OR: those common to all its sides, the filters it implies, and the OR of what is left.
/// TPC-H's query 19 repeats its join in each side of an OR, where it would be a filter on a cross product.
std::vector<Expr> factored(const Expr& either) {
  std::vector<std::vector<Expr>> sides;
  sides.reserve(either.operands.size());
  for (const Expr& side : either.operands)
    sides.push_back(side.shape == Expr::Shape::And ? side.operands : std::vector{side});
  std::vector<Expr> all;
  std::ranges::copy_if(sides.front(), std::back_inserter(all), [&](const Expr& part) {
    return std::ranges::all_of(sides,
                               [&](const std::vector<Expr>& side) { return contains_same(side, part); });
  });
  for (std::vector<Expr>& side : sides)
    std::erase_if(side, [&](const Expr& part) { return contains_same(all, part); });
  if (std::ranges::any_of(sides, &std::vector<Expr>::empty)) return all;

  for (const NodeId scan : nodes_read(either)) {
    if (auto filter = implied_filter(sides, scan, either.span)) all.push_back(std::move(*filter));
  }
  std::vector<Expr> rest;
  rest.reserve(sides.size());
  for (std::vector<Expr>& side : sides)
    rest.push_back(junction(Expr::Shape::And, std::move(side), either.span));
  if (Expr remainder = junction(Expr::Shape::Or, std::move(rest), either.span);
      !contains_same(all, remainder))
    all.push_back(std::move(remainder));
  return all;
}

}  // namespace

std::vector<Expr> conjuncts(Expr condition) {
  if (nodes_read(condition).size() <= 1) return {std::move(condition)};
  if (condition.shape == Expr::Shape::Or) return factored(condition);
  if (condition.shape == Expr::Shape::Between) condition = as_two_comparisons(condition);
  if (condition.shape != Expr::Shape::And) return {std::move(condition)};
  std::vector<Expr> all;
  for (Expr& operand : condition.operands)
    std::ranges::move(conjuncts(std::move(operand)), std::back_inserter(all));
  return all;
}

Expr as_two_comparisons(const Expr& between) {
  assert(between.shape == Expr::Shape::Between);
  const std::vector<Expr>& parts = between.operands;
  return junction(Expr::Shape::And,
                  {comparison(parts[0], Comparator::GreaterOrEqual, parts[1], between.span),
                   comparison(parts[0], Comparator::LessOrEqual, parts[2], between.span)},
                  between.span);
}

bool fixes_column(const Expr& condition) {
  if (condition.shape != Expr::Shape::Compare || condition.comparator != Comparator::Equal) return false;
  const bool is_column_first = condition.operands[1].shape == Expr::Shape::Literal;
  const Expr& column = condition.operands[is_column_first ? 0 : 1];
  const Expr& literal = condition.operands[is_column_first ? 1 : 0];
  if (!column.is_stored_column() || literal.shape != Expr::Shape::Literal) return false;
  if (literal.literal.numeric)
    return column.typing.type == SqlType::Integer && literal.typing.type == SqlType::Integer;
  return column.typing.type == SqlType::Text &&
         (column.typing.collation.empty() || column.typing.collation == "locale");
}

bool is_equijoin(const Expr& condition) {
  return condition.shape == Expr::Shape::Compare && condition.comparator == Comparator::Equal &&
         nodes_read(condition).size() == 2 && std::ranges::all_of(condition.operands, [](const Expr& side) {
           return nodes_read(side).size() == 1;
         });
}

}  // namespace delprop::plan
