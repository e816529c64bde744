// View unfolding and conversion to disjunctive normal form. Each written rule becomes conjunctive rules over
// stored relations: `;` is multiplied out, and a view is replaced by its own rules, already unfolded.
#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "analysis/datalog/program/draft.h"

namespace delprop {

class Unfolder {
 public:
  /// `allowance` is how many atoms and arguments unfolding may add to those written.
  Unfolder(const Catalog& catalog, std::size_t allowance, std::vector<Diagnostic>& errors)
      : catalog_(catalog), allowance_(allowance), errors_(errors) {}

  /// Unfolds the rule into the draft, or returns false if it grows past the allowance. The rule must be free
  /// of errors and unsupported parts.
  bool add_rule(const HeadUse& rule);
  /// For a query that also has facts or an `.input`, adds a rule that makes those rows answers too.
  void add_stored_part(const Definition& head, std::size_t arity, Span span);

  /// What is left of the allowance.
  std::size_t allowance() const { return allowance_; }
  Draft take_draft();

 private:
  /// A disjunction of conjunctive bodies, with their total size in atoms and arguments.
  struct Bodies {
    std::vector<DraftRule> each;
    std::size_t size = 0;
  };

  VariableId new_variable(std::string name);
  Term term_of(const TermSyntax& term);
  Expression value_of(const ExpressionSyntax& expression);
  Expression value_of(const TermSyntax& term);
  RelationId intern(std::string_view name, std::size_t arity, Span use);
  Atom stored_atom(const Name& relation, const std::vector<Name>& columns, std::vector<Term> terms,
                   Span span);
  std::vector<Term> in_declared_order(const Definition& definition, const AtomSyntax& atom,
                                      std::vector<Term> terms);
  bool is_condition(const Formula& formula) const;
  bool is_filter(const Formula& formula) const;
  Expression condition_of(const Formula& formula);
  Bodies expand(const Formula& formula);
  Bodies expand_atom(const AtomSyntax& atom);
  DraftRule instantiate(const Query& view, Rule rule, const std::vector<Term>& arguments, Span use);
  void multiply(Bodies& product, Bodies factor);
  bool fits(std::size_t size);
  void keep_used_variables(DraftRule& draft) const;

  const Catalog& catalog_;
  std::size_t allowance_;
  std::vector<Diagnostic>& errors_;
  Draft draft_;
  std::unordered_map<std::string, RelationId> relation_ids_;
  const HeadUse* rule_ = nullptr;    ///< The rule that is being unfolded.
  std::vector<Variable> variables_;  ///< The variables of the rule that is being unfolded.
  std::unordered_map<std::string_view, VariableId> named_;
  std::size_t max_size_ = 0;  ///< How many atoms and arguments the current rule may unfold to.
  bool too_large_ = false;
};

/// The head's terms, with `...` written out as the body's other named variables, in order.
std::vector<TermSyntax> head_terms(const HeadUse& rule);

}  // namespace delprop
