// A query as the classifier and the solver see it: names resolved, views unfolded, types inferred.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "analysis/model/goal.h"
#include "base/diagnostic.h"

namespace delprop {

using VariableId = std::uint32_t;  ///< Index into Rule::variables.
using RelationId = std::uint32_t;  ///< Index into Query::relations.

enum class ValueType { Symbol, Number, Unsigned, Float };

struct Constant {
  std::string text;      ///< The value, without quotes or escapes.
  bool numeric = false;  ///< It was written as a number.
  Span span;

  friend bool operator==(const Constant&, const Constant&) = default;
};

/// A variable or a constant. Each `_` is a variable of its own.
struct Term {
  std::optional<VariableId> variable;
  Constant constant;  ///< Meaningful when `variable` is empty.
  Span span;

  friend bool operator==(const Term&, const Term&) = default;
};

struct Variable {
  std::string name;
  ValueType type = ValueType::Symbol;
  /// The variable must not be null, since it stood in a join that has been simplified away, such as an atom
  /// written twice.
  bool joins_itself = false;

  friend bool operator==(const Variable&, const Variable&) = default;
};

struct Atom {
  RelationId relation = 0;
  std::vector<Term> terms;
  Span span;

  friend bool operator==(const Atom&, const Atom&) = default;
};

enum class Comparator { Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual };

struct Comparison {
  Term left;
  Comparator comparator = Comparator::Equal;
  Term right;
  Span span;

  friend bool operator==(const Comparison&, const Comparison&) = default;
};

/// Arithmetic in exact decimals, or a condition. A null operand makes it null, as in SQL: And, Or and Choice
/// look only at what decides them, and a null condition does not hold. A Term as a condition holds unless 0.
struct Expression {
  enum class Kind {
    Term,
    Negate,
    Add,
    Subtract,
    Multiply,
    Divide,
    Quotient,  ///< Division of whole numbers, rounded towards zero.
    Modulo,
    Power,
    Compare,
    Contains,  ///< The first operand is a substring of the second.
    Match,     ///< The first operand, a pattern, matches all of the second.
    Not,
    And,
    Or,
    Choice,  ///< The second operand if the first holds, else the third.
    Opaque,  ///< Only a database can evaluate it. The operands show which variables it reads.
  };
  Kind kind = Kind::Term;
  Term term;
  Comparator comparator = Comparator::Equal;
  std::vector<Expression> operands;
  Span span;

  friend bool operator==(const Expression&, const Expression&) = default;
};

/// A conjunctive query with filters. Every variable of the head and of the comparisons stands in some atom of
/// the body, which is never empty. Equalities are substituted away, so the head may hold constants and repeat
/// a variable. A comparison of two constants is left only if it is false: that rule has no answers.
struct Rule {
  std::vector<Variable> variables;
  std::vector<Term> head;
  std::vector<Atom> body;
  std::vector<Comparison> comparisons;
  Span span;
  /// The filters that are not plain comparisons. They read only variables of the body.
  std::vector<Expression> conditions;
  /// The negated atoms, whose relations must not lose rows. A variable that stands in no atom of the body
  /// matches anything.
  std::vector<Atom> negated;
  std::optional<Expression> weight;  ///< What a match adds to a Measure::Sum; 1 if empty.
  bool is_weight_floating = false;   ///< The database computes the weight in floating point.

  friend bool operator==(const Rule&, const Rule&) = default;
};

/// Where a column's values come from in its source.
enum class ColumnKind {
  Positional,  ///< Found by the `columns` option, by its declared name, or by its position.
  Named,       ///< Found by its name alone.
  Computed,    ///< The source evaluates `sql` on each row.
  RowId,       ///< The row's identity, which keeps equal rows apart. Always last, and never shown.
};

struct Column {
  std::string name;                    ///< Empty without a `.decl`.
  ValueType type = ValueType::Symbol;  ///< Declared, or taken from a declared column that this one joins.
  ColumnKind kind = ColumnKind::Positional;
  std::string sql;                 ///< For Computed: SQL in the source's dialect, over unqualified columns.
  Span span;                       ///< Where the query names it, unless it is positional.
  std::vector<std::string> reads;  ///< The stored columns that `sql` reads.

  friend bool operator==(const Column&, const Column&) = default;
};

/// One `key=value` of an `.input`, with the value unquoted and unescaped.
struct InputOption {
  std::string key;
  std::string value;
  Span span;

  friend bool operator==(const InputOption&, const InputOption&) = default;
};

struct Input {
  std::vector<InputOption> options;
  Span span;

  friend bool operator==(const Input&, const Input&) = default;
};

struct Fact {
  std::vector<Constant> values;
  Span span;
  std::uint32_t line = 0;  ///< The line of the query file, counted from 1.
};

/// A stored relation, from which tuples can be deleted.
struct Relation {
  std::string name;
  std::vector<Column> columns;                   ///< One for each argument, declared or not.
  bool declared = false;                         ///< The relation has a `.decl`.
  std::vector<std::vector<std::uint32_t>> keys;  ///< Column numbers of each `choice-domain`.
  std::vector<Input> inputs;
  /// The facts in the query file, or null if it has none. Queries share them.
  std::shared_ptr<const std::vector<Fact>> facts;
  Span span;  ///< Its name in the declaration, else its first use.
  /// In SQL, the table's qualified name as the source spells it; empty in Datalog. The columns of a table
  /// have SQL's meaning.
  std::vector<std::string> table;
  bool is_protected = false;         ///< The question protects it. An `.input` can do so too.
  bool is_only_passed_over = false;  ///< It is protected only because `--only` does not name it.
  std::string cost_column;           ///< The question's column of costs. An `.input` can name one too.
  std::vector<std::string> aliases;  ///< In SQL, the other names that the query gives the table.

  friend bool operator==(const Relation&, const Relation&) = default;
};

bool has_row_id(const Relation& relation);

/// What a query counts, and so what k is an amount of. A match is one way to satisfy a rule's body.
enum class Measure {
  Answers,  ///< The distinct values of the head.
  Rows,     ///< The matches. Each head lists all its rule's variables, and the rules' counts add up.
  Sum,      ///< Matches as for Rows, but each is worth its rule's weight.
};

/// Whether an answer is lost when all of its matches are, or as soon as any one is.
enum class Loss { All, Any };

struct SideQuery;
namespace plan {
struct FlatQuery;
}  // namespace plan

/// A union of rules with the relations that they read. The solver needs nothing else from the file.
struct Query {
  std::string name;
  Span span;                        ///< The head of the first rule.
  std::vector<Rule> rules;          ///< More than one is a union.
  std::vector<Relation> relations;  ///< The relations that the rules or the side queries use.
  Measure measure = Measure::Answers;
  Loss loss = Loss::All;
  std::vector<SideQuery> sides;  ///< The queries of `--keep` and `--spare`.
  /// The plan that the rules were lowered from, with a join for each rule. Null for Datalog.
  std::shared_ptr<const plan::FlatQuery> sql;
  /// The rules have the structure of the query, but only its database can tell which rows match.
  bool needs_database_join = false;
  /// Names a part of the SQL that the rules do not model, and that may make the query easier than its rules
  /// are. Unless this is empty, a reduction does not prove the query NP-hard.
  std::string obstacle_to_reduction;

  friend bool operator==(const Query&, const Query&);
};

/// A query that the deletions must keep or spare. Its `relations` equal those of the query being solved.
struct SideQuery {
  Query query;
  std::optional<Goal> keep;  ///< How much of the query must survive, if it is kept.
  bool spare = false;        ///< The solver first minimises what this query loses, and only then the cost.

  friend bool operator==(const SideQuery&, const SideQuery&);
};

}  // namespace delprop
