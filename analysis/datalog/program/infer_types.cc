#include "analysis/datalog/program/infer_types.h"

#include <fmt/core.h>

#include <cassert>

#include "analysis/datalog/program/arithmetic.h"
#include "analysis/datalog/program/disjoint_sets.h"
#include "analysis/datalog/program/stored_checks.h"
#include "analysis/model/values.h"

namespace delprop {
namespace {

/// A column whose type is known.
struct TypeSource {
  ValueType type = ValueType::Symbol;
  std::string_view relation;
  std::string_view column;  ///< Empty if its type comes from a view that it is used in.

  std::string describe() const {
    return column.empty() ? fmt::format("a column of {}", relation)
                          : fmt::format("the column {} of {}", column, relation);
  }
};

/// The numeric type that holds the values of both numeric types.
ValueType wider(ValueType one, ValueType other) {
  if (one == other) return one;
  return one == ValueType::Float || other == ValueType::Float ? ValueType::Float : ValueType::Number;
}

/// A declared column passes its type to each variable without joining the variable's set, so that two
/// variables that merely share such a column stay apart.
class TypeInference {
 public:
  TypeInference(Draft& draft, const Definition& head, std::vector<Diagnostic>& errors)
      : draft_(draft), head_(head), errors_(errors) {}

  void run() {
    for (const Relation& relation : draft_.relations) {
      first_column_.push_back(add_nodes(relation.columns.size()));
      for (std::size_t i = 0; i < relation.columns.size(); ++i) {
        const Column& column = relation.columns[i];
        if (!relation.declared && column.type == ValueType::Symbol) continue;
        sources_[first_column_.back() + i] = {column.type, relation.name, column.name};
      }
    }
    first_head_ = add_nodes(draft_.rules.front().rule.head.size());
    for (std::size_t i = 0; i < head_.types.size() && !head_.rules.front().head->is_measure(); ++i)
      sources_[first_head_ + i] = declared_column(head_, i);
    std::vector<std::uint32_t> first_variables;
    for (DraftRule& draft : draft_.rules) {
      rule_ = &draft.rule;
      first_variable_ = add_nodes(rule_->variables.size());
      first_variables.push_back(first_variable_);
      unify_rule(draft);
    }
    // A variable that is used in arithmetic and has no type yet is a float.
    for (std::size_t i = 0; i < draft_.rules.size(); ++i) {
      for (const Term& term : computed_terms(draft_.rules[i].rule)) {
        if (!term.variable) continue;
        std::optional<TypeSource>& known = sources_[sets_.find(first_variables[i] + *term.variable)];
        if (!known) known = {ValueType::Float, head_.name};
      }
    }
    for (std::size_t i = 0; i < draft_.rules.size() && errors_.empty(); ++i) {
      rule_ = &draft_.rules[i].rule;
      first_variable_ = first_variables[i];
      assign_types();
    }
    for (std::size_t r = 0; r < draft_.relations.size(); ++r) {
      std::vector<Column>& columns = draft_.relations[r].columns;
      for (std::uint32_t i = 0; i < columns.size(); ++i) columns[i].type = type_of(first_column_[r] + i);
    }
  }

 private:
  static TypeSource declared_column(const Definition& definition, std::size_t i) {
    return {definition.types[i], definition.name,
            definition.declaration->declaration()->columns[i].name.text};
  }

  std::uint32_t add_nodes(std::size_t count) {
    sources_.resize(sources_.size() + count);
    return sets_.add(count);
  }

  ValueType type_of(std::uint32_t node) {
    const std::optional<TypeSource>& source = sources_[sets_.find(node)];
    return source ? source->type : ValueType::Symbol;
  }

  /// Where to report an error at `span`: there if it lies in the current rule, and on the whole rule if it
  /// lies in a view.
  Span place(Span span) const {
    return span.begin >= rule_->span.begin && span.end <= rule_->span.end ? span : rule_->span;
  }

  /// Gives the variable's set the type of `source`, widening numbers. Reports an error if text meets a
  /// number.
  void merge_type(const std::optional<TypeSource>& source, VariableId variable, Span span) {
    if (!source) return;
    std::optional<TypeSource>& known = sources_[sets_.find(first_variable_ + variable)];
    if (!known) {
      known = source;
    } else if ((known->type == ValueType::Symbol) == (source->type == ValueType::Symbol)) {
      known->type = wider(known->type, source->type);
    } else if (errors_.empty()) {
      errors_.push_back(
          {.code = "type",
           .message = fmt::format("{} joins {}, of type `{}`, to {}, of type `{}`. Declare both as numbers "
                                  "or both as symbols.",
                                  rule_->variables[variable].name, known->describe(), type_name(known->type),
                                  source->describe(), type_name(source->type)),
           .span = place(span)});
    }
  }

  /// Gives a variable the type of `node`, and unites their sets unless `node` is a declared column.
  void unify(const Term& term, std::uint32_t node, bool declared, Span span) {
    if (!term.variable) return;
    const std::uint32_t variable = first_variable_ + *term.variable;
    merge_type(sources_[sets_.find(node)], *term.variable, span);
    if (declared) return;
    const std::optional<TypeSource> source = sources_[sets_.find(variable)];
    sets_.unite(variable, node);
    sources_[sets_.find(variable)] = source;
  }

  void unify_rule(const DraftRule& draft) {
    for (const std::vector<Atom>* atoms : {&rule_->body, &rule_->negated}) {
      for (const Atom& atom : *atoms) {
        for (std::uint32_t i = 0; i < atom.terms.size(); ++i) {
          const Term& term = atom.terms[i];
          unify(term, first_column_[atom.relation] + i, draft_.relations[atom.relation].declared, term.span);
        }
      }
    }
    for (const auto& [view, terms] : draft.views) {
      for (std::size_t i = 0; i < terms.size(); ++i) {
        if (terms[i].variable) merge_type(declared_column(*view, i), *terms[i].variable, terms[i].span);
      }
    }
    for (const auto& [left, comparator, right, span] : rule_->comparisons) {
      if (right.variable) unify(left, first_variable_ + *right.variable, false, span);
    }
    for (std::uint32_t i = 0; i < rule_->head.size(); ++i) {
      unify(rule_->head[i], first_head_ + i, head_.declaration != nullptr, rule_->head[i].span);
    }
  }

  /// If `term` is a constant and `node` has a numeric type, reads the constant as a number or reports an
  /// error.
  void read_constant(Term& term, std::uint32_t node) {
    if (term.variable || type_of(node) == ValueType::Symbol) return;
    Constant& constant = term.constant;
    if (constant.numeric) constant.text = plain_number(constant.text);
    constant.numeric = true;
    if (read_decimal(constant.text)) return;
    errors_.push_back(not_a_number(constant.text, sources_[sets_.find(node)]->describe(), place(term.span)));
  }

  void assign_types() {
    for (std::uint32_t i = 0; i < rule_->variables.size(); ++i)
      rule_->variables[i].type = type_of(first_variable_ + i);
    for (std::vector<Atom>* atoms : {&rule_->body, &rule_->negated}) {
      for (Atom& atom : *atoms) {
        for (std::uint32_t i = 0; i < atom.terms.size(); ++i)
          read_constant(atom.terms[i], first_column_[atom.relation] + i);
      }
    }
    for (auto& [left, comparator, right, span] : rule_->comparisons) {
      if (left.variable) read_constant(right, first_variable_ + *left.variable);
      if (right.variable) read_constant(left, first_variable_ + *right.variable);
    }
    for (std::uint32_t i = 0; i < rule_->head.size(); ++i) read_constant(rule_->head[i], first_head_ + i);
  }

  Draft& draft_;
  const Definition& head_;
  std::vector<Diagnostic>& errors_;
  DisjointSets sets_;
  /// What gave each set its type, indexed by the set's representative.
  std::vector<std::optional<TypeSource>> sources_;
  std::vector<std::uint32_t> first_column_;  ///< For each relation, the node of its first column.
  std::uint32_t first_head_ = 0;             ///< The node of the head's first column.
  Rule* rule_ = nullptr;
  std::uint32_t first_variable_ = 0;  ///< The node of the current rule's first variable.
};

}  // namespace

void infer_types(Draft& draft, const Definition& head, std::vector<Diagnostic>& errors) {
  assert(!draft.rules.empty());
  TypeInference(draft, head, errors).run();
}

}  // namespace delprop
