#include "analysis/datalog/program/unfold.h"

#include <fmt/core.h>

#include <algorithm>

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

template <typename Item>
void append(std::vector<Item>& items, std::vector<Item> more) {
  items.insert(items.end(), std::make_move_iterator(more.begin()), std::make_move_iterator(more.end()));
}

void conjoin(DraftRule& draft, DraftRule more) {
  append(draft.rule.body, std::move(more.rule.body));
  append(draft.rule.comparisons, std::move(more.rule.comparisons));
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
  const Clause& clause = *rule.statement->clause();
  variables_.clear();
  named_.clear();
  for (const Mention& mention : rule.statement->mentions) {
    if (mention.role == Role::Variable && !named_.contains(mention.text)) {
      named_.emplace(mention.text, new_variable(mention.text));
    }
  }
  std::vector<Term> head;
  for (const TermSyntax& term : head_terms(rule)) head.push_back(term_of(term));
  const std::size_t written = size_of(clause.atoms, clause.comparisons.size());
  most_ = written + allowance_;
  Bodies bodies = expand(clause, clause.body);
  const std::size_t size =
      bodies.size + (std::max<std::size_t>(bodies.each.size(), 1) - 1) * (1 + head.size());
  if (!fits(size)) return false;
  allowance_ -= size - std::min(size, written);
  for (DraftRule& draft : bodies.each) {
    draft.rule.head = head;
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

VariableId Unfolder::new_variable(std::string name) {
  variables_.push_back({std::move(name)});
  return static_cast<VariableId>(variables_.size() - 1);
}

Term Unfolder::term_of(const TermSyntax& term) {
  if (term.kind == Kind::Variable) return {.variable = named_.at(term.text), .span = term.span};
  if (term.kind == Kind::Wildcard) return {.variable = new_variable("_"), .span = term.span};
  return {.constant = {term.text, term.kind == Kind::Number, term.span}, .span = term.span};
}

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

bool Unfolder::fits(std::size_t size) {
  too_large_ |= size > most_;
  return !too_large_;
}

Unfolder::Bodies Unfolder::expand(const Clause& clause, const Formula& formula) {
  if (formula.kind == Formula::Kind::Atom) return expand_atom(clause.atoms[formula.index]);
  Bodies bodies;
  if (formula.kind != Formula::Kind::Or) bodies.each.emplace_back();
  if (formula.kind == Formula::Kind::Comparison) {
    const auto& [left, comparator, right, span] = clause.comparisons[formula.index];
    bodies.each[0].rule.comparisons.push_back({term_of(left), comparator, term_of(right), span});
    bodies.size = kComparisonSize;
  }
  for (const Formula& part : formula.parts) {
    Bodies more = expand(clause, part);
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
  Bodies bodies;
  if (definition == nullptr || definition->rules.empty()) {
    bodies.size = 1 + terms.size();
    const RelationId relation = intern(atom.relation.text, terms.size(), atom.relation.span);
    bodies.each.emplace_back().rule.body.push_back({relation, std::move(terms), atom.span});
    return bodies;
  }
  const Query& view = *definition->resolved->query;
  for (const Rule& rule : view.rules) {
    bodies.size += size_of(rule.body, rule.comparisons.size() + terms.size());
    if (!fits(bodies.size)) return {};
    bodies.each.push_back(instantiate(view, rule, terms, atom.span));
    if (definition->declaration != nullptr) bodies.each.back().views.push_back({definition, terms});
  }
  return bodies;
}

DraftRule Unfolder::instantiate(const Query& view, Rule rule, const std::vector<Term>& arguments, Span use) {
  const auto first = static_cast<VariableId>(variables_.size());
  for (Variable& variable : rule.variables) {
    variables_.push_back({.name = std::move(variable.name), .joins_itself = variable.joins_itself});
  }
  for_each_term(rule, [&](Term& term) {
    if (term.variable) *term.variable += first;
  });
  for (Atom& atom : rule.body) {
    const Relation& theirs = view.relations[atom.relation];
    atom.relation = intern(theirs.name, theirs.columns.size(), use);
    std::vector<Column>& ours = draft_.relations[atom.relation].columns;
    for (std::size_t i = 0; i < std::min(ours.size(), theirs.columns.size()); ++i) {
      if (ours[i].type == ValueType::Symbol) ours[i].type = theirs.columns[i].type;
    }
  }
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    rule.comparisons.push_back({arguments[i], Comparator::Equal, rule.head[i], use});
  }
  return {.rule = {.body = std::move(rule.body), .comparisons = std::move(rule.comparisons)}};
}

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
