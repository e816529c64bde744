#include "analysis/classify/tractable.h"

#include <fmt/core.h>

#include <algorithm>
#include <span>

#include "analysis/classify/filters.h"
#include "analysis/classify/steps.h"

namespace delprop {
namespace {

/// Whether the atoms have different constants in one column, so that no tuple matches both.
bool are_apart(const Atom& first, const Atom& second) {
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
      if (!are_apart(*atom, *other)) return &query.relations[atom->relation];
    }
    earlier[atom->relation].push_back(atom);
  }
  return nullptr;
}

}  // namespace

TreeNode tree_of_rule(const Shape& shape) {
  if (shape.deletable_atoms() == 0) return nothing_deletable(shape.atoms);
  if (const Relation* twice = self_joined(*shape.query, shape.pricing, body_atoms({&shape.rule(), 1})))
    return leaf(shape.atoms, Step::Stuck, fmt::format("it joins {} to itself", twice->name));
  std::string tie = filter_across_atoms(shape);
  if (tie.empty()) tie = weight_across_atoms(shape);
  if (tie.empty()) return build_tree(shape);
  return subset_leaf(shape).value_or(leaf(shape.atoms, Step::Stuck, std::move(tie)));
}

TreeNode tree_of_union(const Query& query, const std::vector<Pricing>& pricing) {
  std::size_t most_deletable = 0;
  bool full = true;
  for (std::uint32_t rule = 0; rule < query.rules.size(); ++rule) {
    const Shape shape = shape_of(query, pricing, rule);
    most_deletable = std::max(most_deletable, shape.deletable_atoms());
    full = full && lies_inside(variables_of(shape.atoms), shape.head);
  }
  if (most_deletable == 0) return nothing_deletable(atoms_of(query));
  if (most_deletable == 1 && full && query.measure != Measure::Answers) {
    return leaf(atoms_of(query), Step::SingleDeletable,
                "the rules add up, and each match holds one tuple at most that can be deleted");
  }
  return leaf(atoms_of(query), Step::Stuck,
              fmt::format("it is a union of {} conjunctive queries", query.rules.size()));
}

}  // namespace delprop
