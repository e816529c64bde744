#include "analysis/classify/stuck.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <utility>

#include "analysis/hardness/embedding.h"
#include "analysis/hardness/hardness.h"
#include "analysis/steps/failures.h"
#include "analysis/steps/filters.h"
#include "analysis/steps/linear_order.h"
#include "analysis/steps/steps.h"
#include "base/phrases.h"

namespace delprop {
namespace {

struct StuckLeaf {
  TreeNode* node = nullptr;
  const TreeNode* parent = nullptr;
};

void collect_stuck(TreeNode& node, const TreeNode* parent, std::vector<StuckLeaf>& leaves) {
  if (node.step == Step::Stuck) leaves.push_back({&node, parent});
  for (TreeNode& child : node.children) collect_stuck(child, &node, leaves);
}

/// A phrase for each feature of the query, such as "the keys", that narrows the databases that a reduction
/// may use.
std::vector<std::string> restrictions(const Shape& shape) {
  const Query& query = *shape.query;
  const Rule& rule = shape.rule();
  std::vector<std::string> causes;
  for (RelationId id = 0; id < query.relations.size(); ++id) {
    if (shape.pricing[id] == Pricing::Unit || std::ranges::count(rule.body, id, &Atom::relation) == 0)
      continue;
    causes.push_back((shape.pricing[id] == Pricing::Protected ? "the protection of " : "the costs of ") +
                     query.relations[id].name);
  }
  const auto has_key = [](const Relation& relation) {
    return std::ranges::any_of(relation.keys, [&](const auto& key) {
      return key.empty() || relation.columns[key.front()].kind != ColumnKind::RowId;
    });
  };
  if (std::ranges::any_of(query.relations, has_key)) causes.emplace_back("the keys");
  if (!rule.comparisons.empty()) causes.emplace_back("the comparisons");
  if (!rule.conditions.empty() || !rule.negated.empty()) causes.emplace_back("the filters");
  if (weight_variables(rule).any()) causes.emplace_back("the sum");
  if (!query.sides.empty()) causes.emplace_back("the queries to keep or spare");
  return causes;
}

/// A sentence on why a stuck leaf that the reduction does not use is hard too. Empty if no triad or embedding
/// shows that, or if the query has `restrictions`, under which the leaf may be easy.
std::string describe_further_leaf(const Shape& shape, const TreeAtoms& atoms) {
  if (!restrictions(shape).empty()) return {};
  const auto name = [&](std::uint32_t atom) { return shape.relation_name(atom); };
  const VariableSet variables = variables_of(atoms);
  if ((variables & shape.head).none()) {
    const auto triad = LinearOrder(shape, atoms).find_triad();
    return triad ? describe_triad(name((*triad)[0]), name((*triad)[1]), name((*triad)[2])) : "";
  }
  const auto embedding = lies_inside(variables, shape.head) ? embed_in_leaf(shape, atoms) : std::nullopt;
  return embedding ? describe_embedding(name(embedding->left), name(embedding->right), name(embedding->edges))
                   : "";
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
    } else if ((variables & shape.head).none() && !node->hardness.empty()) {
      text += ". " + node->hardness;
    } else {
      text += fmt::format(", with {} left out of the head.",
                          and_list(shape.variable_names(variables & ~shape.head)));
    }
  }
  return text;
}

/// The verdict for a tree that is one Stuck node on which no step could be tried. `attempts` says why there
/// is no reduction, if there is none.
Classification classify_without_steps(const Query& query, TreeNode tree, const HardnessSearch& search,
                                      const std::string& attempts) {
  if (!search.reduction) {
    std::string reason = fmt::format("No dichotomy covers it, since {}. {}", tree.summary, attempts);
    return {Verdict::Unknown, std::move(tree), std::move(reason)};
  }
  tree.hardness = describe_reduction(query, *search.reduction);
  std::string reason = fmt::format("No step can be tried, since {}. ", tree.summary);
  if (query.rules.size() > 1) reason += "One rule is hard where the others add nothing. ";
  reason += tree.hardness;
  return {Verdict::NpHard, std::move(tree), std::move(reason)};
}

}  // namespace

Classification classify_stuck(const Shape& shape, TreeNode tree) {
  assert(!is_polynomial(tree));
  HardnessSearch search = prove_hardness(*shape.query, shape.pricing);
  std::string attempts;
  if (!search.reduction) {
    attempts = describe_attempts(*shape.query, search);
  } else if (!shape.query->obstacle_to_reduction.empty()) {
    search.reduction.reset();
    attempts = fmt::format("Its joins alone are NP-hard, but the proof may not obey {}.",
                           shape.query->obstacle_to_reduction);
  }
  if (tree.step == Step::Stuck && tree.summary != kNoStepApplies)
    return classify_without_steps(*shape.query, std::move(tree), search, attempts);
  std::vector<StuckLeaf> leaves;
  collect_stuck(tree, nullptr, leaves);
  for (const auto& [node, parent] : leaves) {
    node->failures = explain_failures(shape, node->atoms);
    if (!search.reduction) continue;
    const bool is_proven =
        leaves.size() == 1 || std::ranges::count(node->atoms, search.reduction->left, &TreeAtom::atom) > 0;
    node->hardness = is_proven ? describe_reduction(*shape.query, *search.reduction)
                               : describe_further_leaf(shape, node->atoms);
  }
  std::string reason = describe_stuck(shape, leaves);
  if (search.reduction) return {Verdict::NpHard, std::move(tree), std::move(reason)};
  const std::vector<std::string> causes = restrictions(shape);
  reason += causes.empty() ? " That does not prove it hard. "
                           : fmt::format(" With {}, that does not prove it hard. ", and_list(causes));
  return {Verdict::Unknown, std::move(tree), reason + attempts};
}

}  // namespace delprop
