#include "engine/pushdown/pivot.h"

#include <algorithm>

namespace delprop {
namespace {

/// Whether the declared keys lead from the values of one atom to the row of another.
bool fixes_row(const Query& query, const Rule& rule, const Atom& from, const Atom& to) {
  std::vector<bool> is_fixed(rule.variables.size());
  std::vector<const Atom*> fixed{&from};
  for (std::size_t next = 0; next < fixed.size(); ++next) {
    for (const Term& term : fixed[next]->terms) {
      if (term.variable) is_fixed[*term.variable] = true;
    }
    for (const Atom& atom : rule.body) {
      const auto is_known = [&](std::uint32_t column) {
        return !atom.terms[column].variable || is_fixed[*atom.terms[column].variable];
      };
      const auto is_met = [&](const std::vector<std::uint32_t>& key) {
        return std::ranges::all_of(key, is_known);
      };
      if (std::ranges::count(fixed, &atom) == 0 &&
          std::ranges::any_of(query.relations[atom.relation].keys, is_met))
        fixed.push_back(&atom);
    }
  }
  return std::ranges::count(fixed, &to) > 0;
}

bool is_pivot(const Query& query, const Rule& rule, RelationId candidate) {
  const auto pivot = std::ranges::find(rule.body, candidate, &Atom::relation);
  if (pivot == rule.body.end() ||
      std::ranges::count(rule.head, pivot->terms.back().variable, &Term::variable) == 0)
    return false;
  return std::ranges::all_of(rule.body, [&](const Atom& atom) {
    const Relation& relation = query.relations[atom.relation];
    return relation.is_protected || (relation.cost_column.empty() &&
                                     std::ranges::count(rule.body, atom.relation, &Atom::relation) == 1 &&
                                     fixes_row(query, rule, atom, *pivot));
  });
}

}  // namespace

std::optional<RelationId> find_pivot(const Query& query) {
  const auto deletable = std::ranges::count(query.relations, false, &Relation::is_protected);
  // In a union, one row could fix a different row of the pivot in each rule.
  if (!query.sides.empty() ||
      (query.rules.size() > 1 && (deletable > 1 || query.measure == Measure::Answers)))
    return std::nullopt;
  for (RelationId id = 0; id < query.relations.size(); ++id) {
    if (!query.relations[id].table.empty() && !query.relations[id].is_protected &&
        std::ranges::all_of(query.rules, [&](const Rule& rule) { return is_pivot(query, rule, id); })) {
      return id;
    }
  }
  return std::nullopt;
}

}  // namespace delprop
