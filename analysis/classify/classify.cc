#include "analysis/classify/classify.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "analysis/classify/assumptions.h"
#include "analysis/classify/dependencies.h"
#include "analysis/classify/failures.h"
#include "analysis/classify/filters.h"
#include "analysis/classify/hardness.h"
#include "analysis/classify/linear_order.h"
#include "analysis/classify/steps.h"
#include "analysis/classify/tractable.h"
#include "base/phrases.h"

namespace delprop {
namespace {

bool is_too_large(const Rule& rule) {
  return rule.body.size() > kMaxRuleAtoms || rule.variables.size() > kMaxRuleVariables;
}

struct StuckLeaf {
  TreeNode* node = nullptr;
  const TreeNode* parent = nullptr;
};

void collect_stuck(TreeNode& node, const TreeNode* parent, std::vector<StuckLeaf>& leaves) {
  if (node.step == Step::Stuck) leaves.push_back({&node, parent});
  for (TreeNode& child : node.children) collect_stuck(child, &node, leaves);
}

std::string describe_triad(const Shape& shape, const TreeAtoms& atoms) {
  if ((variables_of(atoms) & shape.head).any()) return {};
  const auto triad = LinearOrder(shape, atoms).find_triad();
  if (!triad) return {};
  return fmt::format("{}, {} and {} form a triad: each two are linked by attributes that the third lacks.",
                     shape.relation_name((*triad)[0]), shape.relation_name((*triad)[1]),
                     shape.relation_name((*triad)[2]));
}

/// Under keys or comparisons, a leaf other than the one in the proof may not be hard at all.
std::string describe_hardness(const Shape& shape, const HardnessProof& proof, const TreeAtoms& atoms,
                              bool constrained) {
  if (proof.embedding && std::ranges::count(atoms, proof.embedding->left, &TreeAtom::atom) > 0) {
    return describe_embedding(shape, *proof.embedding);
  }
  if (!lies_inside(variables_of(atoms), shape.head)) return describe_triad(shape, atoms);
  const auto embedding = constrained ? std::nullopt : embed_in_leaf(shape, atoms);
  return embedding ? describe_embedding(shape, *embedding) : std::string();
}

std::string describe_stuck(const Shape& shape, const std::vector<StuckLeaf>& leaves) {
  std::string text;
  for (const auto& [node, parent] : leaves) {
    std::vector<std::string> atoms;
    atoms.reserve(node->atoms.size());
    for (const TreeAtom& atom : node->atoms) atoms.push_back(describe(*shape.query, atom));
    if (!text.empty()) text += ' ';
    text += parent ? fmt::format("After {}, no", step_name(parent->step)) : "No";
    text += fmt::format(" step applies to {}", and_list(atoms));
    const VariableSet variables = variables_of(node->atoms);
    if (lies_inside(variables, shape.head)) {
      text += '.';
    } else if (const std::string triad = describe_triad(shape, node->atoms); !triad.empty()) {
      text += ". " + triad;
    } else {
      text += fmt::format(", with {} left out of the head.",
                          and_list(shape.variable_names(variables & ~shape.head)));
    }
  }
  return text;
}

std::string describe_doubt(const Shape& shape, const Assumptions& assumptions) {
  std::vector<std::string> causes;
  for (std::uint32_t atom = 0; atom < shape.atoms.size(); ++atom) {
    if (shape.pricing_of(atom) == Pricing::Unit) continue;
    causes.push_back((shape.pricing_of(atom) == Pricing::Protected ? "the protection of " : "the costs of ") +
                     shape.relation_name(atom));
  }
  if (!assumptions.dependencies.empty()) causes.emplace_back("the keys");
  if (!shape.rule().comparisons.empty()) causes.emplace_back("the comparisons");
  return causes.empty() ? "That does not prove it hard."
                        : fmt::format("With {}, that does not prove it hard.", and_list(causes));
}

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

/// Polynomial, with its reason, or else not yet judged.
Classification best_tree(const Shape& shape, const std::vector<Dependency>& dependencies) {
  if (shape.query->rules.size() > 1) return with_tree(tree_of_union(*shape.query, shape.pricing));
  Classification plain = with_tree(tree_of_rule(shape));
  const bool polynomial = plain.verdict == Verdict::Ptime;
  std::vector<Dependency> helpful;
  // Row ids hide that one atom lies inside another, until a key is used.
  if (shape.row_ids.any() && !(polynomial && plain.tree.children.empty()))
    helpful = helpful_dependencies(shape, dependencies, true);
  if (helpful.empty() && !polynomial) helpful = helpful_dependencies(shape, dependencies, false);
  return helpful.empty() ? plain : classify_with_keys(shape, std::move(helpful));
}

/// Why a question is not polynomial although nothing in its tree is stuck; empty if it is.
std::string beyond_the_tree(const Shape& shape, const TreeNode& tree) {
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

}  // namespace

Classification classify(const Query& query, const Assumptions& assumptions) {
  const auto uncovered = [](TreeNode tree) {
    std::string reason = fmt::format("No dichotomy covers it, since {}.", tree.summary);
    return Classification{Verdict::Unknown, std::move(tree), std::move(reason)};
  };
  if (std::ranges::any_of(query.rules, is_too_large))
    return uncovered({.atoms = atoms_of(query), .summary = "it is too large to classify"});
  const Shape shape = shape_of(query, assumptions.pricing);
  Classification result = best_tree(shape, assumptions.dependencies);
  if (result.verdict == Verdict::Ptime) {
    if (std::string why = beyond_the_tree(shape, result.tree); !why.empty()) {
      result.verdict = Verdict::Unknown;
      result.reason = std::move(why);
    }
    return result;
  }
  if (result.tree.step == Step::Stuck && result.tree.summary != kNoStepApplies)
    return uncovered(std::move(result.tree));
  std::vector<StuckLeaf> leaves;
  collect_stuck(result.tree, nullptr, leaves);
  const std::optional<HardnessProof> proof = prove_hardness(shape, assumptions.dependencies);
  result.verdict = proof ? Verdict::NpHard : Verdict::Unknown;
  result.reason = describe_stuck(shape, leaves);
  if (!proof) result.reason += ' ' + describe_doubt(shape, assumptions);
  const bool constrained = !assumptions.dependencies.empty() || !shape.rule().comparisons.empty();
  for (const StuckLeaf& leaf : leaves) {
    leaf.node->failures = explain_failures(shape, leaf.node->atoms);
    if (proof) leaf.node->hardness = describe_hardness(shape, *proof, leaf.node->atoms, constrained);
  }
  return result;
}

std::string_view verdict_name(Verdict verdict) {
  constexpr std::array<std::string_view, 4> kNames{"ptime", "np-hard", "unknown", "unsupported"};
  return kNames[static_cast<std::size_t>(verdict)];
}

std::string_view step_name(Step step) {
  constexpr std::array<std::string_view, 12> kNames{
      "EmptyQuery-1",     "SingleRelation-2", "TwoRelations-3", "Subset-4",       "CommonAttribute-5",
      "CoOccurrence-6",   "Decomposition-7",  "MinimumCut",     "VacuumRelation", "Stuck",
      "NothingDeletable", "SingleDeletable"};
  return kNames[static_cast<std::size_t>(step)];
}

}  // namespace delprop
