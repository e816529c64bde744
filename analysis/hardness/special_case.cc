#include "analysis/hardness/special_case.h"

#include <algorithm>
#include <cassert>
#include <utility>

#include "analysis/hardness/pinning.h"
#include "analysis/steps/assumptions.h"
#include "analysis/steps/dependencies.h"

namespace delprop {
namespace {

Shape without_pinned(Shape shape, const VariableSet& pinned) {
  std::vector<Dependency> dependencies = declared_dependencies(*shape.query, shape.rule());
  shape.atoms = without(std::move(shape.atoms), pinned);
  shape.head &= ~pinned;
  std::erase_if(dependencies, [&](const Dependency& dependency) { return pinned[dependency.dependent]; });
  for (Dependency& dependency : dependencies) {
    std::erase_if(dependency.determinant, [&](VariableId variable) { return pinned[variable]; });
  }
  return closed_under(std::move(shape), dependencies);
}

/// The body of another rule, in join order. Its SQL conditions might hold on any row, so the constants that
/// test them become fresh variables.
Structure other_body_pattern(const Query& query, const Rule& rule, Constants& constants) {
  Structure pattern = structure_of(query, rule.body, constants);
  auto variables = static_cast<Element>(rule.variables.size());
  for (SmallTuple& atom : pattern) {
    for (std::size_t i = 0; i < atom.elements.size(); ++i) {
      if (atom.elements[i] < 0 && query.relations[atom.relation].columns[i].kind == ColumnKind::Computed)
        atom.elements[i] = variables++;
    }
  }
  return in_join_order(std::move(pattern), variables);
}

/// Whether the special case's body maps into `other_body`, so that the other rule holds only where this one
/// does.
bool holds_a_match(const Structure& other_body, const SpecialCase& special, WorkBudget& budget) {
  bool found = false;
  for_each_homomorphism(special.pattern, std::vector(special.variables(), kUnbound), as_set(other_body),
                        budget, [&](auto /*image*/, auto /*tuples*/) {
                          found = true;
                          return false;
                        });
  return found;
}

}  // namespace

std::optional<SpecialCase> special_case(Query& query, std::uint32_t rule, const std::vector<Pricing>& pricing,
                                        bool removes_all, WorkBudget& budget) {
  assert(rule < query.rules.size());
  const std::optional<Pins> pins = pin_variables(query, query.rules[rule]);
  if (!pins) return std::nullopt;
  const Rule& own = query.rules[rule];
  SpecialCase special;
  VariableSet pinned;
  for (std::size_t i = 0; i < pins->size(); ++i) {
    pinned[i] = (*pins)[i].has_value();
    special.pins.push_back(pinned[i] ? special.constants.intern(*(*pins)[i], own.variables[i].type)
                                     : static_cast<Element>(i));
  }
  special.shape = without_pinned(shape_of(query, pricing, rule), pinned);
  special.body = structure_of(query, own.body, special.constants);
  special.pattern = in_join_order(special.body, pins->size());
  for (SmallTuple& atom : special.body) atom = image_of(std::move(atom), special.pins);
  special.negated = structure_of(query, own.negated, special.constants);
  for (const Rule& other : query.rules) {
    if (&other == &own) continue;
    if (!budget.spend(other.body.size() * other.body.size())) return std::nullopt;
    Structure other_body = other_body_pattern(query, other, special.constants);
    if (!removes_all || !holds_a_match(other_body, special, budget))
      special.other_bodies.push_back(std::move(other_body));
  }
  for (const SideQuery& side : query.sides) {
    for (const Rule& other : side.query.rules)
      special.other_bodies.push_back(other_body_pattern(query, other, special.constants));
  }
  return special;
}

}  // namespace delprop
