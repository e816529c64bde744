#include "engine/pushdown/restrictions.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/phrases.h"
#include "engine/pushdown/rule_sql.h"

namespace delprop {
namespace {

/// Deeper semi-joins cost the database's planner more than they save.
constexpr int kMostSemiJoinDepth = 4;

struct Reading {
  const Rule* rule = nullptr;
  const Atom* atom = nullptr;
  bool is_negated = false;
};

void add_readings(const Query& query, std::vector<std::vector<Reading>>& readings) {
  for (const Rule& rule : query.rules) {
    for (const Atom& atom : rule.body) readings[atom.relation].push_back({&rule, &atom, false});
    for (const Atom& atom : rule.negated) readings[atom.relation].push_back({&rule, &atom, true});
  }
  for (const SideQuery& side : query.sides) add_readings(side.query, readings);
}

/// The atom's filters, and semi-joins along a tree of the atoms that it has not `reached` yet. Beyond its
/// neighbours, only the branches that end in a filter are followed.
std::vector<std::string> with_semi_joins(const Query& query, const Rule& rule, const Atom& atom,
                                         std::vector<bool>& reached, int depth) {
  struct Neighbour {
    const Atom* atom;
    std::size_t own_column;
    std::size_t its_column;
  };
  std::vector<Neighbour> neighbours;
  for (std::size_t i = 0; i < rule.body.size() && depth < kMostSemiJoinDepth; ++i) {
    const std::vector<Term>& terms = rule.body[i].terms;
    for (std::size_t own = 0; own < atom.terms.size() && !reached[i]; ++own) {
      const auto shared = std::ranges::find(terms, atom.terms[own].variable, &Term::variable);
      reached[i] = atom.terms[own].variable && shared != terms.end();
      if (reached[i])
        neighbours.push_back({&rule.body[i], own, static_cast<std::size_t>(shared - terms.begin())});
    }
  }
  std::vector<std::string> conditions = atom_filters(query, atom);
  for (const auto& [other, own_column, its_column] : neighbours) {
    const std::vector<std::string> inner = with_semi_joins(query, rule, *other, reached, depth + 1);
    if (inner.empty() && depth > 0) continue;
    const Relation& relation = query.relations[other->relation];
    conditions.push_back(fmt::format("{} IN (SELECT {} FROM {}{}{})",
                                     column_sql(query.relations[atom.relation].columns[own_column]),
                                     column_sql(relation.columns[its_column]), quote_name(relation.table),
                                     inner.empty() ? "" : " WHERE ", joined(inner, " AND ")));
  }
  return conditions;
}

std::string restriction(const Query& query, const std::vector<Reading>& readings, Dialect dialect) {
  // SQLite runs in this process, and joins more slowly than the solver. Under an OR, no database joins well.
  if (readings.size() == 1 && !readings.front().is_negated && dialect != Dialect::Sqlite) {
    const auto [rule, atom, is_negated] = readings.front();
    std::vector<bool> reached(rule->body.size());
    reached[atom - rule->body.data()] = true;
    return joined(with_semi_joins(query, *rule, *atom, reached, 0), " AND ");
  }
  std::vector<std::string> choices;
  for (const Reading& reading : readings) {
    const std::vector<std::string> filters = atom_filters(query, *reading.atom);
    if (filters.empty()) return {};
    const std::string choice = "(" + joined(filters, " AND ") + ")";
    if (std::ranges::count(choices, choice) == 0) choices.push_back(choice);
  }
  return joined(choices, " OR ");
}

}  // namespace

std::vector<std::string> restrictions(const Query& query, Dialect dialect) {
  std::vector<std::vector<Reading>> readings(query.relations.size());
  add_readings(query, readings);
  std::vector<std::string> conditions(readings.size());
  for (std::size_t i = 0; i < readings.size(); ++i) {
    if (!query.relations[i].table.empty()) conditions[i] = restriction(query, readings[i], dialect);
  }
  return conditions;
}

}  // namespace delprop
