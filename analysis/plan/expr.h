// A SQL expression whose names are resolved. It keeps the user's own text, so that the database can evaluate
// it, and has a shape only where delprop must reason about it.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/model/schema.h"

namespace delprop::plan {

/// Identifies an operator within one plan. Each mention of a table is a scan of its own, so a self-join has
/// two.
using NodeId = std::uint32_t;

/// As much of an expression's type as can be told without running it.
struct Typing {
  SqlType type = SqlType::Unknown;
  std::string declared;       ///< The type's name in the database's words, if a column or a cast gives it.
  std::string collation;      ///< As in ColumnSchema.
  bool has_affinity = false;  ///< In SQLite, a column or a cast converts the value that it is compared with.
  bool is_collated = false;   ///< The collation is from COLLATE, which wins over that of a column.
  bool may_be_whole = false;  ///< The type is Decimal, but the database may take it for an Integer.

  bool is_number() const {
    return type == SqlType::Integer || type == SqlType::Decimal || type == SqlType::Real;
  }
  bool is_text() const { return type == SqlType::Text || type == SqlType::PaddedText; }
  bool is_time() const { return type == SqlType::Date || type == SqlType::Timestamp; }
};

/// One column that an operator yields.
struct ColumnRef {
  NodeId node = 0;
  std::uint32_t place = 0;
  std::string name;
  const ColumnSchema* stored = nullptr;  ///< Null unless the operator is a scan whose table lists the column.
};

/// Thrown for valid SQL that delprop cannot solve.
struct Unsupported {
  std::string what;     ///< A noun phrase, such as "an outer join".
  std::string rewrite;  ///< A sentence that says what to write instead, or nothing.
  Span span;
  std::string view;  ///< The name of the database's view that holds it, if one does.
};

/// The refusal of a query that grows past a limit when its views and unions are unfolded.
Unsupported too_large_to_unfold(Span span);

struct Plan;

struct Expr {
  enum class Shape {
    Column,
    Literal,  ///< A plain number or string.
    Compare,
    Between,     ///< The operands are the value, the lower bound and the upper bound.
    Arithmetic,  ///< A binary operation, or a sign before one operand.
    And,
    Or,
    Not,
    Case,  ///< The operands are each WHEN followed by its THEN, and last the ELSE if there is one.
    Coalesce,
    NullIf,
    /// True if the operands compare by `comparator` with some row of `subquery`. EXISTS has no operands.
    Subquery,
    /// An expression that only the database understands. The operands are its largest parts with another
    /// shape.
    Other,
    /// An expression that cannot be sent to the database. It is an error only if the measure depends on it.
    Unsupported,
  };

  Shape shape = Shape::Other;
  std::vector<Expr> operands;
  /// The text before, between and after the operands, so one piece more than there are operands.
  std::vector<std::string> text;
  Typing typing;
  Span span;

  ColumnRef column;                            ///< For a Column.
  Constant literal;                            ///< For a Literal.
  Comparator comparator = Comparator::Equal;   ///< For a Compare or a Subquery.
  char sign = '+';                             ///< For Arithmetic: one of `+ - * / %`.
  std::shared_ptr<const Plan> subquery;        ///< For a Subquery.
  std::shared_ptr<const Unsupported> refusal;  ///< For an Unsupported.

  /// The outermost function or operator, in lower case, such as "upper", "+", "not-in" or "is-null". For a
  /// cast it is the name of the type, and for other syntax it is empty.
  std::string operation;
  /// The operation that has this expression as a direct operand. It may lie deep within a parent of shape
  /// Other.
  struct Consumer {
    std::string operation;
    /// The constants with which an IN, a LIKE, a CASE or a NULLIF compares the operand.
    std::vector<Constant> constants;
    /// The parent may yield this very value, as COALESCE does, so whatever consumes the parent consumes it
    /// too.
    bool passes_on = false;
  } consumer;
  /// The GROUP BY does not determine this value, so SQLite takes it from any one row of its group.
  bool is_arbitrary = false;

  bool is_stored_column() const { return shape == Shape::Column && column.stored != nullptr; }
  bool may_be_null() const {
    return shape != Shape::Literal && (!is_stored_column() || column.stored->nullable);
  }
};

Expr column_expr(ColumnRef column, Typing typing, Span span);
Expr scanned_column(NodeId scan, const TableSchema& table, std::uint32_t place, Span span);
Expr number_expr(std::string digits, Span span);
Expr unsupported_expr(Unsupported refusal);
/// The same expression, with parentheses around its text.
Expr parenthesized(Expr expr);
/// An expression of shape Other whose SQL is `pattern`, with the operand in place of each `{}`.
Expr wrapped(const Expr& operand, std::string_view pattern, Typing typing);
Expr comparison(Expr left, Comparator comparator, Expr right, Span span);
Expr negation(Expr condition);
Expr null_test(const Expr& value);
/// The AND or the OR of at least one condition.
Expr junction(Expr::Shape shape, std::vector<Expr> conditions, Span span);

/// Calls `visit` on the expression, and then on everything within it but the plans of subqueries.
void for_each_part(const Expr& expr, const std::function<void(const Expr&)>& visit);
/// The operators whose columns the expression reads.
std::set<NodeId> nodes_read(const Expr& expr);
/// Whether the two expressions always have the same value, as far as their text shows.
bool is_same(const Expr& one, const Expr& other);
bool contains_same(const std::vector<Expr>& all, const Expr& wanted);

/// The comparator as SQL writes it, so `<>` for NotEqual.
std::string_view sql_sign(Comparator comparator);
std::optional<Comparator> comparator_named(std::string_view sign);

}  // namespace delprop::plan
