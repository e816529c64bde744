#include "analysis/datalog/program/rule_checks.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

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

/// Whether a count or sum over the view sees each match once. A view is simplified under set semantics, which
/// drops a repeated atom and copies the rule for a `;` between filters; either changes the counts.
bool keeps_row_counts(const Query& view) {
  std::set<std::pair<Span, std::vector<Span>>> bodies;
  return std::ranges::all_of(view.rules, [&](const Rule& rule) {
    std::vector<Span> atoms(rule.body.size());
    std::ranges::transform(rule.body, atoms.begin(), &Atom::span);
    return std::ranges::none_of(rule.variables, &Variable::joins_itself) &&
           bodies.emplace(rule.span, atoms).second;
  });
}

class RuleChecker {
 public:
  RuleChecker(const Catalog& catalog, const Definition& query) : catalog_(catalog), query_(query) {}

  RuleFindings check() {
    findings_.unsupported = query_.unsupported;
    if (catalog_.is_in_instance(query_.name)) note_unsupported({"a component", query_.rules.front().name});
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
  /// Records an unsupported construct, unless an earlier one is recorded.
  void note_unsupported(UnsupportedPart unsupported, std::string_view view = {}) {
    if (findings_.unsupported) return;
    findings_.unsupported = std::move(unsupported);
    findings_.view = view;
  }

  void report(std::optional<Diagnostic> error) {
    if (error) findings_.errors.push_back(std::move(*error));
  }

  void check_rule(const HeadUse& rule) {
    const Clause& clause = *rule.statement->clause();
    if (!clause.unsupported_parts.empty())
      note_unsupported(std::ranges::min(clause.unsupported_parts, {}, &UnsupportedPart::span));
    check_variables(rule);
    check_head(rule);
    for (const AtomSyntax& atom : clause.atoms) check_atom(rule, atom);
  }

  void check_variables(const HeadUse& rule) {
    std::unordered_set<std::string_view> in_body;
    for (const Mention& mention : rule.statement->mentions) {
      if (mention.role != Role::Variable) continue;
      if (mention.text == "nil" && catalog_.types().has_records())
        note_unsupported({"the record `nil`", mention.span});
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
        note_unsupported({"an inlined rule whose variables get their values where it is used", term.span});
      } else if (findings_.errors.size() <= kMaxDiagnostics) {
        report(unbound_variable(*rule.statement, term.text, term.span, false));
      }
    }
  }

  void check_head(const HeadUse& rule) {
    const HeadUse& first = query_.rules.front();
    if (first.head != nullptr && first.head->is_measure() != rule.head->is_measure()) {
      report(
          {{.code = "arity",
            .message = fmt::format("One rule of {} counts or sums, and another lists answers. Rules with one "
                                   "head name add up: make them alike, or give this one another name.",
                                   query_.name),
            .span = rule.head->span,
            .related = {{first.head->span, "The first rule"}}}});
      return;
    }
    if (rule.head->is_measure() && query_.is_stored()) {
      note_unsupported(
          {fmt::format("facts or an `.input` for the count or sum {}", query_.name), rule.head->span});
    }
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

  void check_atom(const HeadUse& rule, const AtomSyntax& atom) {
    const std::string& name = atom.relation.text;
    if (catalog_.is_in_instance(name))
      note_unsupported({fmt::format("{}, a relation of a component", name), atom.span});
    const Definition* definition = catalog_.find(name);
    if (definition == nullptr) return;
    if (atom.columns.empty()) {
      report(definition->check_arity(atom.terms.size(), atom.span));
    } else {
      check_columns(*definition, atom);
    }
    if (definition->unsupported) note_unsupported(*definition->unsupported);
    if (!definition->rules.empty()) check_view(*definition, rule, atom);
  }

  void check_columns(const Definition& definition, const AtomSyntax& atom) {
    if (definition.declaration == nullptr) {
      if (definition.rules.empty() && definition.facts.empty()) return;
      report({{.code = "unknown-column",
               .message = fmt::format("The columns of {0} have no names. Give {0} a `.decl`, or write its "
                                      "arguments in order.",
                                      definition.name),
               .span = atom.columns[0].span}});
      return;
    }
    std::vector<std::string_view> known;
    for (const ColumnSyntax& column : definition.declaration->declaration()->columns)
      known.push_back(column.name.text);
    std::vector<bool> taken(known.size());
    for (const auto& [name, span] : atom.columns) {
      const std::optional<std::size_t> place = definition.find_column(name);
      Diagnostic error{
          .code = "unknown-column", .span = span, .related = {{definition.declared_at, "The declaration"}}};
      if (place && !taken[*place]) {
        taken[*place] = true;
        continue;
      }
      error.message =
          place ? fmt::format("The column {} is named twice. Remove one.", quoted_text(name))
                : fmt::format("{} has no column {}. Its `.decl` has {}.", definition.name, quoted_text(name),
                              known.empty() ? "none" : and_list({known.begin(), known.end()}));
      if (const auto meant = place ? std::nullopt : nearest(name, known)) {
        error.message += fmt::format(" Did you mean {}?", *meant);
        error.fixes.push_back({fmt::format("Write `{}`", *meant), {{span, std::string(*meant)}}});
      }
      report(std::move(error));
    }
  }

  void check_view(const Definition& view, const HeadUse& rule, const AtomSyntax& atom) {
    if (view.resolved == nullptr) {
      note_unsupported({fmt::format("recursion ({} depends on itself)", view.name), atom.span});
      return;
    }
    const Query* const query = view.resolved->as_written();
    if (query == nullptr && view.resolved->faulty) {
      findings_.faulty = true;
    } else if (query == nullptr) {
      note_unsupported({std::string(view.cause), atom.span}, view.name);
    } else if (query->measure != Measure::Answers) {
      note_unsupported({fmt::format("the count or sum {} as a view", view.name), atom.span});
    } else if (const std::size_t arity = query->rules.front().head.size();
               !view.arity() && atom.columns.empty() && arity != atom.terms.size()) {
      report(
          {{.code = "arity",
            .message = fmt::format("{} has {} here, but {} in the head of its rule. Give it the same number.",
                                   view.name, counted(atom.terms.size(), "argument"), arity),
            .span = atom.span,
            .related = {{view.resolved->head, "The rule"}}}});
    } else if (atom.negated) {
      note_unsupported({fmt::format("negation of the view {}", view.name), atom.span});
    } else if (rule.head->is_measure() && !keeps_row_counts(*query)) {
      note_unsupported(
          {fmt::format("a count or sum over the view {}, which repeats an atom or has `;` between filters "
                       "(write its body here)",
                       view.name),
           atom.span});
    }
  }

  const Catalog& catalog_;
  const Definition& query_;
  RuleFindings findings_;
  const AtomSyntax* first_head_ = nullptr;  ///< The head that sets the arity, if no `.decl` or fact does.
  std::size_t first_arity_ = 0;
};

}  // namespace

RuleFindings check_rules(const Catalog& catalog, const Definition& query) {
  return RuleChecker(catalog, query).check();
}

bool is_builtin_test(const Catalog& catalog, const Statement& rule, const AtomSyntax& atom) {
  const std::string& name = atom.relation.text;
  if ((name != "contains" && name != "match") || atom.terms.size() != 2 || !atom.columns.empty() ||
      catalog.find(name) != nullptr)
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
  const auto negates_it = [&](const AtomSyntax& atom) {
    return atom.negated && atom.span.begin <= span.begin && span.end <= atom.span.end;
  };
  if (std::ranges::any_of(rule.clause()->atoms, negates_it)) {
    error.message = fmt::format(
        "{} stands only under a negation. Write `_` for any value, or add it to another atom.", name);
  }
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
