#include "analysis/datalog/program/query_set.h"

#include <algorithm>
#include <cassert>
#include <iterator>
#include <unordered_map>
#include <utility>

#include "analysis/datalog/program/verdict.h"
#include "analysis/model/limits.h"
#include "analysis/text/fingerprint.h"

namespace delprop {
namespace {

/// The views that the query's rules use directly, with repeats.
std::vector<const Definition*> views_used(const Catalog& catalog, const Definition& query) {
  std::vector<const Definition*> views;
  for (const HeadUse& rule : query.rules) {
    if (rule.head == nullptr) continue;
    for (const AtomSyntax& atom : rule.statement->clause()->atoms) {
      const Definition* used = catalog.find(atom.relation.text);
      if (used != nullptr && !used->rules.empty()) views.push_back(used);
    }
  }
  return views;
}

/// A topological order of the queries by depth-first search: each comes after the views that it uses, except
/// on a cycle. A chain of views may be as long as the file, so the search keeps its own stack.
std::vector<std::size_t> views_first(const Catalog& catalog) {
  struct Visit {
    std::size_t query = 0;
    std::vector<const Definition*> views;
  };
  std::vector<std::size_t> order;
  std::vector<bool> seen(catalog.queries().size());
  std::vector<Visit> path;
  const auto enter = [&](const Definition& query) {
    if (!seen[query.query]) path.push_back({query.query, views_used(catalog, query)});
    seen[query.query] = true;
  };
  for (const Definition* root : catalog.queries()) {
    enter(*root);
    while (!path.empty()) {
      if (std::vector<const Definition*>& views = path.back().views; !views.empty()) {
        const Definition* view = views.back();
        views.pop_back();
        enter(*view);
      } else {
        order.push_back(path.back().query);
        path.pop_back();
      }
    }
  }
  return order;
}

/// Updates a reused entry: moves its spans, and points its relations to the new catalog's facts.
void refresh(QueryEntry& entry, const Catalog& catalog, const Change& change) {
  change.shift(entry.name_span);
  change.shift(entry.head);
  change.shift(entry.rules);
  for (std::optional<Query>* query : {&entry.query, &entry.unposed}) {
    if (!*query) continue;
    change.shift(**query);
    for (Relation& relation : (*query)->relations) {
      if (relation.facts) relation.facts = catalog.find(relation.name)->fact_values;
    }
  }
}

/// Whether the settings name side queries. The fingerprint does not cover those, so such a query is never
/// reused.
bool names_other_queries(const std::vector<Setting>& settings) {
  return last_setting(settings, "keep") != nullptr || last_setting(settings, "spare") != nullptr;
}

}  // namespace

std::uint64_t QuerySet::fingerprint_of(const Catalog& catalog, const Definition& definition,
                                       const std::vector<Setting>& settings, std::size_t allowance) const {
  Fingerprint fingerprint;
  fingerprint.add(std::hash<std::string_view>()(definition.name));
  fingerprint.add(definition.signature);
  fingerprint.add(allowance);
  for (const Setting& setting : settings) {
    fingerprint.add(std::hash<std::string>()(setting.name + ' ' + setting.value));
    for (const Span span : {setting.name_span, setting.value_span})
      fingerprint.add(definition.rules.front().name.begin - span.begin);
  }
  fingerprint.add(catalog.types().has_records() ? 1 : 0);
  fingerprint.add(catalog.is_in_instance(definition.name) ? 1 : 0);
  for (const HeadUse& rule : definition.rules) {
    fingerprint.add(rule.statement->id);
    if (rule.head == nullptr) continue;
    for (const AtomSyntax& atom : rule.statement->clause()->atoms) {
      fingerprint.add(catalog.is_in_instance(atom.relation.text) ? 1 : 0);
      const Definition* used = catalog.find(atom.relation.text);
      fingerprint.add(used == nullptr ? 0 : used->signature);
      if (used == nullptr || used->rules.empty()) continue;
      fingerprint.add(used->resolved == nullptr ? 0 : details_[used->query].fingerprint);
    }
  }
  return fingerprint.value();
}

void QuerySet::update(const Catalog& catalog, std::vector<std::vector<Setting>> settings,
                      const Change& change) {
  const std::size_t count = catalog.queries().size();
  assert(settings.size() == count);
  std::vector<QueryEntry> old_entries = std::exchange(entries_, std::vector<QueryEntry>(count));
  std::vector<Details> old_details = std::exchange(details_, std::vector<Details>(count));
  std::unordered_map<std::uint64_t, std::size_t> old_places(old_details.size());
  for (std::size_t i = 0; i < old_details.size(); ++i) old_places.emplace(old_details[i].fingerprint, i);

  // The index of each query that is resolved anew, with the span of its unsupported part if it has one.
  std::vector<std::pair<std::size_t, std::optional<Span>>> fresh;
  std::size_t file_allowance = kMaxUnfoldedFile;
  for (const std::size_t i : views_first(catalog)) {
    Definition& definition = *catalog.queries()[i];
    const std::size_t allowance = std::min(file_allowance, kMaxUnfoldedQuery);
    const std::uint64_t fingerprint = fingerprint_of(catalog, definition, settings[i], allowance);
    if (const auto old = old_places.extract(fingerprint); old && !names_other_queries(settings[i])) {
      entries_[i] = std::move(old_entries[old.mapped()]);
      details_[i] = std::move(old_details[old.mapped()]);
      refresh(entries_[i], catalog, change);
      change.shift(details_[i].diagnostics);
    } else {
      Resolution resolution = resolve_query(catalog, definition, allowance);
      const std::size_t unfolded = resolution.unfolded;
      QueryOutcome outcome = outcome_of(definition, std::move(resolution));
      entries_[i] = std::move(outcome.entry);
      details_[i] = {fingerprint, std::move(outcome.diagnostics), std::move(outcome.cause), unfolded};
      fresh.emplace_back(i, outcome.unsupported);
    }
    entries_[i].settings = std::move(settings[i]);
    file_allowance -= details_[i].unfolded;
    definition.resolved = &entries_[i];
    definition.cause = details_[i].cause;
  }
  for (const auto& [i, unsupported] : fresh) {
    std::ranges::move(classify_and_report(*catalog.queries()[i], entries_[i], entries_, unsupported),
                      std::back_inserter(details_[i].diagnostics));
  }
}

}  // namespace delprop
