#include "solver/exact/widening.h"

#include <algorithm>
#include <utility>

#include "solver/join/keys.h"

namespace delprop {
namespace {

/// Looks the dependent up in the atom where the dependency holds; false if that adds nothing.
bool apply(const Dependency& dependency, const BoundAtom& holder, BoundAtom& atom) {
  const auto is_present = [&](VariableId variable) { return atom.has(variable); };
  if (is_present(dependency.dependent) || !std::ranges::all_of(dependency.determinant, is_present))
    return false;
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

Body widened(const Body& body, const Classification& classification) {
  Body wide = body;
  for (const TreeAtom& wanted : classification.tree.atoms) {
    BoundAtom closed = body.atoms[wanted.atom];
    const auto applies = [&](const Dependency& dependency) {
      return apply(dependency, body.atoms[dependency.atom], closed);
    };
    BoundAtom& atom = wide.atoms[wanted.atom];
    for (const VariableId variable : wanted.attributes) {
      while (!closed.has(variable) && std::ranges::any_of(classification.dependencies, applies)) continue;
      if (atom.has(variable)) continue;
      atom.variables.push_back(variable);
      atom.columns.push_back(closed.shared_column(variable));
    }
  }
  return wide;
}

}  // namespace delprop
