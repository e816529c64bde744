// A query as the classifier and the solver see it: names resolved, views unfolded, types inferred.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/diagnostic.h"

namespace delprop {

using VariableId = std::uint32_t;  ///< Index into Rule::variables.
using RelationId = std::uint32_t;  ///< Index into Query::relations.

enum class ValueType { Symbol, Number, Unsigned, Float };

struct Constant {
  std::string text;      ///< Without quotes or escapes.
  bool numeric = false;  ///< Written as a number.
  Span span;
};

/// A variable or a constant. Each `_` is a variable of its own.
struct Term {
  std::optional<VariableId> variable;
  Constant constant;  ///< Meaningful when `variable` is empty.
  Span span;
};

struct Variable {
  std::string name;
  ValueType type = ValueType::Symbol;
  bool joins_itself = false;  ///< It stood in an atom written twice, so a null fails it.
};

struct Atom {
  RelationId relation = 0;
  std::vector<Term> terms;
  Span span;
};

enum class Comparator { Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual };

struct Comparison {
  Term left;
  Comparator comparator = Comparator::Equal;
  Term right;
  Span span;
};

/// Every variable of the head and of the comparisons stands in some atom of the body, which is never empty.
/// Equalities are substituted away, so the head may hold constants and repeat a variable. A comparison of two
/// constants is left only if it is false: that rule has no answers.
struct Rule {
  std::vector<Variable> variables;
  std::vector<Term> head;
  std::vector<Atom> body;
  std::vector<Comparison> comparisons;
  Span span;
};

struct Column {
  std::string name;                    ///< Empty without a `.decl`.
  ValueType type = ValueType::Symbol;  ///< Declared, or taken from a declared column that this one joins.
};

/// One `key=value` of an `.input`, with the value unquoted and unescaped.
struct InputOption {
  std::string key;
  std::string value;
  Span span;
};

struct Input {
  std::vector<InputOption> options;
  Span span;
};

struct Fact {
  std::vector<Constant> values;
  Span span;
  std::uint32_t line = 0;  ///< From 1.
};

/// A stored relation, from which tuples can be deleted.
struct Relation {
  std::string name;
  std::vector<Column> columns;  ///< One for each argument, declared or not.
  bool declared = false;
  std::vector<std::vector<std::uint32_t>> keys;  ///< Column numbers of each `choice-domain`.
  std::vector<Input> inputs;
  std::shared_ptr<const std::vector<Fact>> facts;  ///< Null without inline facts; shared between queries.
  Span span;                                       ///< Its name in the declaration, else its first use.
};

/// Self-contained: the solver needs nothing else from the file.
struct Query {
  std::string name;
  Span span;                        ///< The head of the first rule.
  std::vector<Rule> rules;          ///< More than one is a union.
  std::vector<Relation> relations;  ///< Just those that the rules use.
};

}  // namespace delprop
