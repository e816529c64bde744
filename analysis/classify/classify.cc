#include "analysis/classify/classify.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <optional>
#include <utility>

#include "analysis/classify/stuck.h"
#include "analysis/steps/assumptions.h"
#include "analysis/steps/dependencies.h"
#include "analysis/steps/filters.h"
#include "analysis/steps/minimise.h"
#include "analysis/steps/steps.h"
#include "analysis/steps/tractable.h"
#include "base/phrases.h"

namespace delprop {
namespace {

std::string describe_polynomial(const TreeNode& tree) {
  if (tree.children.empty()) return fmt::format("{} applies: {}.", step_name(tree.step), tree.summary);
  std::vector<std::string> steps;
  std::vector<const TreeNode*> nodes{&tree};
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const std::string name(step_name(nodes[i]->step));
    if (std::ranges::find(steps, name) == steps.end()) steps.push_back(name);
    for (const TreeNode& child : nodes[i]->children) nodes.push_back(&child);
  }
  return fmt::format("{} apply, and leave nothing stuck.", and_list(steps));
}

/// The verdict Ptime for a shape that these dependencies make polynomial, with a reason that names the keys.
Classification classify_with_keys(const Shape& shape, std::vector<Dependency> dependencies) {
  const Shape closed = closed_under(shape, dependencies);
  const std::string keys = describe_dependencies(shape, dependencies);
  const std::string gains = describe_gains(shape, closed);
  Classification result{Verdict::Ptime, tree_of_rule(closed), {}, std::move(dependencies)};
  result.reason = describe_polynomial(result.tree);
  if (keys.empty()) return result;
  result.reason = fmt::format("By {}, {}{}", keys, gains.empty() ? "" : gains + ". Then ", result.reason);
  result.tree.summary =
      fmt::format("by {}, {}{}", keys, gains.empty() ? "" : gains + "; then ", result.tree.summary);
  return result;
}

Classification with_tree(TreeNode tree) {
  if (!is_polynomial(tree)) return {Verdict::Unknown, std::move(tree)};
  std::string reason = describe_polynomial(tree);
  return {Verdict::Ptime, std::move(tree), std::move(reason)};
}

/// Looks for a polynomial tree, with the help of keys if need be. Returns the verdict Ptime with its reason,
/// or else Unknown with a stuck tree, which is for `classify_stuck` to judge.
Classification best_tree(const Shape& shape, const std::vector<Dependency>& dependencies) {
  if (shape.query->rules.size() > 1) return with_tree(tree_of_union(*shape.query, shape.pricing));
  Classification plain = with_tree(tree_of_rule(shape));
  const bool polynomial = plain.verdict == Verdict::Ptime;
  std::vector<Dependency> helpful;
  // Row ids hide that one atom lies inside another until a key is used, so keys may shrink even a polynomial
  // tree to one leaf.
  if (shape.row_ids.any() && !(polynomial && plain.tree.children.empty()))
    helpful = helpful_dependencies(shape, dependencies, true);
  if (helpful.empty() && !polynomial) helpful = helpful_dependencies(shape, dependencies, false);
  return helpful.empty() ? plain : classify_with_keys(shape, std::move(helpful));
}

/// A sentence on why side queries, or a sum with costs, deny the verdict Ptime to a tree with no stuck leaf.
/// Empty if the verdict stands.
std::string why_not_polynomial(const Shape& shape, const TreeNode& tree) {
  const Query& query = *shape.query;
  if (tree.step == Step::NothingDeletable) return {};
  if (!query.sides.empty()) {
    return fmt::format("Alone it is polynomial, but no dichotomy covers {} {}.",
                       query.sides.front().spare ? "sparing" : "keeping", query.sides.front().query.name);
  }
  if (std::ranges::none_of(query.rules, [](const Rule& rule) { return weight_variables(rule).any(); }))
    return {};
  for (RelationId id = 0; id < query.relations.size(); ++id) {
    if (shape.pricing[id] != Pricing::Varied || !has_costs(query.relations[id])) continue;
    return fmt::format(
        "A sum with the costs of {} is a knapsack. It is solved exactly, in a time that grows with the size "
        "of the numbers.",
        query.relations[id].name);
  }
  return {};
}

Classification classify_minimal(const Query& query, const Assumptions& assumptions) {
  const Shape shape = shape_of(query, assumptions.pricing);
  Classification result = best_tree(shape, assumptions.dependencies);
  if (result.verdict != Verdict::Ptime) return classify_stuck(shape, std::move(result.tree));
  if (std::string why = why_not_polynomial(shape, result.tree); !why.empty()) {
    result.verdict = Verdict::Unknown;
    result.reason = std::move(why);
  }
  return result;
}

/// Makes the tree of the minimal query point at the atoms of the original.
void restore_places(TreeNode& node, const MinimalQuery& minimal) {
  const std::uint32_t rule = node.atoms.front().rule;
  const std::vector<std::uint32_t>& places = minimal.atoms[rule];
  node.pivot = places[node.pivot];
  for (LinePlace& place : node.line) place.atom = places[place.atom];
  for (TreeAtom& atom : node.atoms) {
    atom.atom = places[atom.atom];
    atom.rule = minimal.rules[rule];
  }
  for (TreeNode& child : node.children) restore_places(child, minimal);
}

std::string describe_minimising(const Query& query, const MinimalQuery& minimal) {
  std::vector<std::string> gone;
  for (std::uint32_t rule = 0; rule < query.rules.size(); ++rule) {
    const auto place = std::ranges::find(minimal.rules, rule);
    if (place == minimal.rules.end()) {
      gone.push_back(fmt::format("rule {}", rule + 1));
      continue;
    }
    for (const TreeAtom& atom : atoms_of(query, rule)) {
      if (std::ranges::count(minimal.atoms[place - minimal.rules.begin()], atom.atom) == 0)
        gone.push_back(describe(query, atom));
    }
  }
  return fmt::format("It is the same query without {}. ", and_list(gone));
}

}  // namespace

Classification classify(const Query& query, const Assumptions& assumptions) {
  assert(!query.rules.empty() && assumptions.pricing.size() == query.relations.size());
  if (std::ranges::any_of(query.rules, is_too_large)) {
    return {Verdict::Unknown,
            {.atoms = atoms_of(query), .summary = "it is too large to classify"},
            "No dichotomy covers it, since it is too large to classify."};
  }
  const std::optional<MinimalQuery> minimal = minimise(query, assumptions.nulls);
  if (!minimal) return classify_minimal(query, assumptions);
  Classification result = classify_minimal(
      minimal->query, {assumptions.pricing, declared_assumptions(minimal->query).dependencies});
  restore_places(result.tree, *minimal);
  for (Dependency& dependency : result.dependencies) dependency.atom = minimal->atoms[0][dependency.atom];
  result.reason.insert(0, describe_minimising(query, *minimal));
  return result;
}

Query minimised(Query query, bool nulls) {
  // A pass is bounded by its work, so the next may find more.
  while (std::optional<MinimalQuery> minimal = minimise(query, nulls)) query = std::move(minimal->query);
  return query;
}

}  // namespace delprop
