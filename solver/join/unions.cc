#include "solver/join/unions.h"

#include <optional>
#include <span>
#include <utility>

#include "solver/join/counting.h"
#include "solver/join/projection.h"

namespace delprop {
namespace {

/// A union of more rules than this is listed, since each rule doubles the terms of inclusion and exclusion.
constexpr std::size_t kMostRules = 8;

void shift_variables(Body& body, VariableId offset) {
  for (BoundAtom& atom : body.atoms) {
    for (VariableId& variable : atom.variables) variable += offset;
  }
  for (Filter& filter : body.filters) {
    filter.left += offset;
    filter.right += offset;
  }
  for (HeadTerm& term : body.head) {
    if (term.variable) *term.variable += offset;
  }
}

void fix_variable(Body& body, VariableId variable, ValueId value) {
  for (BoundAtom& atom : body.atoms) {
    if (!atom.has(variable)) continue;
    const SharedColumn column = atom.shared_column(variable);
    keep_rows(atom, [&](Row row) { return (*column)[row] == value; });
  }
}

/// Turns each filter whose two sides lie in one atom, as they may after equating variables, into a selection
/// on that atom.
void apply_filters_within_atoms(Body& body) {
  std::erase_if(body.filters, [&](const Filter& filter) {
    const auto atom = std::ranges::find_if(
        body.atoms, [&](const BoundAtom& one) { return one.has(filter.left) && one.has(filter.right); });
    if (atom == body.atoms.end()) return false;
    const SharedColumn left = atom->shared_column(filter.left);
    const SharedColumn right = atom->shared_column(filter.right);
    keep_rows(*atom, [&](Row row) { return filter.holds((*left)[row], (*right)[row]); });
    return true;
  });
}

/// A full body whose answers are those that the two bodies have in common; nothing if their heads' constants
/// differ.
std::optional<Body> intersection(Body both, Body other) {
  const std::vector<VariableId> taken = variables_of(both);
  shift_variables(other, taken.empty() ? 0 : taken.back() + 1);
  const std::size_t width = both.head.size();
  both.atoms.insert(both.atoms.end(), other.atoms.begin(), other.atoms.end());
  both.filters.insert(both.filters.end(), other.filters.begin(), other.filters.end());
  both.head.insert(both.head.end(), other.head.begin(), other.head.end());
  for (std::size_t place = 0; place < width; ++place) {
    HeadTerm left = both.head[place];
    HeadTerm right = both.head[width + place];
    if (!left.variable) std::swap(left, right);
    if (!left.variable) {
      if (left.constant != right.constant) return std::nullopt;
    } else if (right.variable) {
      equate(both, *left.variable, *right.variable);
    } else {
      fix_variable(both, *left.variable, right.constant);
    }
  }
  both.head.resize(width);
  apply_filters_within_atoms(both);
  return both;
}

/// The answers of `body` that none of the others has, by inclusion and exclusion.
Count count_outside(const Body& body, std::span<const Body> others, const Control& control) {
  Count count = count_matches(body, plan_join(body), control);
  for (; count > 0 && !others.empty(); others = others.subspan(1)) {
    if (const auto both = intersection(body, others.front())) {
      count -= count_outside(*both, others.subspan(1), control);
    }
  }
  return count;
}

/// Whether there are too many rules for inclusion and exclusion, or no more matches than input rows.
bool is_cheaper_to_list(const std::vector<Body>& bodies, const Control& control) {
  if (bodies.size() > kMostRules) return true;
  Count surplus = 0;
  for (const Body& body : bodies) {
    surplus += count_matches(body, plan_join(body), control);
    for (const BoundAtom& atom : body.atoms) surplus -= atom.size;
  }
  return surplus <= 0;
}

}  // namespace

Count count_union(const std::vector<Body>& bodies, const Control& control) {
  if (bodies.size() > 1 && is_cheaper_to_list(bodies, control)) return distinct_heads(bodies, control).size;
  Count count = 0;
  for (std::size_t rule = 0; rule < bodies.size(); ++rule) {
    count += count_outside(bodies[rule], std::span(bodies).subspan(rule + 1), control);
  }
  return count;
}

}  // namespace delprop
