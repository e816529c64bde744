#include "analysis/steps/tractable.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <optional>
#include <span>
#include <utility>

#include "analysis/steps/filters.h"
#include "analysis/steps/steps.h"

namespace delprop {
namespace {

/// Whether the atoms have different constants in one column, so that no tuple matches both.
bool are_disjoint(const Atom& first, const Atom& second) {
  for (std::size_t i = 0; i < first.terms.size(); ++i) {
    const Term& one = first.terms[i];
    const Term& other = second.terms[i];
    if (!one.variable && !other.variable && surely_differ(one.constant, other.constant)) return true;
  }
  return false;
}

std::vector<const Atom*> body_atoms(std::span<const Rule> rules) {
  std::vector<const Atom*> atoms;
  for (const Rule& rule : rules) {
    for (const Atom& atom : rule.body) atoms.push_back(&atom);
  }
  return atoms;
}

TreeNode leaf(TreeAtoms atoms, Step step, std::string summary) {
  return {.step = step, .atoms = std::move(atoms), .summary = std::move(summary)};
}

TreeNode nothing_deletable(TreeAtoms atoms) {
  return leaf(std::move(atoms), Step::NothingDeletable, "no relation can lose rows");
}

/// The first relation of which one deletable tuple could match two of the atoms; null if there is none.
const Relation* self_joined(const Query& query, const std::vector<Pricing>& pricing,
                            const std::vector<const Atom*>& atoms) {
  std::vector<std::vector<const Atom*>> earlier(query.relations.size());
  for (const Atom* atom : atoms) {
    if (pricing[atom->relation] == Pricing::Protected) continue;
    for (const Atom* other : earlier[atom->relation]) {
      if (!are_disjoint(*atom, *other)) return &query.relations[atom->relation];
    }
    earlier[atom->relation].push_back(atom);
  }
  return nullptr;
}

/// Adds to each protected atom among `atoms` the head variables that all the deletable ones share. That is
/// sound because a protected atom only multiplies or filters the answers, which it can do for each value of
/// those variables separately. Returns whether any atom gained a variable.
bool widen_protected(Shape& shape, const TreeAtoms& atoms) {
  VariableSet common = variables_of(atoms) & shape.head;
  for (const TreeAtom& atom : atoms) {
    if (shape.is_deletable(atom.atom)) common &= set_of(atom.attributes);
  }
  bool gained = false;
  for (const TreeAtom& atom : atoms) {
    std::vector<VariableId>& attributes = shape.atoms[atom.atom].attributes;
    const VariableSet missing = common & ~set_of(attributes);
    for (VariableId variable = 0; variable < shape.rule().variables.size(); ++variable) {
      if (missing[variable]) attributes.push_back(variable);
    }
    gained = gained || missing.any();
  }
  return gained;
}

/// Builds the tree, and widens the protected atoms of its stuck leaves until none is left. If that fails,
/// returns the tree of the shape as it was.
TreeNode tree_by_steps(const Shape& shape) {
  TreeNode plain = build_tree(shape);
  if (shape.deletable_atoms() == shape.atoms.size()) return plain;
  Shape wide = shape;
  TreeNode tree = plain;
  while (!is_polynomial(tree)) {
    for (const TreeNode* stuck : stuck_leaves(tree)) {
      if (!widen_protected(wide, stuck->atoms)) return plain;
    }
    tree = build_tree(wide);
  }
  return tree;
}

/// The MinimumCut leaf that removes one answer of the rule. Returns nothing unless each deletable tuple
/// affects one answer only, no filter spans several atoms, and the atoms have a linear order.
std::optional<TreeNode> cut_for_each_answer(Shape shape) {
  widen_protected(shape, TreeAtoms(shape.atoms));
  const auto has_head = [&](const TreeAtom& atom) {
    return lies_inside(shape.head, set_of(atom.attributes));
  };
  if (!std::ranges::all_of(shape.atoms, has_head) || !filter_across_atoms(shape).empty()) return std::nullopt;
  return minimum_cut_leaf(shape);
}

}  // namespace

TreeNode tree_of_rule(const Shape& shape) {
  if (shape.deletable_atoms() == 0) return nothing_deletable(shape.atoms);
  if (shape.query->loss == Loss::Any && shape.head.none() && variables_of(shape.atoms).any())
    return leaf(shape.atoms, Step::CheapestTuple, std::string(kAnyTupleDoes));
  if (const Relation* twice = self_joined(*shape.query, shape.pricing, body_atoms({&shape.rule(), 1})))
    return leaf(shape.atoms, Step::Stuck, fmt::format("it joins {} to itself", twice->name));
  std::string why_stuck = filter_across_atoms(shape);
  if (why_stuck.empty()) why_stuck = weight_across_atoms(shape);
  if (why_stuck.empty()) return tree_by_steps(shape);
  return subset_leaf(shape).value_or(leaf(shape.atoms, Step::Stuck, std::move(why_stuck)));
}

TreeNode tree_of_union(const Query& query, const std::vector<Pricing>& pricing) {
  assert(query.rules.size() > 1);
  std::size_t most_deletable = 0;
  TreeNode cuts =
      leaf(atoms_of(query), Step::Union,
           "each tuple bears on one answer of one rule, so an answer costs the sum of the rules' cuts");
  bool has_cuts = query.measure == Measure::Answers && query.loss == Loss::All &&
                  self_joined(query, pricing, body_atoms(query.rules)) == nullptr;
  for (std::uint32_t rule = 0; rule < query.rules.size(); ++rule) {
    const Shape shape = shape_of(query, pricing, rule);
    most_deletable = std::max(most_deletable, shape.deletable_atoms());
    std::optional<TreeNode> cut = has_cuts ? cut_for_each_answer(shape) : std::nullopt;
    has_cuts = cut.has_value();
    if (cut) cuts.children.push_back(std::move(*cut));
  }
  if (most_deletable == 0) return nothing_deletable(atoms_of(query));
  if (has_cuts) return cuts;
  if (most_deletable == 1 && matches_are_answers(query)) {
    return leaf(atoms_of(query), Step::SingleDeletable,
                "the rules add up, and each match holds one tuple at most that can be deleted");
  }
  return leaf(atoms_of(query), Step::Stuck,
              fmt::format("it is a union of {} conjunctive queries", query.rules.size()));
}

}  // namespace delprop
