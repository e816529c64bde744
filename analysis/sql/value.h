// Expressions with their names resolved, cut into the parts that each table's database can evaluate.
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/model/schema.h"

namespace delprop::sql {

/// Numbers the mentions of tables in a statement, so a self-join has two.
using UseId = std::uint32_t;

struct Typing {
  SqlType type = SqlType::Unknown;
  std::string declared;
  std::string collation;
  bool is_column = false;     ///< Or a cast. In SQLite only these convert what they are compared with.
  bool is_collated = false;   ///< By COLLATE, which wins over a column's collation.
  bool may_be_whole = false;  ///< A Decimal that the engine may take for an Integer.

  bool is_number() const {
    return type == SqlType::Integer || type == SqlType::Decimal || type == SqlType::Real;
  }
  bool is_text() const { return type == SqlType::Text || type == SqlType::PaddedText; }
  bool is_time() const { return type == SqlType::Date || type == SqlType::Timestamp; }
};

struct Value {
  enum class Kind {
    Term,  ///< Reads one table at most.
    RowId,
    Arithmetic,
    Compare,
    And,
    Or,
    Not,
    IsNull,
    Choice,
    Opaque,  ///< Harmless unless the measure depends on it.
  };
  Kind kind = Kind::Term;
  std::set<UseId> uses;
  std::string sql;  ///< Of a Term, over unqualified columns. Of Arithmetic its sign. Of Opaque, the rewrite.
  std::string shown;                     ///< For the user. Of Opaque, what it is.
  const ColumnSchema* column = nullptr;  ///< If it is just that.
  std::optional<Constant> literal;       ///< If it is just that, or says that its one operand equals it.
  Typing typing;
  ValueType read_as = ValueType::Symbol;
  Comparator comparator = Comparator::Equal;
  std::vector<Value> operands;
  Span span;

  bool is_term() const { return kind == Kind::Term; }
  /// Fit to stand in a larger expression.
  std::string operand_sql() const { return column != nullptr ? sql : "(" + sql + ")"; }
  std::size_t size() const;
};

bool is_same(const Value& one, const Value& other);

Value constant_value(std::string sql, SqlType type, Span span);
Value opaque_value(std::string what, std::string rewrite, Span span);
/// The term within more SQL, in which each `@` stands for it.
Value wrapped(Value term, std::string_view pattern);
Value compound(Value::Kind kind, std::vector<Value> operands, Span span);

/// These keep all that reads one table in one term.
Value negation(Value condition);
Value null_test(Value value);
Value junction(Value::Kind kind, std::vector<Value> operands, Span span);

/// Conditions that all hold just when this one does. What every side of an OR says is taken out of it, as is
/// what it implies of each single table.
std::vector<Value> conjuncts(Value condition);

}  // namespace delprop::sql
