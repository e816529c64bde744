#include "solver/prepare/dependencies.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <optional>
#include <set>
#include <string>
#include <utility>

#include "analysis/steps/steps.h"
#include "solver/join/keys.h"
#include "solver/prepare/bind.h"

namespace delprop {
namespace {

/// How each relation is priced. The steps only need costs to be equal, so the lowest cost that all tuples of
/// some relation share counts as the unit.
std::vector<Pricing> pricing_of(const Query& query, const Database& database, const Instance& instance) {
  const std::vector<TupleId> firsts = first_tuples(query, database);
  const auto uniform_cost = [&](RelationId id) -> std::optional<Cost> {
    if (!instance.costs || firsts[id] == firsts[id + 1]) return database.table(id).uniform_cost;
    const auto [least, most] =
        std::minmax_element(instance.costs->begin() + firsts[id], instance.costs->begin() + firsts[id + 1]);
    return *least == *most ? std::optional(*least) : std::nullopt;
  };
  Cost unit = kProtected;
  for (const RelationId id : joined_relations(query)) unit = std::min(unit, uniform_cost(id).value_or(unit));
  std::vector<Pricing> pricing;
  for (RelationId id = 0; id < query.relations.size(); ++id) {
    const std::optional<Cost> cost = uniform_cost(id);
    pricing.push_back(cost == kProtected ? Pricing::Protected
                      : cost == unit     ? Pricing::Unit
                                         : Pricing::Varied);
  }
  return pricing;
}

bool has_null(const Table& table, const std::vector<std::uint32_t>& columns, Row row) {
  return std::ranges::any_of(columns,
                             [&](std::uint32_t column) { return table.columns[column][row] == kNullValue; });
}

/// Two rows with the same values in the key's columns, if there are any. Rows with a null in the key are
/// returned only if no other rows violate it.
std::optional<std::vector<Row>> find_key_violation(const Table& table,
                                                   const std::vector<std::uint32_t>& key) {
  const BoundAtom atom = table_atom(table);
  const Keys keys = number_keys({&atom}, key);
  if (keys.count == table.size) return std::nullopt;
  const std::vector<Row> firsts = first_rows(keys);
  std::optional<std::vector<Row>> violation;
  for (Row row = 0; row < table.size && (!violation || has_null(table, key, violation->back())); ++row) {
    if (const Row first = firsts[keys.of_rows[0][row]]; first != row) violation = {first, row};
  }
  return violation;
}

/// Whether each atom of the relation joins on all these columns, or has constants there, so that no match has
/// a null in them.
bool excludes_nulls(const Query& query, RelationId id, const std::vector<std::uint32_t>& columns) {
  for (const Rule& rule : query.rules) {
    std::vector<int> uses(rule.variables.size());
    for (const Atom& atom : rule.body) {
      for (const Term& term : atom.terms) {
        if (term.variable) uses[*term.variable] += rule.variables[*term.variable].joins_itself ? 2 : 1;
      }
    }
    for (const Atom& atom : rule.body) {
      const auto is_free = [&](std::uint32_t column) {
        return atom.terms[column].variable && uses[*atom.terms[column].variable] < 2;
      };
      if (atom.relation == id && std::ranges::any_of(columns, is_free)) return false;
    }
  }
  return true;
}

Notice broken_key_notice(const Query& query, const Database& database, RelationId id,
                         const std::vector<std::uint32_t>& key, const std::vector<Row>& violation) {
  const Relation& relation = query.relations[id];
  std::vector<std::string> names;
  names.reserve(key.size());
  for (const std::uint32_t column : key) names.push_back(relation.columns[column].name);
  const TupleRows rows = database.rows_of(id, violation);
  const auto describe_row = [&](std::size_t i) {
    std::vector<std::string> values;
    for (const auto& column : database.table(id).columns)
      values.push_back(database.text(column[violation[i]]));
    return fmt::format("({}) at {}:{}", fmt::join(values, ", "),
                       database.inputs()[rows.of(i)[0].input].source, rows.of(i)[0].row);
  };
  return {.code = "broken-key",
          .message = fmt::format(
              "the key ({}) of {} does not hold: {} and {} share it. It is not relied on; correct "
              "the rows or the choice-domain",
              fmt::join(names, ", "), relation.name, describe_row(0), describe_row(1)),
          .place = {database.inputs()[rows.of(1)[0].input].source, rows.of(1)[0].row, relation.span}};
}

Query without_broken_keys(Query query, const Database& database, std::vector<Notice>& notices) {
  for (RelationId id = 0; id < query.relations.size(); ++id) {
    std::erase_if(query.relations[id].keys, [&](const std::vector<std::uint32_t>& key) {
      const auto violation = find_key_violation(database.table(id), key);
      // Many rows may have a null in a key. That is no fault, and it matters only if such rows can match.
      if (violation && has_null(database.table(id), key, violation->back()))
        return !excludes_nulls(query, id, key);
      if (violation) notices.push_back(broken_key_notice(query, database, id, key, *violation));
      return violation.has_value();
    });
  }
  return query;
}

/// Whether a relation that two or more atoms read holds a null. Other relations do not matter here, since
/// minimising can remove an atom only if its relation is repeated.
bool repeats_nulls(const Query& query, const Database& database) {
  std::vector<int> uses(query.relations.size());
  for (const Rule& rule : query.rules) {
    for (const Atom& atom : rule.body) {
      if (++uses[atom.relation] != 2) continue;
      for (const std::vector<ValueId>& column : database.table(atom.relation).columns) {
        if (std::ranges::find(column, kNullValue) != column.end()) return true;
      }
    }
  }
  return false;
}

/// Those of `candidates` that are functionally determined by `determinant` in the atom's rows.
std::vector<VariableId> determined(const BoundAtom& atom, const std::vector<VariableId>& determinant,
                                   std::vector<VariableId> candidates) {
  // Most candidates fail within the first rows, which spares numbering all of them.
  constexpr Row kSampleRows = 4096;
  if (atom.size > kSampleRows) {
    std::vector<Row> sample(kSampleRows);
    std::iota(sample.begin(), sample.end(), 0);
    candidates = determined(select_rows(atom, sample), determinant, std::move(candidates));
  }
  if (candidates.empty()) return candidates;
  const Keys keys = number_keys({&atom}, determinant);
  if (keys.count == atom.size) return candidates;
  const std::vector<Row> firsts = first_rows(keys);
  std::erase_if(candidates, [&](VariableId candidate) {
    const std::vector<ValueId>& values = atom.column(candidate);
    for (Row row = 0; row < atom.size; ++row) {
      if (values[row] != values[firsts[keys.of_rows[0][row]]]) return true;
    }
    return false;
  });
  return candidates;
}

/// Finds functional dependencies in the data, by computing the closure of each atom's variables, and of the
/// head's. Only the variables that a closure shares with another atom can extend it, so only those are tried
/// as determinants.
class DependencyFinder {
 public:
  DependencyFinder(const Body& body, std::size_t variable_count, std::vector<Dependency> known)
      : body_(body), variable_count_(variable_count), known_(std::move(known)) {}

  /// The known dependencies, and after them those found.
  std::vector<Dependency> find() && {
    for (const BoundAtom& atom : body_.atoms) close(atom.variables);
    close(head_variables(body_));
    return std::move(known_);
  }

 private:
  void close(const std::vector<VariableId>& start) {
    std::vector<bool> closure(variable_count_);
    std::size_t size = 0;
    const auto is_inside = [&](VariableId variable) { return closure[variable]; };
    const auto add = [&](VariableId variable) {
      size += closure[variable] ? 0 : 1;
      closure[variable] = true;
    };
    std::ranges::for_each(start, add);
    // Both loops run until the closure stops growing: the outer over the data, the inner over `known_`.
    for (std::size_t before = SIZE_MAX, closed = SIZE_MAX; std::exchange(before, size) != size;) {
      for (std::uint32_t atom = 0; atom < body_.atoms.size(); ++atom) {
        while (std::exchange(closed, size) != size) {
          for (const Dependency& dependency : known_) {
            if (std::ranges::all_of(dependency.determinant, is_inside)) add(dependency.dependent);
          }
        }
        std::vector<VariableId> inside;
        std::vector<VariableId> outside;
        std::ranges::partition_copy(body_.atoms[atom].variables, std::back_inserter(inside),
                                    std::back_inserter(outside), is_inside);
        if (outside.empty() || !tried_.emplace(atom, inside).second) continue;
        for (const VariableId dependent : determined(body_.atoms[atom], inside, outside)) {
          known_.push_back({atom, inside, dependent});
          add(dependent);
        }
      }
    }
  }

  const Body& body_;
  std::size_t variable_count_;
  std::vector<Dependency> known_;
  std::set<std::pair<std::uint32_t, std::vector<VariableId>>> tried_;
};

Notice found_key_notice(const Query& query, const Dependency& dependency) {
  const Rule& rule = query.rules[0];
  std::vector<std::string> names;
  names.reserve(dependency.determinant.size());
  for (const VariableId variable : dependency.determinant)
    names.push_back(variable_phrase(query, rule, variable));
  const std::string dependent = variable_phrase(query, rule, dependency.dependent);
  const std::string fact = names.empty() ? fmt::format("{} has a single value", dependent)
                                         : fmt::format("{} determine{} {}", fmt::join(names, " and "),
                                                       names.size() == 1 ? "s" : "", dependent);
  const Atom& atom = rule.body[dependency.atom];
  return {
      .severity = Severity::Information,
      .code = "key-found",
      .message = fmt::format("in the rows of {} that join, {}, which makes the query polynomial on this data",
                             query.relations[atom.relation].name, fact),
      .place = {.span = atom.span}};
}

}  // namespace

Query minimised_with_data(Query query, const Database& database, std::vector<Notice>& notices) {
  query = without_broken_keys(std::move(query), database, notices);
  const bool nulls = repeats_nulls(query, database);
  return minimised(std::move(query), nulls);
}

Classification classify_with_data(const Query& query, const Database& database, const Instance& instance,
                                  const MatchCounts& counts, std::vector<Notice>& notices) {
  Assumptions assumptions = declared_assumptions(query);
  assumptions.pricing = pricing_of(query, database, instance);
  assumptions.nulls = repeats_nulls(query, database);
  Classification declared = classify(query, assumptions);
  const Body& body = instance.bodies[0];
  // Row ids hide that one atom lies inside another, so keys may also shorten a tree that is not stuck.
  const bool solved = is_polynomial(declared.tree);
  const bool may_shorten = query.measure != Measure::Answers && !declared.tree.children.empty();
  if ((solved && !may_shorten) || instance.bodies.size() > 1 || counts.matches == 0) return declared;

  Body joined = without_dangling_rows(body, counts);
  joined.atoms.resize(query.rules[0].body.size());
  assumptions.dependencies =
      DependencyFinder(joined, query.rules[0].variables.size(), assumptions.dependencies).find();
  Classification found = classify(query, assumptions);
  if (!is_polynomial(found.tree)) return declared;
  if (solved || found.verdict != Verdict::Ptime) return found;
  for (const Dependency& dependency : found.dependencies) {
    if (!dependency.declared) notices.push_back(found_key_notice(query, dependency));
  }
  return found;
}

}  // namespace delprop
