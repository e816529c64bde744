#include "analysis/classify/hardness.h"

#include <algorithm>

#include "analysis/classify/dependencies.h"
#include "analysis/classify/filters.h"
#include "analysis/classify/linear_order.h"
#include "analysis/classify/steps.h"

namespace delprop {
namespace {

/// Gives these variables one value each, which leaves a special case of the query.
void fix_variables(const VariableSet& fixed, Shape& shape, std::vector<Dependency>& dependencies) {
  shape.atoms = without(std::move(shape.atoms), fixed);
  shape.head &= ~fixed;
  std::erase_if(dependencies, [&](const Dependency& dependency) { return fixed[dependency.dependent]; });
  for (Dependency& dependency : dependencies) {
    std::erase_if(dependency.determinant, [&](VariableId variable) { return fixed[variable]; });
  }
}

/// Variables whose removal leaves a special case of the query with no dependency to obey. A variable of one
/// atom alone can number that atom's tuples, and so satisfies any key that it is part of; any other
/// dependency is satisfied by a constant dependent.
VariableSet variables_that_keys_need(const Shape& shape, const std::vector<Dependency>& dependencies) {
  const std::vector<VariableSet> sets = sets_of(shape.atoms);
  VariableSet dependents;
  for (const Dependency& dependency : dependencies) dependents.set(dependency.dependent);
  VariableSet needed;
  for (const Dependency& dependency : dependencies) {
    const auto numbering = std::ranges::find_if(dependency.determinant, [&](VariableId variable) {
      return !dependents[variable] &&
             (!shape.head[variable] || lies_inside(sets[dependency.atom], shape.head)) &&
             std::ranges::count_if(sets, [&](const VariableSet& set) { return set[variable]; }) == 1;
    });
    needed.set(numbering == dependency.determinant.end() ? dependency.dependent : *numbering);
  }
  return needed;
}

bool is_hard_projection(Shape shape) {
  // Costs may all happen to be 1.
  std::ranges::replace(shape.pricing, Pricing::Varied, Pricing::Unit);
  const TreeNode tree = build_tree(shape);
  const auto has_triad = [&](const TreeNode& leaf) {
    return leaf.step == Step::Stuck && (variables_of(leaf.atoms) & shape.head).none() &&
           LinearOrder(shape, leaf.atoms).find_triad();
  };
  if (std::ranges::count(shape.pricing, Pricing::Protected) > 0) {
    // Only the triad's proof allows for relations that cannot be deleted from.
    const TreeNode* node = &tree;
    while (node->step == Step::CommonAttribute) node = &node->children.front();
    return has_triad(*node);
  }
  return std::ranges::any_of(stuck_leaves(tree), [&](const TreeNode* leaf) {
    return (variables_of(leaf->atoms) & shape.head).any() || has_triad(*leaf);
  });
}

}  // namespace

std::optional<HardnessProof> prove_hardness(const Shape& shape, const std::vector<Dependency>& dependencies) {
  const Query& query = *shape.query;
  const Rule& rule = shape.rule();
  std::vector<int> uses(query.relations.size());
  for (const Atom& atom : rule.body) ++uses[atom.relation];
  for (const Atom& atom : rule.negated) ++uses[atom.relation];
  if (std::ranges::max(uses) > 1 || !rule.conditions.empty() || !query.sides.empty()) return std::nullopt;
  auto supplies = find_value_supplies(shape.rule());
  if (!supplies) return std::nullopt;
  VariableSet single_valued;
  for (std::size_t i = 0; i < supplies->size(); ++i) {
    single_valued[i] = (*supplies)[i].kind == ValueSupply::Kind::Single;
  }
  single_valued |= weight_variables(rule);
  Shape special = shape;
  std::vector<Dependency> obeyed = dependencies;
  fix_variables(single_valued, special, obeyed);

  HardnessProof proof{.supplies = std::move(*supplies)};
  const Shape closed = closed_under(special, obeyed);
  if (lies_inside(variables_of(closed.atoms), closed.head)) {
    proof.embedding = embed_in_query(closed);
    return proof.embedding ? std::optional(proof) : std::nullopt;
  }
  if (query.loss == Loss::Any) return std::nullopt;
  // For a yes/no query, a triad among the closed atoms is known to survive the dependencies.
  if (closed.head.none()) {
    special = closed;
  } else {
    fix_variables(variables_that_keys_need(special, obeyed), special, obeyed);
  }
  return is_hard_projection(special) ? std::optional(proof) : std::nullopt;
}

}  // namespace delprop
