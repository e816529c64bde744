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

enum class Role : std::uint8_t {
  DeclaredRelation,  ///< After `.decl`.
  HeadRelation,      ///< The relation in the head of a rule, or in a fact.
  Relation,          ///< In a body, or in a directive such as `.input`.
  Variable,          ///< Its scope is its statement. `_` is not mentioned.
  BareConstant,      ///< A bare word in a fact, or as an option's value.
  Column,            ///< In a `.decl`, its `choice-domain`, a record type, or a named argument.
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
  std::uint32_t expression =
      0;  ///< Into Clause::expressions, for a Sum, and an Expression that is no unsupported part.
};

/// Arithmetic, at most kMaxNesting deep.
struct ExpressionSyntax {
  Expression::Kind kind = Expression::Kind::Term;
  TermSyntax term;  ///< For any kind, it has the span.
  std::vector<ExpressionSyntax> operands;
};

struct AtomSyntax {
  Name relation;
  std::vector<TermSyntax> terms;
  Span span;
  std::vector<Name> columns;  ///< One for each term, if the arguments are named.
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
  std::uint32_t index = 0;  ///< Into Clause::atoms or Clause::comparisons.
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
  std::vector<AtomSyntax> atoms;  ///< The body's atoms in order, with those under a negation or an aggregate.
  std::vector<ComparisonSyntax> comparisons;
  Formula body;
  std::vector<UnsupportedPart> unsupported_parts;
  std::vector<ExpressionSyntax> expressions;
  bool subsumes = false;  ///< `A(x) <= A(y) :- ...`: the head matches tuples, as an atom of a body does.
};

struct ColumnSyntax {
  Name name;
  Name type;
};

struct Declaration {
  std::vector<Name> relations;
  std::vector<ColumnSyntax> columns;
  std::vector<std::vector<Name>> keys;  ///< From `choice-domain`.
  std::vector<Name> qualifiers;         ///< `eqrel`, `inline`, ...
  std::optional<Name> copied_from;      ///< The R of `.decl D = debug_delta(R)`.
};

struct OptionSyntax {
  Name key;
  Name value;  ///< The text is without quotes and escapes; the span is with them.
};

/// `.input`, `.output`, `.printsize` or `.limitsize`.
struct IoDirective {
  std::vector<Name> relations;
  std::vector<OptionSyntax> options;
};

struct TypeDefinition {
  Name name;
  std::vector<Name> bases;  ///< What it is a subtype or a union of; none for a record or a sum type.
};

enum class StatementKind : std::uint8_t {
  Rule,            ///< With a Clause.
  Fact,            ///< With a Clause that has only a head.
  Declaration,     ///< With a Declaration.
  Input,           ///< With an IoDirective.
  Output,          ///< With an IoDirective: `.output`, `.printsize` or `.limitsize`.
  Type,            ///< With a TypeDefinition.
  ComponentBegin,  ///< `.comp C {`. What a component holds follows as statements of their own.
  ComponentEnd,    ///< Its `}`.
  Instance,        ///< `.init`
  Other,
};

struct Statement {
  StatementKind kind = StatementKind::Other;
  /// It has a syntax error. Then `content` is empty, and `kind` and `mentions` are guessed from its tokens.
  bool broken = false;
  std::uint32_t depth = 0;  ///< How many components it stands in.
  std::uint64_t id = 0;     ///< Stays the same while edits leave the statement alone.
  Span span;                ///< With its full stop, without the comments around it.
  std::variant<std::monostate, Clause, Declaration, IoDirective, TypeDefinition> content;
  std::vector<Mention> mentions;  ///< Every name in it, in order.
  std::vector<Diagnostic> diagnostics;

  const Clause* clause() const { return std::get_if<Clause>(&content); }
  const Declaration* declaration() const { return std::get_if<Declaration>(&content); }
  const IoDirective* io() const { return std::get_if<IoDirective>(&content); }
  const TypeDefinition* type() const { return std::get_if<TypeDefinition>(&content); }
};

}  // namespace delprop
