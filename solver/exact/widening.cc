#include "solver/exact/widening.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include "solver/join/keys.h"
#include "solver/join/projection.h"

namespace delprop {
namespace {

/// Adds the dependent's column to `atom`, by looking it up in `holder`, where the dependency holds. Returns
/// false if `atom` already has the dependent, or lacks part of the determinant.
bool apply(const Dependency& dependency, const BoundAtom& holder, BoundAtom& atom) {
  if (atom.has(dependency.dependent) || !atom.has_all(dependency.determinant)) return false;
  Keys keys = number_keys({&holder, &atom}, dependency.determinant);
  const std::vector<Row> holder_rows = first_rows(keys);
  const std::vector<ValueId>& values = holder.column(dependency.dependent);
  std::vector<ValueId> column = std::move(keys.of_rows[1]);
  for (ValueId& entry : column) entry = values[holder_rows[entry]];
  atom.variables.push_back(dependency.dependent);
  atom.columns.push_back(share(std::move(column)));
  return true;
}

}  // namespace

Body widened(const Body& body, const Classification& classification, const Control& control) {
  Body wide = body;
  for (const TreeAtom& wanted : classification.tree.atoms) {
    BoundAtom closed = body.atoms[wanted.atom];
    const auto applies = [&](const Dependency& dependency) {
      return apply(dependency, body.atoms[dependency.atom], closed);
    };
    BoundAtom& atom = wide.atoms[wanted.atom];
    for (const VariableId variable : wanted.attributes) {
      while (!closed.has(variable) && std::ranges::any_of(classification.dependencies, applies)) continue;
      if (atom.has(variable) || !closed.has(variable)) continue;
      atom.variables.push_back(variable);
      atom.columns.push_back(closed.shared_column(variable));
    }
  }
  const Body closed = wide;
  for (const TreeAtom& wanted : classification.tree.atoms)
    wide.atoms[wanted.atom] = joined_with(closed.atoms[wanted.atom], wanted.attributes, closed, control);
  return wide;
}

BoundAtom joined_with(BoundAtom atom, const std::vector<VariableId>& variables, const Body& body,
                      const Control& control) {
  std::vector<VariableId> all = atom.variables;
  std::ranges::copy_if(variables, std::back_inserter(all), [&](VariableId each) { return !atom.has(each); });
  if (all.size() == atom.variables.size()) return atom;
  BoundAtom listed = project_join(unweighted(body), all, control);
  // The atom's rows are distinct, so each is its own key.
  BoundAtom wide = select_rows(atom, number_keys({&atom, &listed}, atom.variables).of_rows[1]);
  wide.variables = std::move(all);
  wide.columns = std::move(listed.columns);
  return wide;
}

}  // namespace delprop
