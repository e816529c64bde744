#include "analysis/datalog/program/unfold.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>

#include "analysis/datalog/program/rule_checks.h"
#include "base/phrases.h"

namespace delprop {
namespace {

using Kind = TermSyntax::Kind;
constexpr std::size_t kComparisonSize = 2;

template <typename AnyAtom>
std::size_t size_of(const std::vector<AnyAtom>& atoms, std::size_t comparisons) {
  std::size_t size = comparisons * kComparisonSize;
  for (const AnyAtom& atom : atoms) size += 1 + atom.terms.size();
  return size;
}

std::size_t rule_size(const Rule& rule) {
  std::size_t size = size_of(rule.body, rule.comparisons.size()) + size_of(rule.negated, 0);
  for (const Expression& condition : rule.conditions) size += expression_size(condition);
  return size;
}

/// Extends the atom to `arity` arguments with new `_` variables.
void pad(Atom& atom, std::size_t arity, std::vector<Variable>& variables) {
  while (atom.terms.size() < arity) {
    atom.terms.push_back({.variable = static_cast<VariableId>(variables.size()), .span = atom.span});
    variables.push_back({"_"});
  }
}

template <typename Item>
void append(std::vector<Item>& items, std::vector<Item> more) {
  items.insert(items.end(), std::make_move_iterator(more.begin()), std::make_move_iterator(more.end()));
}

void conjoin(DraftRule& draft, DraftRule more) {
  append(draft.rule.body, std::move(more.rule.body));
  append(draft.rule.comparisons, std::move(more.rule.comparisons));
  append(draft.rule.conditions, std::move(more.rule.conditions));
  append(draft.rule.negated, std::move(more.rule.negated));
  append(draft.views, std::move(more.views));
}

}  // namespace

std::vector<TermSyntax> head_terms(const HeadUse& rule) {
  std::vector<TermSyntax> terms = rule.head->terms;
  const auto ellipsis = std::ranges::find(terms, Kind::Ellipsis, &TermSyntax::kind);
  if (ellipsis == terms.end()) return terms;
  std::unordered_set<std::string_view> seen;
  for (const TermSyntax& term : rule.head->terms) {
    if (term.kind == Kind::Variable) seen.insert(term.text);
  }
  std::vector<TermSyntax> others;
  const std::uint32_t body = rule.statement->clause()->heads.back().span.end;
  for (const Mention& mention : rule.statement->mentions) {
    if (mention.role == Role::Variable && mention.span.begin >= body && seen.insert(mention.text).second) {
      others.push_back({Kind::Variable, mention.text, ellipsis->span});
    }
  }
  terms.insert(terms.erase(ellipsis), others.begin(), others.end());
  return terms;
}

bool Unfolder::add_rule(const HeadUse& rule) {
  assert(rule.head != nullptr);
  const Clause& clause = *rule.statement->clause();
  rule_ = &rule;
  variables_.clear();
  named_.clear();
  for (const Mention& mention : rule.statement->mentions) {
    if (mention.role == Role::Variable && !named_.contains(mention.text)) {
      named_.emplace(mention.text, new_variable(mention.text));
    }
  }
  std::vector<Term> head;
  std::optional<Expression> weight;
  for (const TermSyntax& term : head_terms(rule)) {
    if (term.kind == Kind::Sum) weight = value_of(term);
    if (!rule.head->is_measure()) head.push_back(term_of(term));
  }
  std::size_t written = size_of(clause.atoms, clause.comparisons.size());
  for (const ExpressionSyntax& expression : clause.expressions)
    written += expression_size(value_of(expression));
  max_size_ = written + allowance_;
  Bodies bodies = expand(clause.body);
  const std::size_t head_size = 1 + head.size() + (weight ? expression_size(*weight) : 0);
  const std::size_t extra_heads = bodies.each.empty() ? 0 : bodies.each.size() - 1;
  const std::size_t size = bodies.size + (extra_heads * head_size);
  if (!fits(size)) return false;
  allowance_ -= size - std::min(size, written);
  for (DraftRule& draft : bodies.each) {
    draft.rule.head = head;
    draft.rule.weight = weight;
    draft.rule.span = rule.statement->span;
    draft.is_branch = bodies.each.size() > 1;
    keep_used_variables(draft);
  }
  append(draft_.rules, std::move(bodies.each));
  return true;
}

void Unfolder::add_stored_part(const Definition& head, std::size_t arity, Span span) {
  Rule rule{.span = span};
  const RelationId relation = intern(head.name, arity, span);
  for (const Column& column : draft_.relations[relation].columns) {
    rule.head.push_back({.variable = static_cast<VariableId>(rule.head.size()), .span = span});
    rule.variables.push_back({column.name.empty() ? fmt::format("x{}", rule.head.size()) : column.name});
  }
  rule.body.push_back({relation, rule.head, span});
  draft_.rules.push_back({.rule = std::move(rule)});
}

Draft Unfolder::take_draft() {
  for (DraftRule& draft : draft_.rules) {
    for (std::vector<Atom>* atoms : {&draft.rule.body, &draft.rule.negated}) {
      for (Atom& atom : *atoms)
        pad(atom, draft_.relations[atom.relation].columns.size(), draft.rule.variables);
    }
  }
  return std::move(draft_);
}

VariableId Unfolder::new_variable(std::string name) {
  variables_.push_back({std::move(name)});
  return static_cast<VariableId>(variables_.size() - 1);
}

Term Unfolder::term_of(const TermSyntax& term) {
  if (term.kind == Kind::Variable) return {.variable = named_.at(term.text), .span = term.span};
  if (term.kind == Kind::Wildcard) return {.variable = new_variable("_"), .span = term.span};
  return {.constant = {term.text, term.kind == Kind::Number, term.span}, .span = term.span};
}

Expression Unfolder::value_of(const ExpressionSyntax& expression) {
  if (expression.operands.empty()) return expression_of(term_of(expression.term));
  Expression value{.kind = expression.kind, .span = expression.term.span};
  for (const ExpressionSyntax& operand : expression.operands) value.operands.push_back(value_of(operand));
  return value;
}

Expression Unfolder::value_of(const TermSyntax& term) {
  return term.kind < Kind::Expression ? expression_of(term_of(term))
                                      : value_of(rule_->statement->clause()->expressions[term.expression]);
}

/// Builds an atom over a stored relation. `columns` names the terms' columns if the relation has no `.decl`
/// and the atom names its arguments. Such a relation has the columns that the query names, in order of first
/// use.
Atom Unfolder::stored_atom(const Name& relation, const std::vector<Name>& columns, std::vector<Term> terms,
                           Span span) {
  const auto known = relation_ids_.find(relation.text);
  const std::vector<Column>* const known_columns =
      known == relation_ids_.end() ? nullptr : &draft_.relations[known->second].columns;
  const bool was_named =
      known_columns != nullptr && !known_columns->empty() && known_columns->front().kind == ColumnKind::Named;
  if (known_columns != nullptr && was_named == columns.empty()) {
    errors_.push_back(
        {.code = "arity",
         .message = fmt::format("This query takes the columns of {0} both by name and by place. Name them "
                                "in every atom, or give {0} a `.decl`.",
                                relation.text),
         .span = relation.span,
         .related = {{draft_.relations[known->second].span, "Its first use"}}});
    return {known->second, {}, span};
  }
  if (columns.empty()) return {intern(relation.text, terms.size(), relation.span), std::move(terms), span};
  Atom atom{known_columns != nullptr ? known->second : intern(relation.text, 0, relation.span), {}, span};
  std::vector<Column>& all = draft_.relations[atom.relation].columns;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const std::size_t place = std::ranges::find(all, columns[i].text, &Column::name) - all.begin();
    if (place == all.size())
      all.push_back({.name = columns[i].text, .kind = ColumnKind::Named, .span = columns[i].span});
    pad(atom, place + 1, variables_);
    atom.terms[place] = std::move(terms[i]);
  }
  return atom;
}

/// Puts named arguments in the order of the declared columns, with a `_` for each column that is left out.
std::vector<Term> Unfolder::in_declared_order(const Definition& definition, const AtomSyntax& atom,
                                              std::vector<Term> terms) {
  Atom ordered{.span = atom.span};
  pad(ordered, definition.types.size(), variables_);
  for (std::size_t i = 0; i < terms.size(); ++i)
    ordered.terms[*definition.find_column(atom.columns[i].text)] = terms[i];
  return std::move(ordered.terms);
}

/// The id of a stored relation in the draft, which gains it at its first use. Reports an arity that differs.
RelationId Unfolder::intern(std::string_view name, std::size_t arity, Span use) {
  const auto [entry, fresh] = relation_ids_.emplace(name, static_cast<RelationId>(draft_.relations.size()));
  if (fresh) draft_.relations.push_back(stored_relation(name, catalog_.find(name), arity, use));
  const Relation& relation = draft_.relations[entry->second];
  if (relation.columns.size() != arity) {
    errors_.push_back(
        {.code = "arity",
         .message = fmt::format("{} has {} here, but {} elsewhere in this query. Give it the same number.",
                                name, counted(arity, "argument"), relation.columns.size()),
         .span = use,
         .related = {{relation.span, "Its first use"}}});
  }
  return entry->second;
}

/// Whether `size`, and every size checked before it, is within the limit.
bool Unfolder::fits(std::size_t size) {
  too_large_ |= size > max_size_;
  return !too_large_;
}

/// Whether the formula only tests values: it has no atoms but the built-in `contains` and `match`.
bool Unfolder::is_condition(const Formula& formula) const {
  if (formula.kind == Formula::Kind::Atom) {
    return is_builtin_test(catalog_, *rule_->statement, rule_->statement->clause()->atoms[formula.index]);
  }
  return std::ranges::all_of(formula.parts, [&](const Formula& part) { return is_condition(part); });
}

Expression Unfolder::condition_of(const Formula& formula) {
  using enum Expression::Kind;
  const Clause& clause = *rule_->statement->clause();
  if (formula.kind == Formula::Kind::Comparison) {
    const auto& [left, comparator, right, span] = clause.comparisons[formula.index];
    return {.kind = Compare,
            .comparator = comparator,
            .operands = {value_of(left), value_of(right)},
            .span = span};
  }
  if (formula.kind == Formula::Kind::Atom) {
    const AtomSyntax& atom = clause.atoms[formula.index];
    Expression test{.kind = atom.relation.text == "match" ? Match : Contains,
                    .operands = {value_of(atom.terms[0]), value_of(atom.terms[1])},
                    .span = atom.span};
    return atom.negated ? Expression{.kind = Not, .operands = {test}, .span = atom.span} : test;
  }
  Expression all{.kind = formula.kind == Formula::Kind::And ? And : Or, .span = rule_->statement->span};
  for (const Formula& part : formula.parts) all.operands.push_back(condition_of(part));
  return all;
}

/// Whether the formula becomes one of Rule::conditions as a whole, and is not expanded.
bool Unfolder::is_filter(const Formula& formula) const {
  if (formula.kind == Formula::Kind::Comparison) {
    const ComparisonSyntax& comparison = rule_->statement->clause()->comparisons[formula.index];
    return comparison.left.kind == Kind::Expression || comparison.right.kind == Kind::Expression;
  }
  // Rules add up under `count(*)`, so a row that passes two branches of a filter must stay in one rule.
  if (formula.kind == Formula::Kind::Or) return rule_->head->is_measure() && is_condition(formula);
  return formula.kind == Formula::Kind::Atom && is_condition(formula);
}

/// The formula in disjunctive normal form, with views unfolded. Past the size limit the result is
/// meaningless.
Unfolder::Bodies Unfolder::expand(const Formula& formula) {
  const Clause& clause = *rule_->statement->clause();
  Bodies bodies;
  if (is_filter(formula)) {
    Rule& rule = bodies.each.emplace_back().rule;
    rule.conditions.push_back(condition_of(formula));
    bodies.size = expression_size(rule.conditions.back());
    return bodies;
  }
  if (formula.kind == Formula::Kind::Atom) return expand_atom(clause.atoms[formula.index]);
  if (formula.kind != Formula::Kind::Or) bodies.each.emplace_back();
  if (formula.kind == Formula::Kind::Comparison) {
    const auto& [left, comparator, right, span] = clause.comparisons[formula.index];
    bodies.each[0].rule.comparisons.push_back({term_of(left), comparator, term_of(right), span});
    bodies.size = kComparisonSize;
  }
  for (const Formula& part : formula.parts) {
    Bodies more = expand(part);
    if (formula.kind == Formula::Kind::And) {
      multiply(bodies, std::move(more));
    } else {
      bodies.size += more.size;
      append(bodies.each, std::move(more.each));
    }
    if (!fits(bodies.size)) return {};
  }
  return bodies;
}

/// Distributes a conjunction: replaces `product` by each of its bodies conjoined with each body of `factor`.
void Unfolder::multiply(Bodies& product, Bodies factor) {
  product.size = product.size * factor.each.size() + factor.size * product.each.size();
  const std::size_t count = product.each.size() * factor.each.size();
  if (!fits(product.size) || (count > 1 && !fits(count))) return;
  if (count == 1) {
    conjoin(product.each[0], std::move(factor.each[0]));
    return;
  }
  std::vector<DraftRule> each;
  for (DraftRule& left : product.each) {
    if (factor.each.empty()) break;
    for (std::size_t i = 0; i + 1 < factor.each.size(); ++i) conjoin(each.emplace_back(left), factor.each[i]);
    conjoin(each.emplace_back(std::move(left)), factor.each.back());
  }
  product.each = std::move(each);
}

Unfolder::Bodies Unfolder::expand_atom(const AtomSyntax& atom) {
  std::vector<Term> terms;
  terms.reserve(atom.terms.size());
  for (const TermSyntax& term : atom.terms) terms.push_back(term_of(term));
  const Definition* definition = catalog_.find(atom.relation.text);
  const bool declared = definition != nullptr && definition->declaration != nullptr;
  if (declared && !atom.columns.empty()) terms = in_declared_order(*definition, atom, std::move(terms));
  Bodies bodies;
  if (definition == nullptr || definition->rules.empty()) {
    bodies.size = 1 + atom.terms.size();
    Rule& rule = bodies.each.emplace_back().rule;
    std::vector<Atom>& atoms = atom.negated ? rule.negated : rule.body;
    atoms.push_back(stored_atom(atom.relation, declared ? std::vector<Name>() : atom.columns,
                                std::move(terms), atom.span));
    return bodies;
  }
  const Query& view = *definition->resolved->as_written();
  for (const Rule& rule : view.rules) {
    bodies.size += rule_size(rule) + kComparisonSize * terms.size();
    if (!fits(bodies.size)) return {};
    bodies.each.push_back(instantiate(view, rule, terms, atom.span));
    if (declared) bodies.each.back().views.push_back({definition, terms});
  }
  return bodies;
}

/// The body of one of the view's rules, with fresh variables, and with equalities between its head and
/// `arguments`.
DraftRule Unfolder::instantiate(const Query& view, Rule rule, const std::vector<Term>& arguments, Span use) {
  assert(arguments.size() <= rule.head.size());
  const auto first = static_cast<VariableId>(variables_.size());
  for (Variable& variable : rule.variables) {
    variables_.push_back({.name = std::move(variable.name), .joins_itself = variable.joins_itself});
  }
  for_each_term(rule, [&](Term& term) {
    if (term.variable) *term.variable += first;
  });
  for (std::vector<Atom>* atoms : {&rule.body, &rule.negated}) {
    for (Atom& atom : *atoms) {
      const Relation& theirs = view.relations[atom.relation];
      std::vector<Name> names;
      for (const Column& column : theirs.columns) {
        if (column.kind == ColumnKind::Named) names.push_back({column.name, column.span});
      }
      atom = stored_atom({theirs.name, use}, names, std::move(atom.terms), atom.span);
      std::vector<Column>& ours = draft_.relations[atom.relation].columns;
      for (std::size_t i = 0; i < theirs.columns.size(); ++i) {
        const std::size_t place =
            names.empty() ? i : std::ranges::find(ours, names[i].text, &Column::name) - ours.begin();
        if (place < ours.size() && ours[place].type == ValueType::Symbol)
          ours[place].type = theirs.columns[i].type;
      }
    }
  }
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    rule.comparisons.push_back({arguments[i], Comparator::Equal, rule.head[i], use});
  }
  rule.variables.clear();
  rule.head.clear();
  return {.rule = std::move(rule)};
}

/// Gives the draft those of `variables_` that it uses, in the same order, and renumbers its terms to match.
void Unfolder::keep_used_variables(DraftRule& draft) const {
  std::vector<VariableId*> uses;
  const auto note = [&](Term& term) {
    if (term.variable) uses.push_back(&*term.variable);
  };
  for_each_term(draft.rule, note);
  for (ViewUse& view : draft.views) std::ranges::for_each(view.terms, note);
  std::ranges::sort(uses, {}, [](const VariableId* use) { return *use; });
  std::optional<VariableId> last;
  for (VariableId* use : uses) {
    if (last != *use) draft.rule.variables.push_back(variables_[*use]);
    last = *use;
    *use = static_cast<VariableId>(draft.rule.variables.size() - 1);
  }
}

}  // namespace delprop
