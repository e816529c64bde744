#include "analysis/plan/expr.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>

#include "analysis/model/values.h"

namespace delprop::plan {
namespace {

/// Puts the operands side by side with a word between them, each in parentheses unless it is one token.
Expr infix(Expr::Shape shape, std::vector<Expr> operands, std::string_view word, Span span) {
  Expr all{.shape = shape, .text = {""}, .typing = {.type = SqlType::Boolean}, .span = span};
  for (Expr& operand : operands) {
    const bool is_token = operand.shape == Expr::Shape::Column || operand.shape == Expr::Shape::Literal;
    if (!all.operands.empty()) all.text.back() += fmt::format(" {} ", word);
    all.text.back() += is_token ? "" : "(";
    all.text.emplace_back(is_token ? "" : ")");
    all.operands.push_back(std::move(operand));
  }
  return all;
}

}  // namespace

Unsupported too_large_to_unfold(Span span) {
  return {"a query that unfolds to this size", "Use fewer unions, or fewer levels of views.", span};
}

Expr column_expr(ColumnRef column, Typing typing, Span span) {
  return {
      .shape = Expr::Shape::Column, .typing = std::move(typing), .span = span, .column = std::move(column)};
}

Expr scanned_column(NodeId scan, const TableSchema& table, std::uint32_t place, Span span) {
  const ColumnSchema& column = table.columns.at(place);
  return column_expr({scan, place, column.name, &column},
                     {column.type, column.declared_type, column.collation, true}, span);
}

Expr number_expr(std::string digits, Span span) {
  return {.shape = Expr::Shape::Literal,
          .text = {digits},
          .typing = {.type = SqlType::Integer},
          .span = span,
          .literal = {std::move(digits), true, span}};
}

Expr unsupported_expr(Unsupported refusal) {
  const Span span = refusal.span;
  return {.shape = Expr::Shape::Unsupported,
          .span = span,
          .refusal = std::make_shared<const Unsupported>(std::move(refusal))};
}

Expr parenthesized(Expr expr) {
  assert(!expr.text.empty());
  expr.text.front().insert(0, "(");
  expr.text.back() += ')';
  return expr;
}

Expr wrapped(const Expr& operand, std::string_view pattern, Typing typing) {
  const bool is_token = operand.shape == Expr::Shape::Column;
  Expr all{.text = {""}, .typing = std::move(typing), .span = operand.span};
  for (std::size_t hole = 0; (hole = pattern.find("{}")) != std::string_view::npos;) {
    all.text.back().append(pattern.substr(0, hole)).append(is_token ? "" : "(");
    all.text.emplace_back(is_token ? "" : ")");
    all.operands.push_back(operand);
    pattern.remove_prefix(hole + 2);
  }
  all.text.back() += pattern;
  return all;
}

Expr comparison(Expr left, Comparator comparator, Expr right, Span span) {
  Expr compared =
      infix(Expr::Shape::Compare, {std::move(left), std::move(right)}, sql_sign(comparator), span);
  compared.comparator = comparator;
  return compared;
}

Expr negation(Expr condition) {
  const Span span = condition.span;
  return {.shape = Expr::Shape::Not,
          .operands = {std::move(condition)},
          .text = {"NOT (", ")"},
          .typing = {.type = SqlType::Boolean},
          .span = span};
}

Expr null_test(const Expr& value) {
  // A type that delprop does not know may be composite, and then IS NULL would test its fields.
  const bool may_be_row = value.typing.type == SqlType::Unknown && !value.typing.declared.empty();
  Expr test =
      wrapped(value, may_be_row ? "{} IS NOT DISTINCT FROM NULL" : "{} IS NULL", {.type = SqlType::Boolean});
  test.operation = test.operands.front().consumer.operation = "is-null";
  return test;
}

Expr junction(Expr::Shape shape, std::vector<Expr> conditions, Span span) {
  assert(!conditions.empty() && (shape == Expr::Shape::And || shape == Expr::Shape::Or));
  if (conditions.size() == 1) return std::move(conditions.front());
  std::vector<Expr> parts;
  for (Expr& condition : conditions) {
    if (condition.shape == shape) {
      std::ranges::move(condition.operands, std::back_inserter(parts));
    } else {
      parts.push_back(std::move(condition));
    }
  }
  return infix(shape, std::move(parts), shape == Expr::Shape::And ? "AND" : "OR", span);
}

void for_each_part(const Expr& expr, const std::function<void(const Expr&)>& visit) {
  visit(expr);
  for (const Expr& operand : expr.operands) for_each_part(operand, visit);
}

std::set<NodeId> nodes_read(const Expr& expr) {
  std::set<NodeId> nodes;
  for_each_part(expr, [&](const Expr& part) {
    if (part.shape == Expr::Shape::Column) nodes.insert(part.column.node);
  });
  return nodes;
}

bool is_same(const Expr& one, const Expr& other) {
  using enum Expr::Shape;
  if (one.shape != other.shape || one.shape == Unsupported || one.shape == Subquery) return false;
  if (one.shape == Column)
    return one.column.node == other.column.node && one.column.place == other.column.place;
  if (one.text == other.text && std::ranges::equal(one.operands, other.operands, is_same)) return true;
  // `a = b` is `b = a`, unless the side that comes first decides the collation.
  return one.shape == Compare && one.comparator == Comparator::Equal &&
         other.comparator == Comparator::Equal &&
         one.operands[0].typing.collation == one.operands[1].typing.collation &&
         is_same(one.operands[0], other.operands[1]) && is_same(one.operands[1], other.operands[0]);
}

bool contains_same(const std::vector<Expr>& all, const Expr& wanted) {
  return std::ranges::any_of(all, [&](const Expr& each) { return is_same(each, wanted); });
}

std::string_view sql_sign(Comparator comparator) {
  return comparator == Comparator::NotEqual ? "<>" : comparator_sign(comparator);
}

std::optional<Comparator> comparator_named(std::string_view sign) {
  using enum Comparator;
  for (const Comparator each : {Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual}) {
    if (sql_sign(each) == sign) return each;
  }
  return std::nullopt;
}

}  // namespace delprop::plan
