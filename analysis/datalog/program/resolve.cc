#include "analysis/datalog/program/resolve.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>

#include "analysis/datalog/program/arithmetic.h"
#include "analysis/datalog/program/infer_types.h"
#include "analysis/datalog/program/simplify.h"
#include "analysis/datalog/program/unfold.h"
#include "analysis/model/limits.h"
#include "analysis/model/relations.h"
#include "base/phrases.h"

namespace delprop {
namespace {

/// Moves into the query those of `relations` that its atoms use, renumbered in order of first use.
void keep_used_relations(Query& query, std::vector<Relation> relations) {
  std::vector<std::optional<RelationId>> numbers(relations.size());
  for (Rule& rule : query.rules) {
    for (std::vector<Atom>* atoms : {&rule.body, &rule.negated}) {
      for (Atom& atom : *atoms) {
        if (!numbers[atom.relation]) {
          numbers[atom.relation] = static_cast<RelationId>(query.relations.size());
          query.relations.push_back(std::move(relations[atom.relation]));
        }
        atom.relation = *numbers[atom.relation];
      }
    }
  }
}

class Resolver {
 public:
  Resolver(const Catalog& catalog, const Definition& definition)
      : catalog_(catalog), definition_(definition), findings_(check_rules(catalog, definition)) {}

  Resolution resolve(std::size_t allowance) {
    Resolution resolution;
    if (is_sound()) {
      Unfolder unfolder(catalog_, allowance, findings_.errors);
      const bool fitted = unfold(unfolder);
      resolution.unfolded = fitted ? allowance - unfolder.allowance() : allowance;
      if (is_sound()) resolution.query = finish(unfolder.take_draft());
    }
    findings_.faulty |= !findings_.errors.empty();
    resolution.findings = std::move(findings_);
    return resolution;
  }

 private:
  bool is_sound() const { return !findings_.faulty && findings_.errors.empty() && !findings_.unsupported; }
  Span head() const { return definition_.rules.front().head->span; }

  Measure measure() const {
    if (!definition_.rules.front().head->is_measure()) return Measure::Answers;
    const auto sums = [](const HeadUse& rule) { return rule.head->terms[0].kind == TermSyntax::Kind::Sum; };
    return std::ranges::any_of(definition_.rules, sums) ? Measure::Sum : Measure::Rows;
  }

  /// Gives all the query's rules to the unfolder. Returns false if they grow past its allowance.
  bool unfold(Unfolder& unfolder) {
    for (const HeadUse& rule : definition_.rules) {
      if (unfolder.add_rule(rule)) continue;
      findings_.unsupported = {
          fmt::format("views or `;` that unfold past the limit of {} more atoms and arguments in a "
                      "query, or {} in a file",
                      group_digits(std::to_string(kMaxUnfoldedQuery)),
                      group_digits(std::to_string(kMaxUnfoldedFile))),
          rule.head->span};
      return false;
    }
    if (definition_.is_stored()) {
      unfolder.add_stored_part(definition_, head_terms(definition_.rules.front()).size(), head());
    }
    return true;
  }

  void report_unbound(const DraftRule& draft, const Term& term) {
    if (definition_.is_inlined()) {
      findings_.unsupported = {"an inlined rule whose variables get their values where it is used",
                               term.span};
      return;
    }
    if (assigns_through_an_equality(draft.rule)) {
      findings_.unsupported = {"arithmetic whose value is passed on to another variable", term.span};
      return;
    }
    const auto span_of = [](const HeadUse& use) { return use.statement->span; };
    const Statement& rule =
        *std::ranges::lower_bound(definition_.rules, draft.rule.span, {}, span_of)->statement;
    findings_.errors.push_back(
        unbound_variable(rule, draft.rule.variables[*term.variable].name, term.span, draft.is_branch));
  }

  void check_size(const Rule& rule) {
    if (rule.body.empty()) {
      findings_.unsupported = {"a rule with no atom, whose answer no deletion can remove", rule.span};
    } else if (rule.body.size() > kMaxRuleAtoms || rule.variables.size() > kMaxRuleVariables) {
      findings_.unsupported = {
          fmt::format("views that unfold past the limit of {} and {} in a rule",
                      counted(kMaxRuleAtoms, "atom"), counted(kMaxRuleVariables, "variable")),
          rule.span};
    }
  }

  std::optional<Query> finish(Draft draft) {
    if (draft.rules.empty()) {
      findings_.unsupported = {"a body that is always `false`", head()};
      return std::nullopt;
    }
    for (DraftRule& each : draft.rules) {
      if (is_sound()) findings_.unsupported = inline_assignments(each.rule);
    }
    if (is_sound()) infer_types(draft, definition_, findings_.errors);
    for (DraftRule& each : draft.rules) {
      if (is_sound()) findings_.unsupported = resolve_arithmetic(each.rule);
    }
    Query query{.name = std::string(definition_.name), .span = head(), .measure = measure()};
    std::optional<Rule> unsatisfiable;
    for (std::size_t i = 0; i < draft.rules.size() && is_sound(); ++i) {
      Rule& rule = draft.rules[i].rule;
      const Simplified simplified = simplify_rule(rule, query.measure);
      if (!simplified.unbound.empty()) {
        report_unbound(draft.rules[i], simplified.unbound.front());
      } else if (simplified.satisfiable) {
        query.rules.push_back(std::move(rule));
      } else {
        unsatisfiable = std::move(rule);
      }
    }
    // Unsatisfiable rules are dropped, but a query needs at least one rule.
    if (query.rules.empty() && unsatisfiable) query.rules.push_back(std::move(*unsatisfiable));
    for (const Rule& rule : query.rules) check_size(rule);
    if (!is_sound()) return std::nullopt;
    keep_used_relations(query, std::move(draft.relations));
    if (query.measure != Measure::Answers) add_row_ids(query);
    return query;
  }

  const Catalog& catalog_;
  const Definition& definition_;
  RuleFindings findings_;
};

}  // namespace

Resolution resolve_query(const Catalog& catalog, const Definition& definition, std::size_t allowance) {
  assert(!definition.rules.empty());
  return Resolver(catalog, definition).resolve(allowance);
}

}  // namespace delprop
