#include "analysis/sql/binder.h"

#include <fmt/core.h>

#include <algorithm>
#include <ranges>

#include "analysis/model/values.h"
#include "analysis/sql/comparing.h"
#include "analysis/sql/functions.h"
#include "analysis/sql/refusal.h"
#include "base/phrases.h"

namespace delprop::sql {
namespace {

/// Views on views can double an expression at each level.
constexpr std::size_t kMaxValueBytes = std::size_t{1} << 20U;
constexpr std::size_t kMaxChoices = 200;

std::string_view sql_sign(Comparator comparator) {
  return comparator == Comparator::NotEqual ? "<>" : comparator_sign(comparator);
}

/// Whether `column = literal` holds for exactly one value as the solver reads it.
bool pins(const Value& column, const Value& literal) {
  if (column.column == nullptr || !literal.literal || !literal.uses.empty()) return false;
  if (literal.literal->numeric)
    return column.typing.type == SqlType::Integer && literal.typing.type == SqlType::Integer;
  return column.typing.type == SqlType::Text &&
         (column.typing.collation.empty() || column.typing.collation == "locale");
}

Value null_number(Span span) {
  return constant_value("CAST(NULL AS INTEGER)", SqlType::Integer, span);
}

/// SQLite's own message for these would point into a statement that the user never wrote.
void refuse_standard_dates(const Node& node, const Statement& statement) {
  const bool is_literal = node.type == "TypeCast" && !node.token;
  if (!is_literal && (node.type != "FuncCall" || node.last("funcname") != "extract")) return;
  throw Mistake{{.code = "syntax",
                 .message = fmt::format(
                     "SQLite, whose dialect this database speaks, has no {}.",
                     is_literal ? "typed literals. Write '1995-03-15' or date('1995-03-15', '+3 months')"
                                : "EXTRACT. Write CAST(strftime('%Y', day) AS INTEGER)"),
                 .span = statement.span(node)}};
}

}  // namespace

std::optional<Comparator> comparator_named(std::string_view sign) {
  using enum Comparator;
  for (const Comparator each : {Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual}) {
    if (sql_sign(each) == sign) return each;
  }
  return std::nullopt;
}

Value Binder::bind(const Node& expression) const {
  if (expression.type == "ColumnRef") return column(expression);
  BoundColumns columns;
  if (std::optional<Value> opaque = gather(expression, columns)) return std::move(*opaque);
  std::set<UseId> uses;
  std::size_t size = 0;
  bool all_terms = true;
  for (const auto& [node, value] : columns) {
    uses.insert(value.uses.begin(), value.uses.end());
    size += value.size();
    all_terms &= value.is_term();
  }
  if (size > kMaxValueBytes)
    throw Obstacle{"an expression that unfolds to this size", {}, statement_.span(expression)};
  const bool is_term = all_terms && uses.size() <= 1;
  Value value = is_term ? term(expression, columns) : across_tables(expression);
  if (is_term) value.uses = std::move(uses);
  if (is_term || value.kind == Value::Kind::Arithmetic)
    value.typing = typing_of(expression, columns, schema_.dialect);
  if (value.kind == Value::Kind::Arithmetic && !value.typing.is_number())
    value.typing = {.type = SqlType::Decimal, .may_be_whole = true};
  return value;
}

Value Binder::column(const Node& reference) const {
  if (statement_.name_parts(reference).back().is("*"))
    return opaque_value("a whole row as one value", "List its columns.", statement_.span(reference));
  if (std::optional<Value> value = find_column(reference, statement_, scope_, schema_.dialect))
    return std::move(*value);
  const std::vector<Token> parts = statement_.name_parts(reference);
  for (const Node* target : targets_) {
    if (parts.size() == 1 && is_same_name((*target)["name"].value, parts.front().name(), schema_.dialect))
      return Binder(statement_, schema_, scope_).bind((*target)["val"]);
  }
  refuse_column(reference, statement_, scope_, schema_.dialect);
}

std::optional<Value> Binder::gather(const Node& node, BoundColumns& columns) const {
  if (node.type == "ColumnRef") {
    const Value& value = columns[&node] = column(node);
    return value.kind == Value::Kind::Opaque ? std::optional(value) : std::nullopt;
  }
  if (node.type == "SubLink") {
    return opaque_value("a subquery that is used as a value",
                        "Write its value, or use EXISTS or IN as a condition of its own.",
                        statement_.span(node));
  }
  if (schema_.dialect == Dialect::Sqlite) refuse_standard_dates(node, statement_);
  std::optional<Value> opaque;
  if (node.type == "FuncCall") {
    const std::string name = quoted_text(node.last("funcname"));
    const std::optional<FunctionKind> kind = function_kind(node, schema_);
    if (node["over"])
      throw Obstacle{"a window function", "If it only decorates the rows, leave it out.",
                     statement_.span(node)};
    if (kind == FunctionKind::ManyRows)
      throw Obstacle{name + ", which returns several rows or columns", {}, statement_.span(node)};
    if (kind == FunctionKind::Aggregate)
      opaque = opaque_value("the aggregate " + name + " in this place", {}, statement_.span(node));
    if (kind == FunctionKind::Volatile)
      opaque = opaque_value(name + ", which may write, or give another value each time",
                            "Store its values in a column.", statement_.span(node));
  }
  for (const Node& child : node.children) {
    std::optional<Value> inner = gather(child, columns);
    if (!opaque) opaque = std::move(inner);
  }
  return opaque;
}

Value Binder::term(const Node& node, const BoundColumns& columns) const {
  std::map<const Node*, std::string> sent;
  std::map<const Node*, std::string> shown;
  for (const auto& [reference, value] : columns) {
    sent[reference] = value.operand_sql();
    shown[reference] = statement_.name_parts(*reference).back().text;
  }
  Value value{.sql = statement_.text(node, sent),
              .shown = statement_.text(node, shown),
              .span = statement_.span(node)};
  if (node.type == "A_Const") {
    const Token& token = statement_.tokens()[*node.token];
    if (value.sql.find_first_not_of("0123456789.") == std::string::npos)
      value.literal = {value.sql, true, value.span};
    if (token.text.starts_with('\'') && token.text == value.sql)
      value.literal = {token.unquoted(), false, value.span};
  } else if (node["kind"].value == "AEXPR_OP" && node.last("name") == "=") {
    for (const auto& [one, other] : {std::pair("lexpr", "rexpr"), std::pair("rexpr", "lexpr")}) {
      if (node[one].type != "ColumnRef" || node[other].type != "A_Const") continue;
      const Value literal = bind(node[other]);
      if (!pins(columns.at(&node[one]), literal)) continue;
      value.literal = literal.literal;
      value.operands = {columns.at(&node[one])};
    }
  }
  return value;
}

Value Binder::compare(Value left, Comparator comparator, Value right, Span span) const {
  std::set<UseId> uses = left.uses;
  uses.insert(right.uses.begin(), right.uses.end());
  if (!left.is_term() || !right.is_term() || uses.size() > 1)
    return comparison(std::move(left), comparator, std::move(right), schema_.dialect, span);
  return {.uses = std::move(uses),
          .sql = fmt::format("{} {} {}", left.operand_sql(), sql_sign(comparator), right.operand_sql()),
          .shown = fmt::format("{} {} {}", left.shown, sql_sign(comparator), right.shown),
          .typing = {.type = SqlType::Boolean},
          .span = span};
}

Value Binder::across_tables(const Node& node) const {
  const Span span = statement_.span(node);
  if (node.type == "A_Expr") return operation(node);
  if (node.type == "CaseExpr") return choice(node);
  if (node.type == "NullTest") {
    Value test = null_test(bind(node["arg"]));
    return node["nulltesttype"].value == "IS_NULL" ? test : negation(std::move(test));
  }
  std::vector<Value> operands;
  for (const Node* operand : node.all("args")) operands.push_back(bind(*operand));
  if (node["boolop"].value == "NOT_EXPR") return negation(std::move(operands.front()));
  if (node.type == "BoolExpr")
    return junction(node["boolop"].value == "AND_EXPR" ? Value::Kind::And : Value::Kind::Or,
                    std::move(operands), span);
  if (node.type == "CoalesceExpr") {
    Value first = std::move(operands.back());
    for (auto each = operands.rbegin() + 1; each != operands.rend(); ++each)
      first = choose(null_test(*each), std::move(first), *each);
    return first;
  }
  const std::string what = node.type == "FuncCall"   ? quoted_text(node.last("funcname"))
                           : node.type == "TypeCast" ? "a CAST"
                                                     : "an expression of this kind";
  return opaque_value(
      what + " over the columns of several tables",
      "Apply it to each table's columns apart, and combine those by arithmetic, comparisons or CASE.", span);
}

Value Binder::operation(const Node& node) const {
  using enum Comparator;
  const Span span = statement_.span(node);
  const std::string& kind = node["kind"].value;
  const std::string sign = node.last("name");
  const auto with = [&](Comparator comparator, const Node& right) {
    return compare(bind(node["lexpr"]), comparator, bind(right), span);
  };
  const std::vector<const Node*> items = node["rexpr"].all("items");
  std::vector<Value> parts;
  if (kind == "AEXPR_OP" && sign == "=" && node["lexpr"].type == "RowExpr") {
    const std::vector<const Node*> left = node["lexpr"].all("args");
    const std::vector<const Node*> right = node["rexpr"].all("args");
    for (std::size_t i = 0; i < left.size() && left.size() == right.size(); ++i)
      parts.push_back(compare(bind(*left[i]), Equal, bind(*right[i]), span));
    if (!parts.empty()) return junction(Value::Kind::And, std::move(parts), span);
  } else if (kind == "AEXPR_OP" && comparator_named(sign)) {
    return with(*comparator_named(sign), node["rexpr"]);
  } else if (kind == "AEXPR_OP" && is_listed(sign, " + - * / % ")) {
    return arithmetic(node);
  } else if (kind == "AEXPR_BETWEEN" || kind == "AEXPR_NOT_BETWEEN") {
    Value within =
        junction(Value::Kind::And, {with(GreaterOrEqual, *items[0]), with(LessOrEqual, *items[1])}, span);
    return kind == "AEXPR_BETWEEN" ? within : negation(std::move(within));
  } else if (kind == "AEXPR_IN") {
    for (const Node* item : items) {
      Value listed = bind(*item);
      // In SQLite the items of a list have no affinity, and no say in the collation.
      if (schema_.dialect == Dialect::Sqlite && listed.is_term()) {
        listed = wrapped(std::move(listed), "coalesce(@, NULL)");
        listed.typing = {.type = listed.typing.type};
      }
      parts.push_back(compare(bind(node["lexpr"]), Equal, std::move(listed), span));
    }
    Value among = junction(Value::Kind::Or, std::move(parts), span);
    return sign == "=" ? among : negation(std::move(among));
  } else if (kind == "AEXPR_DISTINCT" || kind == "AEXPR_NOT_DISTINCT") {
    Value both_null =
        junction(Value::Kind::And, {null_test(bind(node["lexpr"])), null_test(bind(node["rexpr"]))}, span);
    Value same = compound(
        Value::Kind::Choice,
        {with(Equal, node["rexpr"]), constant_value("1 = 1", SqlType::Boolean, span), std::move(both_null)},
        span);
    return kind == "AEXPR_NOT_DISTINCT" ? same : negation(std::move(same));
  } else if (kind == "AEXPR_NULLIF") {
    return choose(with(Equal, node["rexpr"]), null_number(span), bind(node["lexpr"]));
  }
  return opaque_value(
      quoted_text(statement_.tokens()[*node.token].text) + " over the columns of several tables",
      "Across tables, use arithmetic, comparisons and CASE.", span);
}

Value Binder::arithmetic(const Node& node) const {
  const Span span = statement_.span(node);
  const std::string sign = node.last("name");
  const Value left = as_number(
      node["lexpr"] ? bind(node["lexpr"]) : constant_value("0", SqlType::Integer, span), schema_.dialect);
  const Value right = as_number(bind(node["rexpr"]), schema_.dialect);
  Value value = compound(Value::Kind::Arithmetic, {left, right}, span);
  if (value.kind == Value::Kind::Opaque) return value;
  value.sql = sign;
  const auto either = [&](auto test) { return test(left.typing) || test(right.typing); };
  const bool is_whole = !either([](const Typing& each) { return each.type != SqlType::Integer; });
  const bool is_real = either([](const Typing& each) { return each.type == SqlType::Real; });
  const bool is_exact =
      either([](const Typing& each) { return each.type == SqlType::Decimal && !each.may_be_whole; });
  if (sign == "%" && !is_whole)
    return opaque_value("a remainder across tables of what may be no whole numbers",
                        "CAST both sides to INTEGER.", span);
  if (sign != "/" || is_real || schema_.dialect == Dialect::DuckDb) return value;
  // `//` is a division of whole numbers, and `/?` one that SQLite decides for each pair of values.
  if (schema_.dialect == Dialect::Sqlite || is_whole) {
    value.sql = schema_.dialect == Dialect::Sqlite ? "/?" : "//";
  } else if (!is_exact || schema_.dialect == Dialect::Trino) {
    return opaque_value("a division across tables that the database may round",
                        "CAST one side to DOUBLE PRECISION, or both to BIGINT.", span);
  }
  return value;
}

Value Binder::choose(Value condition, Value then, Value otherwise) const {
  const Span span = condition.span;
  const auto is_null = [](const Value& each) { return each.sql == null_number({}).sql; };
  Typing typing{.type = (is_null(otherwise) ? then : otherwise).typing.type};
  if (!is_null(then) && then.typing.type != typing.type) {
    const bool are_numbers = typing.is_number() && then.typing.is_number();
    typing.type = !are_numbers                         ? SqlType::Unknown
                  : schema_.dialect == Dialect::Sqlite ? SqlType::Decimal
                                                       : std::max(typing.type, then.typing.type);
  }
  typing.may_be_whole = then.typing.may_be_whole || otherwise.typing.may_be_whole;
  Value value =
      compound(Value::Kind::Choice, {std::move(condition), std::move(then), std::move(otherwise)}, span);
  value.typing = std::move(typing);
  return value;
}

Value Binder::choice(const Node& node) const {
  const Span span = statement_.span(node);
  const auto result = [&](const Node& each) {
    return !each || each["isnull"] ? null_number(span) : bind(each);
  };
  Value value = result(node["defresult"]);
  const std::vector<const Node*> branches = node.all("args");
  if (branches.size() > kMaxChoices)
    return opaque_value("a CASE across tables with so many branches", "Join a table of the cases.", span);
  for (const Node* branch : std::views::reverse(branches)) {
    Value condition = bind((*branch)["expr"]);
    if (node["arg"]) condition = compare(bind(node["arg"]), Comparator::Equal, std::move(condition), span);
    value = choose(std::move(condition), result((*branch)["result"]), std::move(value));
  }
  return value;
}

}  // namespace delprop::sql
