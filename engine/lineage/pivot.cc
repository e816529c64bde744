#include "engine/lineage/pivot.h"

#include <algorithm>

namespace delprop {
namespace {

/// Whether the values of the terms `from` determine the row of the atom `to`, by the closure of the declared
/// keys' functional dependencies.
bool fixes_row(const Query& query, const Rule& rule, const std::vector<Term>& from, const Atom& to) {
  std::vector<bool> is_fixed(rule.variables.size());
  std::vector<const std::vector<Term>*> fixed{&from};
  for (std::size_t next = 0; next < fixed.size(); ++next) {
    for (const Term& term : *fixed[next]) {
      if (term.variable) is_fixed[*term.variable] = true;
    }
    for (const Atom& atom : rule.body) {
      const auto is_known = [&](std::uint32_t column) {
        return !atom.terms[column].variable || is_fixed[*atom.terms[column].variable];
      };
      const auto is_met = [&](const std::vector<std::uint32_t>& key) {
        return std::ranges::all_of(key, is_known);
      };
      if (std::ranges::count(fixed, &atom.terms) == 0 &&
          std::ranges::any_of(query.relations[atom.relation].keys, is_met))
        fixed.push_back(&atom.terms);
    }
  }
  return std::ranges::count(fixed, &to.terms) > 0;
}

bool is_pivot(const Query& query, const Rule& rule, RelationId candidate, bool has_costs) {
  const auto pivot = std::ranges::find(rule.body, candidate, &Atom::relation);
  if (pivot == rule.body.end() || !fixes_row(query, rule, rule.head, *pivot)) return false;
  return std::ranges::all_of(rule.body, [&](const Atom& atom) {
    if (query.relations[atom.relation].is_protected) return true;
    // With costs, a row of another table may be the cheaper way to remove the same answers.
    return (!has_costs || atom.relation == candidate) &&
           std::ranges::count(rule.body, atom.relation, &Atom::relation) == 1 &&
           fixes_row(query, rule, atom.terms, *pivot);
  });
}

}  // namespace

std::optional<RelationId> find_pivot(const Query& query) {
  const auto deletable = std::ranges::count(query.relations, false, &Relation::is_protected);
  const bool protects_rows =
      std::ranges::any_of(query.relations, [](const Relation& each) { return !each.inputs.empty(); });
  // In a union, one row could fix a different row of the pivot in each rule.
  if (!query.sql || !query.sides.empty() || protects_rows ||
      (query.rules.size() > 1 && (deletable > 1 || query.measure == Measure::Answers)))
    return std::nullopt;
  const bool has_costs = std::ranges::any_of(
      query.relations, [](const Relation& each) { return !each.is_protected && !each.cost_column.empty(); });
  for (RelationId id = 0; id < query.relations.size(); ++id) {
    const auto suits = [&](const Rule& rule) { return is_pivot(query, rule, id, has_costs); };
    if (!query.relations[id].is_protected && std::ranges::all_of(query.rules, suits)) return id;
  }
  return std::nullopt;
}

}  // namespace delprop
