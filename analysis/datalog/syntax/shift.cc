#include "analysis/datalog/syntax/shift.h"

namespace delprop {

void Change::shift(Span& span) const {
  if (span.begin < old_end) return;
  span.begin += new_end - old_end;
  span.end += new_end - old_end;
}

void Change::shift(Diagnostic& diagnostic) const {
  shift(diagnostic.span);
  for (RelatedPlace& place : diagnostic.related) shift(place.span);
  for (Fix& fix : diagnostic.fixes) {
    for (TextEdit& edit : fix.edits) shift(edit.span);
  }
}

void Change::shift(Name& name) const {
  shift(name.span);
}

void Change::shift(AtomSyntax& atom) const {
  shift(atom.span);
  shift(atom.relation);
  shift(atom.columns);
  for (TermSyntax& term : atom.terms) shift(term.span);
}

void Change::shift(ExpressionSyntax& expression) const {
  shift(expression.term.span);
  shift(expression.operands);
}

void Change::shift(Clause& clause) const {
  shift(clause.heads);
  shift(clause.atoms);
  shift(clause.expressions);
  for (ComparisonSyntax& comparison : clause.comparisons) {
    shift(comparison.span);
    shift(comparison.left.span);
    shift(comparison.right.span);
  }
  for (UnsupportedPart& unsupported : clause.unsupported_parts) shift(unsupported.span);
}

void Change::shift(Declaration& declaration) const {
  shift(declaration.relations);
  shift(declaration.keys);
  shift(declaration.qualifiers);
  if (declaration.copied_from) shift(*declaration.copied_from);
  for (ColumnSyntax& column : declaration.columns) {
    shift(column.name);
    shift(column.type);
  }
}

void Change::shift(Statement& statement) const {
  // A fix that appends to a statement just before the change must stay where it is.
  if (statement.span.begin < old_end || old_end == new_end) return;
  shift(statement.span);
  shift(statement.diagnostics);
  for (Mention& mention : statement.mentions) shift(mention.span);
  if (auto* clause = std::get_if<Clause>(&statement.content)) shift(*clause);
  if (auto* declaration = std::get_if<Declaration>(&statement.content)) shift(*declaration);
  if (auto* io = std::get_if<IoDirective>(&statement.content)) {
    shift(io->relations);
    for (OptionSyntax& option : io->options) {
      shift(option.key);
      shift(option.value);
    }
  }
  if (auto* type = std::get_if<TypeDefinition>(&statement.content)) {
    shift(type->name);
    shift(type->bases);
  }
}

void Change::shift(Term& term) const {
  shift(term.span);
  if (!term.variable) shift(term.constant.span);
}

void Change::shift(Atom& atom) const {
  shift(atom.span);
  shift(atom.terms);
}

void Change::shift(Expression& expression) const {
  shift(expression.span);
  shift(expression.operands);
  if (expression.kind == Expression::Kind::Term) shift(expression.term);
}

void Change::shift(Rule& rule) const {
  shift(rule.span);
  shift(rule.head);
  shift(rule.body);
  shift(rule.negated);
  shift(rule.conditions);
  if (rule.weight) shift(*rule.weight);
  for (Comparison& comparison : rule.comparisons) {
    shift(comparison.span);
    shift(comparison.left);
    shift(comparison.right);
  }
}

void Change::shift(Query& query) const {
  shift(query.span);
  shift(query.rules);
  for (Relation& relation : query.relations) {
    shift(relation.span);
    for (Column& column : relation.columns) {
      if (column.kind == ColumnKind::Named) shift(column.span);
    }
    for (Input& input : relation.inputs) {
      shift(input.span);
      for (InputOption& option : input.options) shift(option.span);
    }
  }
}

}  // namespace delprop
