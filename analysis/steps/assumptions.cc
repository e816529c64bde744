#include "analysis/steps/assumptions.h"

#include <algorithm>

#include "base/spelling.h"

namespace delprop {
namespace {

Pricing pricing_of(const Input& input) {
  Pricing pricing = Pricing::Unit;
  for (const InputOption& option : input.options) {
    if (option.key == "protected" && folded(option.value) == "true") return Pricing::Protected;
    if (option.key == "cost" || (option.key == "protected" && folded(option.value) != "false")) {
      pricing = Pricing::Varied;
    }
  }
  return pricing;
}

Pricing pricing_of(const Relation& relation) {
  if (relation.is_protected) return Pricing::Protected;
  Pricing pricing = relation.cost_column.empty() ? Pricing::Unit : Pricing::Varied;
  for (const Input& input : relation.inputs) pricing = std::max(pricing, pricing_of(input));
  return pricing;
}

bool may_hold_nulls(const Relation& relation) {
  const auto brings_nulls = [](const InputOption& option) {
    return option.key == "null" || option.key == "database" ||
           (option.key == "IO" && folded(option.value) != "file") ||
           folded(option.value).ends_with(".parquet");
  };
  return !relation.table.empty() || std::ranges::any_of(relation.inputs, [&](const Input& input) {
    return std::ranges::any_of(input.options, brings_nulls);
  });
}

/// Adds a dependency from the variables in the key's columns to each other variable of the atom. `index` is
/// the atom's index in Rule::body.
void add_dependencies(const Atom& atom, std::uint32_t index, const std::vector<std::uint32_t>& key,
                      std::vector<Dependency>& dependencies) {
  std::vector<VariableId> known;
  const auto is_new = [&](const Term& term) {
    if (!term.variable || std::ranges::find(known, *term.variable) != known.end()) return false;
    known.push_back(*term.variable);
    return true;
  };
  std::vector<VariableId> determinant;
  for (const std::uint32_t column : key) {
    if (is_new(atom.terms[column])) determinant.push_back(known.back());
  }
  for (const Term& term : atom.terms) {
    if (is_new(term)) dependencies.push_back({index, determinant, known.back(), true});
  }
}

}  // namespace

std::vector<std::vector<std::uint32_t>> keys_of(const Relation& relation) {
  std::vector<std::vector<std::uint32_t>> keys = relation.keys;
  if (!has_row_id(relation)) return keys;
  const std::vector row_id{static_cast<std::uint32_t>(relation.columns.size() - 1)};
  if (std::ranges::find(keys, row_id) == keys.end()) keys.push_back(row_id);
  return keys;
}

bool has_costs(const Relation& relation) {
  return !relation.cost_column.empty() || std::ranges::any_of(relation.inputs, [](const Input& input) {
    return std::ranges::count(input.options, "cost", &InputOption::key) > 0;
  });
}

std::vector<Dependency> declared_dependencies(const Query& query, const Rule& rule) {
  std::vector<Dependency> dependencies;
  for (std::uint32_t i = 0; i < rule.body.size(); ++i) {
    for (const auto& key : keys_of(query.relations[rule.body[i].relation]))
      add_dependencies(rule.body[i], i, key, dependencies);
  }
  return dependencies;
}

Assumptions declared_assumptions(const Query& query) {
  Assumptions assumptions;
  for (const Relation& relation : query.relations) assumptions.pricing.push_back(pricing_of(relation));
  assumptions.nulls = std::ranges::any_of(query.relations, may_hold_nulls);
  if (query.rules.size() == 1) assumptions.dependencies = declared_dependencies(query, query.rules.front());
  return assumptions;
}

}  // namespace delprop
