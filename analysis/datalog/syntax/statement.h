// The syntax of a query file as plain values. Names are in NFC; spans are offsets into the whole text.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "analysis/model/query.h"

namespace delprop {

struct Name {
  std::string text;
  Span span;
};

/// What a name stands for at one place in a statement.
enum class Role : std::uint8_t {
  DeclaredRelation,  ///< The relation that a `.decl` declares.
  HeadRelation,      ///< The relation in the head of a rule, or in a fact.
  Relation,          ///< A relation in a body, or in a directive such as `.input`.
  Variable,          ///< A variable other than `_`. Its scope is its statement.
  BareConstant,      ///< A bare word in a fact, or as an option's value.
  Column,            ///< A column in a `.decl`, a `choice-domain`, a record type or a named argument.
  DeclaredType,
  Type,
  Component,  ///< A component or an instance of one.
  Functor,    ///< A built-in or user-defined function, an aggregate, or a constructor.
  OptionKey,
};

/// One occurrence of a name.
struct Mention {
  std::string text;
  Span span;
  Role role = Role::Variable;
};

struct TermSyntax {
  enum class Kind : std::uint8_t { Variable, Wildcard, Ellipsis, Symbol, Number, Expression, Count, Sum };
  Kind kind = Kind::Variable;
  std::string text;  ///< A name, or a constant without its quotes and escapes.
  Span span;
  /// An index into Clause::expressions. It is set for a Sum, and for an Expression that is supported.
  std::uint32_t expression = 0;
};

/// An arithmetic expression, at most kMaxNesting deep.
struct ExpressionSyntax {
  Expression::Kind kind = Expression::Kind::Term;
  TermSyntax term;  ///< The value of a leaf. An operation uses only the span, which covers all of it.
  std::vector<ExpressionSyntax> operands;
};

struct AtomSyntax {
  Name relation;
  std::vector<TermSyntax> terms;
  Span span;
  std::vector<Name> columns;  ///< The column of each term if the arguments are named, and otherwise empty.
  bool negated = false;

  /// Whether the atom, if it is a head, is `count(*)` or `sum(...)`.
  bool is_measure() const { return terms.size() == 1 && terms[0].kind >= TermSyntax::Kind::Count; }
};

struct ComparisonSyntax {
  TermSyntax left;
  Comparator comparator = Comparator::Equal;
  TermSyntax right;
  Span span;
};

/// How the atoms and comparisons of a body combine. An empty And is `true`, an empty Or `false`. Negations
/// have been pushed down into the atoms and comparisons.
struct Formula {
  enum class Kind : std::uint8_t { Atom, Comparison, And, Or };
  Kind kind = Kind::And;
  std::uint32_t index = 0;  ///< For a leaf, its index in Clause::atoms or Clause::comparisons.
  std::vector<Formula> parts;
};

/// A construct that the solver cannot take.
struct UnsupportedPart {
  std::string what;  ///< A noun phrase, such as "a record".
  Span span;
};

/// A rule or a fact.
struct Clause {
  std::vector<AtomSyntax> heads;
  std::vector<AtomSyntax> atoms;  ///< The body's atoms in order, including negated and aggregated ones.
  std::vector<ComparisonSyntax> comparisons;
  Formula body;
  std::vector<UnsupportedPart> unsupported_parts;
  std::vector<ExpressionSyntax> expressions;
  /// The clause is a subsumption, `A(x) <= A(y) :- ...`, whose head matches tuples as an atom of a body does.
  bool subsumes = false;
};

struct ColumnSyntax {
  Name name;
  Name type;
};

struct Declaration {
  std::vector<Name> relations;
  std::vector<ColumnSyntax> columns;
  std::vector<std::vector<Name>> keys;  ///< The columns of each key in `choice-domain`.
  std::vector<Name> qualifiers;         ///< `eqrel`, `inline`, ...
  std::optional<Name> copied_from;      ///< The R of `.decl D = debug_delta(R)`.
};

struct OptionSyntax {
  Name key;
  Name value;  ///< Its text is unquoted and unescaped, but its span includes the quotes.
};

/// `.input`, `.output`, `.printsize` or `.limitsize`.
struct IoDirective {
  std::vector<Name> relations;
  std::vector<OptionSyntax> options;
};

struct TypeDefinition {
  Name name;
  std::vector<Name> bases;  ///< The types that it is a subtype or union of; none for a record or sum type.
};

/// The kind of a statement, which decides what Statement::content holds.
enum class StatementKind : std::uint8_t {
  Rule,            ///< Holds a Clause.
  Fact,            ///< Holds a Clause that has only a head.
  Declaration,     ///< Holds a Declaration.
  Input,           ///< Holds an IoDirective.
  Output,          ///< Holds an IoDirective: `.output`, `.printsize` or `.limitsize`.
  Type,            ///< Holds a TypeDefinition.
  ComponentBegin,  ///< `.comp C {`. The component's contents follow as statements of their own.
  ComponentEnd,    ///< The `}` that closes a component.
  Instance,        ///< `.init`
  Other,
};

struct Statement {
  StatementKind kind = StatementKind::Other;
  /// The statement has a syntax error, so `content` is empty, and `kind` and `mentions` are guessed from
  /// tokens.
  bool broken = false;
  std::uint32_t depth = 0;  ///< How many components enclose the statement.
  std::uint64_t id = 0;     ///< Stays the same while edits leave the statement alone.
  Span span;                ///< Includes the full stop, but not the comments around the statement.
  std::variant<std::monostate, Clause, Declaration, IoDirective, TypeDefinition> content;
  std::vector<Mention> mentions;  ///< Every name in the statement, in order.
  std::vector<Diagnostic> diagnostics;

  const Clause* clause() const { return std::get_if<Clause>(&content); }
  const Declaration* declaration() const { return std::get_if<Declaration>(&content); }
  const IoDirective* io() const { return std::get_if<IoDirective>(&content); }
  const TypeDefinition* type() const { return std::get_if<TypeDefinition>(&content); }
};

}  // namespace delprop
