#include "analysis/datalog/program/rule_checks.h"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/datalog/program/unfold.h"
#include "analysis/model/limits.h"
#include "base/phrases.h"
#include "base/spelling.h"

namespace delprop {
namespace {

using Kind = TermSyntax::Kind;

bool has_error(const Statement& statement) {
  return std::ranges::count(statement.diagnostics, Severity::Error, &Diagnostic::severity) > 0;
}

bool is_in_body(const Statement& rule, Span span) {
  return span.begin >= rule.clause()->heads.back().span.end;
}

class RuleChecker {
 public:
  RuleChecker(const Catalog& catalog, const Definition& query) : catalog_(catalog), query_(query) {}

  RuleFindings check() {
    findings_.obstacle = query_.obstacle;
    if (catalog_.is_in_instance(query_.name)) note({"a component", query_.rules.front().name});
    for (const HeadUse& rule : query_.rules) {
      if (has_error(*rule.statement)) {
        findings_.faulty = true;
      } else if (!query_.in_component) {
        check_rule(rule);
      }
    }
    findings_.faulty |= !findings_.errors.empty();
    return std::move(findings_);
  }

 private:
  void note(Obstacle obstacle, std::string_view view = {}) {
    if (findings_.obstacle) return;
    findings_.obstacle = std::move(obstacle);
    findings_.view = view;
  }

  void report(std::optional<Diagnostic> error) {
    if (error) findings_.errors.push_back(std::move(*error));
  }

  void check_rule(const HeadUse& rule) {
    const Clause& clause = *rule.statement->clause();
    if (!clause.obstacles.empty()) note(std::ranges::min(clause.obstacles, {}, &Obstacle::span));
    check_variables(rule);
    check_head(rule);
    for (const AtomSyntax& atom : clause.atoms) check_atom(*rule.statement, atom);
  }

  void check_variables(const HeadUse& rule) {
    std::unordered_set<std::string_view> in_body;
    for (const Mention& mention : rule.statement->mentions) {
      if (mention.role != Role::Variable) continue;
      if (mention.text == "nil" && catalog_.types().has_records()) note({"the record `nil`", mention.span});
      if (is_in_body(*rule.statement, mention.span)) in_body.insert(mention.text);
    }
    std::size_t count = in_body.size();
    for (const AtomSyntax& atom : rule.statement->clause()->atoms) {
      count += std::ranges::count(atom.terms, Kind::Wildcard, &TermSyntax::kind);
    }
    if (count > kMaxRuleVariables) {
      report({{.code = "limit",
               .message =
                   fmt::format("The rule has {}; the limit is {}. Use fewer columns.",
                               counted(count, "variable"), group_digits(std::to_string(kMaxRuleVariables))),
               .span = rule.head->span}});
    }
    for (const TermSyntax& term : rule.head->terms) {
      if (term.kind != Kind::Variable || in_body.contains(term.text) || rule.statement->clause()->subsumes)
        continue;
      if (term.text == "nil" && catalog_.types().has_records()) continue;
      if (query_.is_inlined()) {
        note({"an inlined rule whose variables get their values where it is used", term.span});
      } else if (findings_.errors.size() <= kMaxDiagnostics) {
        report(unbound_variable(*rule.statement, term.text, term.span, false));
      }
    }
  }

  void check_head(const HeadUse& rule) {
    const std::size_t arity = head_terms(rule).size();
    if (query_.arity()) {
      report(query_.check_arity(arity, rule.head->span));
    } else if (first_head_ == nullptr) {
      first_head_ = rule.head;
      first_arity_ = arity;
    } else if (arity != first_arity_) {
      report({{.code = "arity",
               .message = fmt::format(
                   "{} has {} here, but {} in its first rule. Rules with one head name form a union: "
                   "give them the same arguments, or give this one another name.",
                   query_.name, counted(arity, "argument"), first_arity_),
               .span = rule.head->span,
               .related = {{first_head_->span, "The first rule"}}}});
    }
  }

  void check_atom(const Statement& rule, const AtomSyntax& atom) {
    const std::string& name = atom.relation.text;
    if (catalog_.is_in_instance(name)) note({fmt::format("{}, a relation of a component", name), atom.span});
    if (is_builtin_test(catalog_, rule, atom)) {
      note({fmt::format("the built-in `{}` (if it is a relation, give it a `.decl` or an `.input`)", name),
            atom.span});
    }
    const Definition* definition = catalog_.find(name);
    if (definition == nullptr) return;
    report(definition->check_arity(atom.terms.size(), atom.span));
    if (definition->obstacle) note(*definition->obstacle);
    if (!definition->rules.empty()) check_view(*definition, atom);
  }

  void check_view(const Definition& view, const AtomSyntax& atom) {
    if (view.resolved == nullptr) {
      note({fmt::format("recursion ({} depends on itself)", view.name), atom.span});
    } else if (view.resolved->faulty) {
      findings_.faulty = true;
    } else if (!view.resolved->query) {
      note({std::string(view.cause), atom.span}, view.name);
    } else if (const std::size_t arity = view.resolved->query->rules.front().head.size();
               !view.arity() && arity != atom.terms.size()) {
      report(
          {{.code = "arity",
            .message = fmt::format("{} has {} here, but {} in the head of its rule. Give it the same number.",
                                   view.name, counted(atom.terms.size(), "argument"), arity),
            .span = atom.span,
            .related = {{view.resolved->head, "The rule"}}}});
    }
  }

  const Catalog& catalog_;
  const Definition& query_;
  RuleFindings findings_;
  const AtomSyntax* first_head_ = nullptr;
  std::size_t first_arity_ = 0;
};

}  // namespace

RuleFindings check_rules(const Catalog& catalog, const Definition& query) {
  return RuleChecker(catalog, query).check();
}

bool is_builtin_test(const Catalog& catalog, const Statement& rule, const AtomSyntax& atom) {
  const std::string& name = atom.relation.text;
  if ((name != "contains" && name != "match") || atom.terms.size() != 2 || catalog.find(name) != nullptr)
    return false;
  // The built-ins only test values that the rest of the body supplies.
  return std::ranges::all_of(atom.terms, [&](const TermSyntax& term) {
    if (term.kind != Kind::Variable) return term.kind != Kind::Wildcard;
    return std::ranges::any_of(rule.mentions, [&](const Mention& mention) {
      return mention.role == Role::Variable && mention.text == term.text && is_in_body(rule, mention.span) &&
             (mention.span.begin < atom.span.begin || mention.span.begin >= atom.span.end);
    });
  });
}

Diagnostic unbound_variable(const Statement& rule, std::string_view name, Span span, bool in_one_branch) {
  const bool in_head = !is_in_body(rule, span);
  Diagnostic error{
      .code = "unbound-variable",
      .message = fmt::format(
          "{} is {}, but no atom of {} has it. Add it to an atom{}, or put it in quotes if it is a "
          "constant.",
          name, in_head ? "in the head" : "compared", in_one_branch ? "one branch of the body" : "the body",
          in_head ? ", remove it" : ""),
      .span = span};
  if (in_one_branch || span.end - span.begin != name.size()) return error;
  std::vector<std::string_view> bound;
  for (const AtomSyntax& atom : rule.clause()->atoms) {
    for (const TermSyntax& term : atom.terms) {
      if (term.kind == Kind::Variable && term.text != name) bound.push_back(term.text);
    }
  }
  if (const auto meant = nearest(name, bound)) {
    error.message += fmt::format(" Did you mean {}?", *meant);
    error.fixes.push_back({fmt::format("Write `{}`", *meant), {{span, std::string(*meant)}}});
  }
  return error;
}

}  // namespace delprop
