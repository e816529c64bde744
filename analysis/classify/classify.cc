#include "analysis/classify/classify.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "analysis/classify/dependencies.h"
#include "analysis/classify/failures.h"
#include "analysis/classify/hardness.h"
#include "analysis/classify/linear_order.h"
#include "analysis/classify/steps.h"
#include "base/phrases.h"

namespace delprop {
namespace {

/// What puts the query outside every dichotomy, as a phrase; empty if nothing does.
std::string beyond_the_dichotomies(const Query& query) {
  if (query.rules.size() > 1)
    return fmt::format("it is a union of {} conjunctive queries", query.rules.size());
  const Rule& rule = query.rules.front();
  if (rule.body.size() > kMaxRuleAtoms || rule.variables.size() > kMaxRuleVariables) {
    return "it is too large to classify";
  }
  std::vector<bool> used(query.relations.size());
  for (const Atom& atom : rule.body) {
    if (used[atom.relation]) return fmt::format("it joins {} to itself", query.relations[atom.relation].name);
    used[atom.relation] = true;
  }
  for (const Comparison& comparison : rule.comparisons) {
    const auto left = comparison.left.variable;
    const auto right = comparison.right.variable;
    const auto holds_both = [&](const Atom& atom) {
      return std::ranges::count(atom.terms, left, &Term::variable) > 0 &&
             std::ranges::count(atom.terms, right, &Term::variable) > 0;
    };
    if (left && right && std::ranges::none_of(rule.body, holds_both)) {
      return fmt::format("it compares {} with {}, which no one atom holds together",
                         rule.variables[*left].name, rule.variables[*right].name);
    }
  }
  return {};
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
  for (std::uint32_t atom = 0; atom < shape.pricing.size(); ++atom) {
    if (shape.pricing[atom] == Pricing::Unit) continue;
    causes.push_back((shape.pricing[atom] == Pricing::Protected ? "the protection of " : "the costs of ") +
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
  Classification result{Verdict::Ptime, build_tree(closed), {}, std::move(dependencies)};
  result.reason = fmt::format("By {}, {}. Then {}", keys, gains, describe_polynomial(result.tree));
  result.tree.summary = fmt::format("by {}, {}; then {}", keys, gains, result.tree.summary);
  return result;
}

}  // namespace

Classification classify(const Query& query, const Assumptions& assumptions) {
  if (std::string why = beyond_the_dichotomies(query); !why.empty()) {
    const std::string reason = fmt::format("No dichotomy covers it, since {}.", why);
    return {Verdict::Unknown, {.atoms = atoms_of(query), .summary = std::move(why)}, reason};
  }
  const Shape shape = shape_of(query, assumptions.pricing);
  Classification result{Verdict::Ptime, build_tree(shape)};
  std::vector<StuckLeaf> leaves;
  collect_stuck(result.tree, nullptr, leaves);
  if (leaves.empty()) {
    result.reason = describe_polynomial(result.tree);
    return result;
  }
  if (auto helpful = helpful_dependencies(shape, assumptions.dependencies); !helpful.empty()) {
    return classify_with_keys(shape, std::move(helpful));
  }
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

std::string describe(const Query& query, const TreeAtom& atom) {
  const Rule& rule = query.rules.front();
  std::vector<std::string> names;
  names.reserve(atom.attributes.size());
  for (const VariableId variable : atom.attributes) names.push_back(rule.variables[variable].name);
  return fmt::format("{}({})", query.relations[rule.body[atom.atom].relation].name, comma_list(names));
}

std::string_view verdict_name(Verdict verdict) {
  constexpr std::array<std::string_view, 4> kNames{"ptime", "np-hard", "unknown", "unsupported"};
  return kNames[static_cast<std::size_t>(verdict)];
}

std::string_view step_name(Step step) {
  constexpr std::array<std::string_view, 10> kNames{
      "EmptyQuery-1",   "SingleRelation-2", "TwoRelations-3", "Subset-4",       "CommonAttribute-5",
      "CoOccurrence-6", "Decomposition-7",  "MinimumCut",     "VacuumRelation", "Stuck"};
  return kNames[static_cast<std::size_t>(step)];
}

}  // namespace delprop
