#include "analysis/sql/binder.h"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/sql/coercion.h"
#include "analysis/sql/functions.h"
#include "analysis/sql/invalid_sql.h"
#include "analysis/sql/typing.h"
#include "base/phrases.h"
#include "base/spelling.h"

namespace delprop::sql {
namespace {

using plan::Expr;
using Shape = plan::Expr::Shape;

/// Whether the node is an operator such as IN, LIKE or BETWEEN. Those bind more tightly than `=` in
/// PostgreSQL, but not in SQLite, so where one is an operand of a comparison, the parser's tree may not be
/// the database's.
bool has_ambiguous_precedence(const Node& node) {
  return node.type == "A_Expr" && !is_listed(node["kind"].value, " AEXPR_OP AEXPR_NULLIF ");
}

/// The shape of a node that is no column and no constant, and the nodes of its operands.
std::pair<Shape, std::vector<const Node*>> shape_of(const Node& node) {
  if (node.type == "CoalesceExpr" || (node.type == "FuncCall" && folded(node.last("funcname")) == "ifnull"))
    return {Shape::Coalesce, node.all("args")};
  if (node.type == "CaseExpr" && !node["arg"]) {
    std::vector<const Node*> parts;
    for (const Node* branch : node.all("args"))
      parts.insert(parts.end(), {&(*branch)["expr"], &(*branch)["result"]});
    if (node["defresult"]) parts.push_back(&node["defresult"]);
    return {Shape::Case, parts};
  }
  const std::string& kind = node["kind"].value;
  const Node& left = node["lexpr"];
  const Node& right = node["rexpr"];
  if (node.type != "A_Expr" || left.type == "RowExpr" || has_ambiguous_precedence(left) ||
      has_ambiguous_precedence(right)) {
    return {Shape::Other, {}};
  }
  if (kind == "AEXPR_NULLIF") return {Shape::NullIf, {&left, &right}};
  if (kind == "AEXPR_BETWEEN") return {Shape::Between, {&left, right.all("items")[0], right.all("items")[1]}};
  if (kind == "AEXPR_OP" && plan::comparator_named(node.last("name")))
    return {Shape::Compare, {&left, &right}};
  if (kind != "AEXPR_OP" || !is_listed(node.last("name"), " + - * / % ")) return {Shape::Other, {}};
  return {Shape::Arithmetic, left ? std::vector{&left, &right} : std::vector{&right}};
}

/// The node's function or operator, as Expr::operation names it.
std::string operation_of(const Node& node) {
  if (node.type == "FuncCall") return folded(node.last("funcname"));
  if (node.type == "TypeCast") return folded(node["typeName"].last("names"));
  if (node.type == "NullTest") return node["nulltesttype"].value == "IS_NULL" ? "is-null" : "is-not-null";
  if (node.type == "CaseExpr" && node["arg"]) return "in";
  const std::string& kind = node["kind"].value;
  if (kind == "AEXPR_IN") return node.last("name") == "=" ? "in" : "not-in";
  if (kind == "AEXPR_NULLIF") return "nullif";
  if (is_listed(kind, " AEXPR_LIKE AEXPR_ILIKE AEXPR_SIMILAR ")) return "like";
  return kind == "AEXPR_OP" || kind.ends_with("DISTINCT") ? node.last("name") : "";
}

/// Describes the node as the consumer of its operands.
Expr::Consumer consumer_of(const Node& node, const Statement& statement) {
  Expr::Consumer consumer{operation_of(node)};
  std::vector<const Node*> compared =
      node["rexpr"].type == "List" ? node["rexpr"].all("items") : node.all("rexpr");
  if (node.type == "CaseExpr") {
    for (const Node* branch : node.all("args")) compared.push_back(&(*branch)["expr"]);
  }
  if (!is_listed(consumer.operation, " in not-in like nullif = <> ")) return consumer;
  for (const Node* each : compared) {
    const Token token = statement.tokens()[statement.first_token(*each)];
    const bool is_number = token.kind == Token::Kind::Number;
    // In SQLite, a name in double quotes may be text.
    if ((each->type == "A_Const" && (is_number || token.kind == Token::Kind::String)) ||
        (each->type == "ColumnRef" && token.text.starts_with('"') && consumer.operation.ends_with("in")))
      consumer.constants.push_back({token.unquoted(), is_number, token.span});
  }
  return consumer;
}

/// Whether the node may yield the value of `child` as its own. A CASE's children include the parts of its
/// WHENs.
bool passes_on(const Node& node, const Node& child) {
  if (node.type == "CaseExpr" || node.type == "CaseWhen")
    return child.field != "arg" && child.field != "expr";
  if (node.type != "FuncCall") return is_listed(node.type, " CoalesceExpr CollateClause MinMaxExpr RowExpr ");
  const std::string name = operation_of(node);
  return is_listed(name, " if iif ") ? &child != &node["args"]
                                     : is_listed(name, " ifnull likely max min unlikely ");
}

/// Throws InvalidSql for a typed literal or an EXTRACT, which SQLite lacks. Its own message would point into
/// a statement that the user never wrote.
void refuse_standard_dates(const Node& node, const Statement& statement) {
  const bool is_literal = node.type == "TypeCast" && !node.token;
  if (!is_literal && (node.type != "FuncCall" || node.last("funcname") != "extract")) return;
  throw InvalidSql{{.code = "syntax",
                    .message = fmt::format(
                        "SQLite, whose dialect this database speaks, has no {}.",
                        is_literal ? "typed literals. Write '1995-03-15' or date('1995-03-15', '+3 months')"
                                   : "EXTRACT. Write CAST(strftime('%Y', day) AS INTEGER)"),
                    .span = statement.span(node)}};
}

/// Throws plan::Unsupported if the name is that of a column which the engine adds to each table.
void refuse_system_column(const Token& name, Span span, const Dialect& dialect) {
  if (is_listed(name.name(), dialect.system_columns))
    throw plan::Unsupported{
        "the system column " + quoted_text(name.name()),
        dialect.hidden_row_id.empty() ? "Use a declared column, such as the table's key." : "Write `rowid`.",
        span};
}

/// Makes a constant a Literal if its text is plain digits, or one string without escapes.
void note_literal(Expr& constant, const Token& token) {
  const std::string& text = constant.text.front();
  const bool is_number = text.find_first_not_of("0123456789.") == std::string::npos;
  if (!is_number && (!token.text.starts_with('\'') || token.text != text)) return;
  constant.shape = Shape::Literal;
  constant.literal = {is_number ? text : token.unquoted(), is_number, constant.span};
}

}  // namespace

Expr boolean_expr(const Node& node, std::vector<Expr> operands, Span span) {
  const std::string& word = node["boolop"].value;
  if (word == "NOT_EXPR") return plan::negation(std::move(operands.front()));
  return plan::junction(word == "AND_EXPR" ? Shape::And : Shape::Or, std::move(operands), span);
}

Expr Binder::bind(const Node& expression) const {
  if (expression.type == "ColumnRef") return column(expression);
  if (expression.type == "BoolExpr") return boolean(expression);
  if (const auto result = aggregates_.find(&expression); result != aggregates_.end()) return result->second;
  if (std::optional<Expr> equal = row_equality(expression)) return std::move(*equal);

  const auto [shape, nodes] = shape_of(expression);
  Operands operands;
  for (const Node* operand : nodes) {
    operands.emplace_back(operand, bind(*operand));
    operands.back().second.consumer =
        shape == Shape::Compare ? Expr::Consumer() : consumer_of(expression, statement_);
    operands.back().second.consumer.passes_on = passes_on(expression, *operand);
  }
  if (shape == Shape::Other) find_operands(expression, {.passes_on = true}, operands);
  for (auto& [node, operand] : operands) {
    if (operand.shape == Shape::Unsupported) return std::move(operand);
  }
  if (shape == Shape::Compare || shape == Shape::Between)
    pin_collation(operands[0].second, operands[1].second, schema_.dialect);
  Expr expr = with_text(expression, shape, std::move(operands));
  if (expr.shape == Shape::Compare) expr.comparator = *plan::comparator_named(expression.last("name"));
  if (expr.shape == Shape::Arithmetic) expr.sign = expression.last("name").front();
  if (expr.shape == Shape::Other && expression.type == "A_Const")
    note_literal(expr, statement_.tokens()[*expression.token]);
  return expr;
}

Expr Binder::column(const Node& reference) const {
  const std::vector<Token> parts = statement_.name_parts(reference);
  const auto whole_row = [&] {
    return plan::unsupported_expr(
        {"a whole row as one value", "List its columns.", statement_.span(reference)});
  };
  if (parts.back().is("*")) return whole_row();
  if (std::optional<Expr> found = find_column(reference, statement_, scope_, schema_.dialect))
    return std::move(*found);
  for (const Node* const& target : targets_) {
    if (parts.size() > 1 || !is_same_name((*target)["name"].value, parts.front().name(), schema_.dialect))
      continue;
    // The item sees at most the aliases before it.
    Binder earlier = *this;
    earlier.targets_.resize(schema_.dialect.is_always_lateral ? &target - targets_.data() : 0);
    const Expr value = earlier.bind((*target)["val"]);
    return value.shape == Shape::Column || value.shape == Shape::Unsupported ? value
                                                                             : plan::parenthesized(value);
  }
  if (names_row(parts, scope_, schema_.dialect)) return whole_row();
  refuse_system_column(parts.back(), statement_.span(reference), schema_.dialect);
  if (!schema_.dialect.has_quoted_text || parts.size() > 1 || !parts.front().text.starts_with('"'))
    refuse_column(reference, statement_, scope_, schema_.dialect);
  return quoted_string(parts.front(), statement_.span(reference));
}

/// Binds a name in double quotes that no column has as a string, as SQLite does. That could hide a typo, so
/// it warns if a column has a similar name.
Expr Binder::quoted_string(const Token& token, Span span) const {
  const std::string text = token.unquoted();
  if (const std::optional<Diagnostic> warning = quoted_text_warning(token, span, scope_, schema_.dialect))
    statement_.warn(*warning);
  std::string sql = "'";
  for (const char byte : text) sql.append(byte == '\'' ? 2 : 1, byte);
  return {.shape = Shape::Literal,
          .text = {sql + "'"},
          .typing = {.type = SqlType::Text},
          .span = span,
          .literal = {text, false, span}};
}

Expr Binder::boolean(const Node& node) const {
  std::vector<Expr> operands;
  for (const Node* operand : node.all("args")) operands.push_back(bind(*operand));
  return boolean_expr(node, std::move(operands), statement_.span(node));
}

/// Binds `(a, b) = (c, d)` as `a = c AND b = d`, so that it is seen to be a join. Returns nothing for any
/// other node.
std::optional<Expr> Binder::row_equality(const Node& node) const {
  if (node["kind"].value != "AEXPR_OP" || node.last("name") != "=" || node["lexpr"].type != "RowExpr" ||
      node["rexpr"].type != "RowExpr") {
    return std::nullopt;
  }
  const std::vector<const Node*> left = node["lexpr"].all("args");
  const std::vector<const Node*> right = node["rexpr"].all("args");
  if (left.empty() || left.size() != right.size()) return std::nullopt;
  const Span span = statement_.span(node);
  std::vector<Expr> parts;
  parts.reserve(left.size());
  for (std::size_t i = 0; i < left.size(); ++i) {
    Expr one = bind(*left[i]);
    Expr other = bind(*right[i]);
    pin_collation(one, other, schema_.dialect);
    parts.push_back(plan::comparison(std::move(one), Comparator::Equal, std::move(other), span));
  }
  return plan::junction(Shape::And, std::move(parts), span);
}

/// Returns an expression of shape Unsupported if the node is more than a function of the row's values, and
/// else nothing. Throws for the cases that `bind` lists, and for syntax that the dialect lacks.
std::optional<Expr> Binder::refused(const Node& node) const {
  const auto refusal = [&](std::string what, std::string rewrite = {}) {
    return plan::Unsupported{std::move(what), std::move(rewrite), statement_.span(node)};
  };
  if (node.type == "SubLink") {
    return plan::unsupported_expr(refusal("a subquery that is used as a value",
                                          "Write its value, or use EXISTS or IN as a condition of its own."));
  }
  if (!schema_.dialect.has_typed_literals) refuse_standard_dates(node, statement_);
  // PostgreSQL's parser takes SQLite's `@day` for an operator on a column.
  if (schema_.dialect.is_dynamically_typed && node.type == "A_Expr" && node.last("name") == "@")
    throw InvalidSql{{.code = "syntax", .message = kParameterMessage, .span = statement_.span(node)}};
  if (schema_.dialect.respelling == Dialect::Respelling::DuckDb && node.type == "A_Expr" &&
      node.last("name").ends_with('#'))
    throw refusal("a column that is given by its position", "Write its name.");
  if (node.type != "FuncCall") return std::nullopt;
  if (node["over"]) throw refusal("a window function", "If it only decorates the rows, leave it out.");
  const std::optional<FunctionKind> kind = function_kind(node, schema_);
  if (!kind) return std::nullopt;
  const std::string name = quoted_text(node.last("funcname"));
  if (kind == FunctionKind::ManyRows) throw refusal(name + ", which returns several rows or columns");
  return plan::unsupported_expr(kind == FunctionKind::Aggregate
                                    ? refusal("the aggregate " + name + " in this place")
                                    : refusal(name + ", which may write, or give another value each time",
                                              "Store its values in a column."));
}

/// Finds the largest parts of the node that have a shape, and any that cannot be sent to the database.
/// `outer` is the consumer of the node itself.
void Binder::find_operands(const Node& node, const Expr::Consumer& outer, Operands& operands) const {
  if (std::optional<Expr> refusal = refused(node)) operands.emplace_back(&node, std::move(*refusal));
  if (node.type == "SubLink" || node.children.empty()) return;
  const Expr::Consumer own = consumer_of(node, statement_);
  for (const Node& child : node.children) {
    const Expr::Consumer& consumer = passes_on(node, child) ? outer : own;
    if (child.type == "ColumnRef" || aggregates_.contains(&child) || shape_of(child).first != Shape::Other) {
      operands.emplace_back(&child, bind(child));
      operands.back().second.consumer = consumer;
    } else {
      find_operands(child, consumer, operands);
    }
  }
}

/// Builds the node's expression from its bound operands and the user's text around them.
Expr Binder::with_text(const Node& node, Shape shape, Operands operands) const {
  // The tree lists the parts of `position(a IN b)` and the like in another order than the text does.
  if (shape == Shape::Other)
    std::ranges::sort(operands, {}, [&](const auto& each) { return statement_.first_token(*each.first); });
  std::vector<const Node*> nodes;
  OperandTypes types;
  Expr expr{.shape = shape, .span = statement_.span(node), .operation = operation_of(node)};
  for (auto& [operand, bound] : operands) {
    nodes.push_back(operand);
    types[operand] = bound.typing;
    expr.operands.push_back(std::move(bound));
  }
  std::optional<std::vector<std::string>> text = statement_.text_around(node, nodes);
  if (!text) {
    return plan::unsupported_expr(
        {"this form of expression", "Write it with operators and plain function calls.", expr.span});
  }
  expr.text = std::move(*text);
  expr.typing = typing_of(node, types, schema_.dialect);
  return expr;
}

}  // namespace delprop::sql
