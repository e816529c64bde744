#include "analysis/steps/shape.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>

#include "analysis/model/values.h"
#include "base/phrases.h"

namespace delprop {
namespace {

/// The relation whose row id the variable is; null for an ordinary variable.
const Relation* numbered_by(const Query& query, const Rule& rule, VariableId variable) {
  for (const Atom& atom : rule.body) {
    const Relation& relation = query.relations[atom.relation];
    if (has_row_id(relation) && atom.terms.back().variable == variable) return &relation;
  }
  return nullptr;
}

}  // namespace

const Atom& body_atom(const Query& query, const TreeAtom& atom) {
  return query.rules[atom.rule].body[atom.atom];
}

std::vector<std::string> attribute_names(const Query& query, const TreeAtom& atom) {
  const Rule& rule = query.rules[atom.rule];
  const bool any_row_id = std::ranges::any_of(query.relations, has_row_id);
  std::vector<std::string> names;
  for (const VariableId variable : atom.attributes) {
    if (!any_row_id || numbered_by(query, rule, variable) == nullptr)
      names.push_back(rule.variables[variable].name);
  }
  return names;
}

std::string variable_phrase(const Query& query, const Rule& rule, VariableId variable) {
  const Relation* relation = numbered_by(query, rule, variable);
  return relation != nullptr ? "the row of " + relation->name : rule.variables[variable].name;
}

std::string describe(const Query& query, const TreeAtom& atom) {
  return fmt::format("{}({})", query.relations[body_atom(query, atom).relation].name,
                     comma_list(attribute_names(query, atom)));
}

std::size_t Shape::deletable_atoms() const {
  return std::ranges::count_if(atoms, [&](const TreeAtom& atom) { return is_deletable(atom.atom); });
}

std::vector<std::string> Shape::variable_names(const VariableSet& variables) const {
  const VariableSet named = lies_inside(variables, row_ids) ? variables : variables & ~row_ids;
  std::vector<std::string> names;
  for (VariableId variable = 0; variable < rule().variables.size(); ++variable) {
    if (named[variable]) names.push_back(variable_name(variable));
  }
  return names;
}

TreeAtoms atoms_of(const Query& query, std::uint32_t rule) {
  TreeAtoms atoms;
  for (const Atom& atom : query.rules[rule].body) {
    std::vector<VariableId> attributes;
    for (const Term& term : atom.terms) {
      if (term.variable && std::ranges::find(attributes, *term.variable) == attributes.end()) {
        attributes.push_back(*term.variable);
      }
    }
    atoms.push_back({static_cast<std::uint32_t>(atoms.size()), std::move(attributes), rule});
  }
  return atoms;
}

Shape shape_of(const Query& query, std::vector<Pricing> pricing, std::uint32_t rule) {
  assert(rule < query.rules.size() && query.rules[rule].variables.size() <= kMaxRuleVariables);
  assert(pricing.size() == query.relations.size());
  Shape shape{
      .query = &query, .rule_index = rule, .atoms = atoms_of(query, rule), .pricing = std::move(pricing)};
  for (const Term& term : shape.rule().head) {
    if (term.variable) shape.head.set(*term.variable);
  }
  for (const Atom& atom : shape.rule().body) {
    if (has_row_id(query.relations[atom.relation]) && atom.terms.back().variable)
      shape.row_ids.set(*atom.terms.back().variable);
  }
  return shape;
}

bool is_too_large(const Rule& rule) {
  return rule.body.size() > kMaxRuleAtoms || rule.variables.size() > kMaxRuleVariables;
}

bool surely_differ(const Constant& first, const Constant& second) {
  const std::optional<long double> number = read_decimal(first.text);
  return first.text != second.text && (!number || number != read_decimal(second.text));
}

VariableSet set_of(const std::vector<VariableId>& variables) {
  VariableSet set;
  for (const VariableId variable : variables) set.set(variable);
  return set;
}

std::vector<VariableSet> sets_of(const TreeAtoms& atoms) {
  std::vector<VariableSet> sets;
  sets.reserve(atoms.size());
  for (const TreeAtom& atom : atoms) sets.push_back(set_of(atom.attributes));
  return sets;
}

VariableSet variables_of(const TreeAtoms& atoms) {
  VariableSet all;
  for (const TreeAtom& atom : atoms) all |= set_of(atom.attributes);
  return all;
}

TreeAtoms without(TreeAtoms atoms, const VariableSet& variables) {
  for (TreeAtom& atom : atoms) {
    std::erase_if(atom.attributes, [&](VariableId variable) { return variables[variable]; });
  }
  return atoms;
}

std::vector<std::size_t> component_leaders(const std::vector<VariableSet>& sets, const VariableSet& avoided) {
  const std::size_t unreached = sets.size();
  std::vector<std::size_t> leaders(sets.size(), unreached);
  for (std::size_t leader = 0; leader < sets.size(); ++leader) {
    if (leaders[leader] != unreached) continue;
    leaders[leader] = leader;
    VariableSet reached = sets[leader] & ~avoided;
    for (bool grew = true; grew;) {
      grew = false;
      for (std::size_t i = leader + 1; i < sets.size(); ++i) {
        if (leaders[i] != unreached || (sets[i] & reached).none()) continue;
        leaders[i] = leader;
        reached |= sets[i] & ~avoided;
        grew = true;
      }
    }
  }
  return leaders;
}

std::vector<const TreeNode*> stuck_leaves(const TreeNode& tree) {
  if (tree.step == Step::Stuck) return {&tree};
  std::vector<const TreeNode*> leaves;
  for (const TreeNode& child : tree.children) {
    const auto below = stuck_leaves(child);
    leaves.insert(leaves.end(), below.begin(), below.end());
  }
  return leaves;
}

}  // namespace delprop
