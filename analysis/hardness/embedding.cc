#include "analysis/hardness/embedding.h"

#include <fmt/core.h>

#include "analysis/steps/steps.h"

namespace delprop {
namespace {

std::optional<Embedding> embed_between(const Shape& shape, const TreeAtoms& atoms,
                                       const std::vector<VariableSet>& sets, std::size_t left,
                                       std::size_t right) {
  Embedding embedding{.carry_left = reached_from(sets, sets[left], sets[right]),
                      .carry_right = reached_from(sets, sets[right], sets[left]),
                      .left = atoms[left].atom,
                      .right = atoms[right].atom};
  bool has_edges = false;
  for (std::size_t i = sets.size(); i-- > 0;) {
    const bool has_left = (sets[i] & embedding.carry_left).any();
    const bool has_right = (sets[i] & embedding.carry_right).any();
    if (!has_left && !has_right && shape.pricing_of(atoms[i].atom) == Pricing::Unit) return std::nullopt;
    if (!has_left || !has_right) continue;
    embedding.edges = atoms[i].atom;
    has_edges = true;
  }
  return has_edges ? std::optional(embedding) : std::nullopt;
}

/// Adds the variables of the chosen child's siblings to `embedding.spread`. Returns false if a sibling has no
/// variables and unit costs, since its one tuple would remove every answer.
bool spread_siblings(const Shape& shape, const TreeNode& parent, const TreeNode& chosen,
                     Embedding& embedding) {
  for (const TreeNode& sibling : parent.children) {
    if (&sibling == &chosen) continue;
    const VariableSet variables = variables_of(sibling.atoms);
    if (variables.none() && shape.pricing_of(sibling.atoms.front().atom) == Pricing::Unit) return false;
    embedding.spread |= variables;
  }
  return true;
}

/// Finds an embedding in a stuck leaf below the node, and extends it through the steps on the way back up.
std::optional<Embedding> embed_below(const Shape& shape, const TreeNode& node) {
  if (node.step == Step::Stuck) return embed_in_leaf(shape, node.atoms);
  for (const TreeNode& child : node.children) {
    std::optional<Embedding> embedding = embed_below(shape, child);
    if (!embedding || !spread_siblings(shape, node, child, *embedding)) continue;
    if (node.step == Step::CoOccurrence) {
      for (VariableSet* set : {&embedding->carry_left, &embedding->carry_right, &embedding->spread}) {
        set->set(node.variables[1], set->test(node.variables[0]));
      }
    }
    return embedding;
  }
  return std::nullopt;
}

}  // namespace

VariableSet reached_from(const std::vector<VariableSet>& sets, const VariableSet& start,
                         const VariableSet& avoided) {
  VariableSet reached = start & ~avoided;
  for (VariableSet before; before != reached;) {
    before = reached;
    for (const VariableSet& set : sets) {
      if ((set & reached).any()) reached |= set & ~avoided;
    }
  }
  return reached;
}

std::optional<Embedding> embed_in_leaf(const Shape& shape, const TreeAtoms& atoms) {
  const std::vector<VariableSet> sets = sets_of(atoms);
  const auto deletable = [&](std::size_t i) { return shape.pricing_of(atoms[i].atom) != Pricing::Protected; };
  for (std::size_t left = 0; left < atoms.size(); ++left) {
    for (std::size_t right = atoms.size() - 1; right > left && deletable(left); --right) {
      if (!deletable(right)) continue;
      if (auto embedding = embed_between(shape, atoms, sets, left, right)) return embedding;
    }
  }
  return std::nullopt;
}

std::optional<Embedding> embed_in_query(const Shape& shape) {
  return embed_below(shape, build_tree(shape));
}

std::string describe_embedding(std::string_view left, std::string_view right, std::string_view edges) {
  return fmt::format(
      "{} and {} play the two sides of a bipartite graph, and {} its edges: the fewest deletions are a "
      "partial vertex cover.",
      left, right, edges);
}

}  // namespace delprop
