#include "analysis/sql/value.h"

#include <algorithm>

namespace delprop::sql {
namespace {

using Kind = Value::Kind;

void flatten(Kind kind, Value value, std::vector<Value>& parts) {
  if (value.kind != kind) return parts.push_back(std::move(value));
  for (Value& operand : value.operands) flatten(kind, std::move(operand), parts);
}

bool has_same(const std::vector<Value>& values, const Value& value) {
  return std::ranges::any_of(values, [&](const Value& each) { return is_same(each, value); });
}

/// The OR of what each side says of this table alone, if each says something.
std::optional<Value> implied_filter(const std::vector<std::vector<Value>>& sides, UseId use, Span span) {
  std::vector<Value> filters;
  for (const std::vector<Value>& side : sides) {
    std::vector<Value> own;
    for (const Value& part : side) {
      if (part.is_term() && part.uses.contains(use)) own.push_back(part);
    }
    if (own.empty()) return std::nullopt;
    filters.push_back(junction(Kind::And, std::move(own), span));
  }
  return junction(Kind::Or, std::move(filters), span);
}

}  // namespace

std::size_t Value::size() const {
  std::size_t total = 16 + sql.size();
  for (const Value& operand : operands) total += operand.size();
  return total;
}

bool is_same(const Value& one, const Value& other) {
  if (one.kind != other.kind || one.kind == Kind::Opaque || one.uses != other.uses || one.sql != other.sql ||
      one.comparator != other.comparator) {
    return false;
  }
  if (one.is_term() || std::ranges::equal(one.operands, other.operands, is_same)) return true;
  return one.kind == Kind::Compare && one.comparator == Comparator::Equal &&
         one.operands[0].typing.collation == one.operands[1].typing.collation &&
         is_same(one.operands[0], other.operands[1]) && is_same(one.operands[1], other.operands[0]);
}

Value constant_value(std::string sql, SqlType type, Span span) {
  Value value{.sql = sql, .shown = sql, .typing = {.type = type}, .span = span};
  if (sql.find_first_not_of("0123456789") == std::string::npos) value.literal = {std::move(sql), true, span};
  return value;
}

Value opaque_value(std::string what, std::string rewrite, Span span) {
  return {.kind = Kind::Opaque, .sql = std::move(rewrite), .shown = std::move(what), .span = span};
}

Value wrapped(Value term, std::string_view pattern) {
  const std::string inner = term.operand_sql();
  term.sql.clear();
  for (const char byte : pattern) term.sql += byte == '@' ? inner : std::string(1, byte);
  term.column = nullptr;
  term.literal.reset();
  term.operands.clear();
  return term;
}

Value compound(Kind kind, std::vector<Value> operands, Span span) {
  Value value{
      .kind = kind, .typing = {.type = SqlType::Boolean}, .operands = std::move(operands), .span = span};
  for (const Value& operand : value.operands) {
    if (operand.kind == Kind::Opaque) return operand;
    value.uses.insert(operand.uses.begin(), operand.uses.end());
  }
  return value;
}

Value negation(Value condition) {
  const Span span = condition.span;
  if (!condition.is_term()) return compound(Kind::Not, {std::move(condition)}, span);
  condition.shown = "NOT (" + condition.shown + ")";
  return wrapped(std::move(condition), "NOT @");
}

Value null_test(Value value) {
  const Span span = value.span;
  if (!value.is_term()) return compound(Kind::IsNull, {std::move(value)}, span);
  value.shown += " IS NULL";
  value.typing = {.type = SqlType::Boolean};
  return wrapped(std::move(value), "@ IS NULL");
}

Value junction(Kind kind, std::vector<Value> operands, Span span) {
  std::vector<Value> parts;
  for (Value& operand : operands) flatten(kind, std::move(operand), parts);
  std::vector<std::vector<Value>> groups;
  for (Value& part : parts) {
    const auto group = std::ranges::find_if(groups, [&](const std::vector<Value>& each) {
      return part.is_term() && each.front().is_term() && each.front().uses == part.uses;
    });
    (group == groups.end() ? groups.emplace_back() : *group).push_back(std::move(part));
  }
  parts.clear();
  for (std::vector<Value>& group : groups) {
    if (group.size() == 1) {
      parts.push_back(std::move(group.front()));
      continue;
    }
    Value& all = parts.emplace_back(
        Value{.uses = group.front().uses, .typing = {.type = SqlType::Boolean}, .span = group.front().span});
    for (const Value& each : group) {
      const char* word = all.sql.empty() ? "" : kind == Kind::And ? " AND " : " OR ";
      all.sql += word + each.operand_sql();
      all.shown += word + ("(" + each.shown + ")");
    }
  }
  return parts.size() == 1 ? std::move(parts.front()) : compound(kind, std::move(parts), span);
}

std::vector<Value> conjuncts(Value condition) {
  std::vector<Value> all;
  if (condition.kind != Kind::And && condition.kind != Kind::Or) return {std::move(condition)};
  if (condition.kind == Kind::And) {
    for (Value& operand : condition.operands)
      std::ranges::move(conjuncts(std::move(operand)), std::back_inserter(all));
    return all;
  }
  std::vector<std::vector<Value>> sides;
  for (Value& operand : condition.operands) flatten(Kind::And, std::move(operand), sides.emplace_back());
  for (const Value& part : sides.front()) {
    if (std::ranges::all_of(sides, [&](const std::vector<Value>& side) { return has_same(side, part); }))
      all.push_back(part);
  }
  for (std::vector<Value>& side : sides)
    std::erase_if(side, [&](const Value& part) { return has_same(all, part); });
  if (std::ranges::any_of(sides, &std::vector<Value>::empty)) return all;
  for (const UseId use : condition.uses) {
    if (auto filter = implied_filter(sides, use, condition.span)) all.push_back(std::move(*filter));
  }
  std::vector<Value> rest;
  rest.reserve(sides.size());
  for (std::vector<Value>& side : sides) rest.push_back(junction(Kind::And, std::move(side), condition.span));
  if (Value either = junction(Kind::Or, std::move(rest), condition.span); !has_same(all, either))
    all.push_back(std::move(either));
  return all;
}

}  // namespace delprop::sql
