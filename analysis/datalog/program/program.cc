#include "analysis/datalog/program/program.h"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

#include "analysis/datalog/program/comments.h"
#include "analysis/datalog/program/fragment.h"
#include "analysis/datalog/program/misspellings.h"
#include "analysis/datalog/program/stored_checks.h"
#include "analysis/datalog/program/stored_relations.h"
#include "analysis/datalog/program/stray_facts.h"
#include "analysis/model/limits.h"
#include "base/phrases.h"

namespace delprop {
namespace {

using DiagnosticList = std::vector<const Diagnostic*>;

void add_all(DiagnosticList& found, const std::vector<Diagnostic>& diagnostics) {
  for (const Diagnostic& diagnostic : diagnostics) found.push_back(&diagnostic);
}

/// Sorts by position and drops duplicates, which arise because a rule is checked once for each of its heads.
void sort_and_drop_repeats(DiagnosticList& found) {
  const auto identity = [](const Diagnostic* each) {
    return std::tie(each->span, each->severity, each->message);
  };
  std::ranges::sort(found, {}, identity);
  found.erase(std::ranges::unique(found, {}, identity).begin(), found.end());
}

/// Keeps the kMaxDiagnostics most severe diagnostics, preferring those on limits among equals. If any are
/// dropped, adds one to `notes` that says so.
void truncate_to_limit(DiagnosticList& found, std::vector<Diagnostic>& notes) {
  if (found.size() <= kMaxDiagnostics) return;
  std::ranges::stable_sort(
      found, {}, [](const Diagnostic* each) { return std::pair(each->severity, each->code != "limit"); });
  notes.push_back({.severity = Severity::Information,
                   .code = "limit",
                   .message = fmt::format("Only {} are shown. Fix them to see the rest.",
                                          counted(kMaxDiagnostics, "problem")),
                   .span = found[kMaxDiagnostics]->span});
  found.resize(kMaxDiagnostics);
}

/// Whether the statement may define or supply one of the named relations. A broken statement is assumed to,
/// unless it is an output directive or a rule with a recognisable head.
bool concerns(const Statement& statement, const std::unordered_set<std::string_view>& names) {
  const bool rule = statement.kind == StatementKind::Rule;
  const bool has_head = !statement.mentions.empty() && statement.mentions.front().role == Role::HeadRelation;
  if (statement.broken && !(rule && has_head)) return statement.kind != StatementKind::Output;
  return std::ranges::any_of(statement.mentions, [&](const Mention& mention) {
    const bool subject = mention.role == Role::HeadRelation || mention.role == Role::DeclaredRelation ||
                         (mention.role == Role::Relation && !rule);
    return subject && names.contains(mention.text);
  });
}

}  // namespace

void Program::update(std::string_view text, const LineIndex& lines, const Change& change) {
  const Catalog& catalog = catalog_.emplace(syntax_.statements(), lines);
  relations_.reset();
  linked_relations_.reset();
  relation_diagnostics_.clear();
  comment_warnings_.clear();
  queries_.update(catalog, settings_of_queries(text, syntax_, catalog, comment_warnings_), change);
  check_stored(catalog, syntax_.statements(), relation_diagnostics_);
  check_spelling(catalog, syntax_.statements(), relation_diagnostics_);
  check_stray_facts(catalog, syntax_.statements(), relation_diagnostics_);
  gather_diagnostics();
  const bool is_part = is_fragment(syntax_, catalog);
  if (is_part) soften_diagnostics(text, syntax_, diagnostics_);
  is_for_souffle_ =
      is_part || std::ranges::count(syntax_.statements(), StatementKind::Output, &Statement::kind) > 0;
}

void Program::gather_diagnostics() {
  DiagnosticList found;
  DiagnosticList verdicts;
  add_all(found, syntax_.diagnostics());
  add_all(found, relation_diagnostics_);
  add_all(found, comment_warnings_);
  for (const Statement& statement : syntax_.statements()) add_all(found, statement.diagnostics);
  for (std::size_t i = 0; i < queries().size(); ++i)
    add_all(queries()[i].faulty ? found : verdicts, queries_.diagnostics(i));
  sort_and_drop_repeats(found);
  std::vector<Diagnostic> notes;
  truncate_to_limit(found, notes);
  add_all(found, notes);
  found.insert(found.end(), verdicts.begin(), verdicts.end());
  std::ranges::stable_sort(found, {}, [](const Diagnostic* each) { return each->span.begin; });
  // Assigning over the previous diagnostics reuses their memory.
  diagnostics_.resize(found.size());
  for (std::size_t i = 0; i < found.size(); ++i) diagnostics_[i] = *found[i];
}

const std::vector<Relation>& Program::relations(bool only_linked) {
  auto& listed = only_linked ? linked_relations_ : relations_;
  if (!listed) listed = list_stored_relations(*catalog_, syntax_.statements(), only_linked);
  return *listed;
}

std::unordered_set<std::string_view> Program::names_used(const QueryEntry& entry) const {
  const std::vector<Definition*>& queries = catalog_->queries();
  const auto root = std::ranges::find(queries, entry.name, &Definition::name);
  if (root == queries.end()) return {};
  std::unordered_set<std::string_view> names{(*root)->name};
  std::vector<const Definition*> pending{*root};
  const auto visit = [&](std::string_view name) {
    const Definition* used = catalog_->find(name);
    if (names.insert(name).second && used != nullptr) pending.push_back(used);
  };
  for (std::size_t i = 0; entry.query && i < entry.query->sides.size(); ++i)
    visit(entry.query->sides[i].query.name);
  while (!pending.empty()) {
    const Definition& query = *pending.back();
    pending.pop_back();
    for (const HeadUse& rule : query.rules) {
      for (const Mention& mention : rule.statement->mentions) {
        if (mention.role == Role::Relation) visit(mention.text);
      }
    }
  }
  return names;
}

std::vector<Diagnostic> Program::caveats_for(const QueryEntry& entry, std::string_view text) const {
  const std::unordered_set<std::string_view> names = names_used(entry);
  std::vector<const Statement*> used;
  for (const Statement& statement : syntax_.statements()) {
    if (statement.kind != StatementKind::Output && concerns(statement, names)) used.push_back(&statement);
  }
  return find_caveats(text, syntax_, *catalog_, used);
}

std::vector<Diagnostic> Program::errors_for(const QueryEntry& entry) const {
  const std::unordered_set<std::string_view> names = names_used(entry);
  if (names.empty()) return {};
  DiagnosticList found;
  for (const Definition* query : catalog_->queries()) {
    if (!names.contains(query->name)) continue;
    add_all(found, queries_.diagnostics(query->query));
    for (const HeadUse& rule : query->rules) add_all(found, rule.statement->diagnostics);
  }
  add_all(found, syntax_.diagnostics());
  const std::vector<Statement>& statements = syntax_.statements();
  for (const Statement& statement : statements) {
    if (!statement.diagnostics.empty() && concerns(statement, names)) add_all(found, statement.diagnostics);
  }
  for (const Diagnostic& fault : relation_diagnostics_) {
    const auto end_of = [](const Statement& statement) { return statement.span.end; };
    if (concerns(*std::ranges::upper_bound(statements, fault.span.begin, {}, end_of), names))
      found.push_back(&fault);
  }
  std::erase_if(found, [](const Diagnostic* each) { return each->severity != Severity::Error; });
  sort_and_drop_repeats(found);
  std::vector<Diagnostic> errors;
  for (std::size_t i = 0; i < std::min(found.size(), kMaxDiagnostics); ++i) errors.push_back(*found[i]);
  return errors;
}

}  // namespace delprop
