#include "analysis/steps/dependencies.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>

#include "analysis/steps/steps.h"
#include "analysis/steps/tractable.h"
#include "base/phrases.h"

namespace delprop {
namespace {

/// Bounds the search for a minimal subset. A try counts as atoms * atoms * (atoms + dependencies).
constexpr std::size_t kWorkToPrune = 50'000'000;

/// Closes `known` under the dependencies, and returns the variables that it gained.
std::vector<VariableId> close_set(VariableSet& known, const std::vector<Dependency>& dependencies) {
  std::vector<VariableId> gained;
  for (bool grew = true; grew;) {
    grew = false;
    for (const Dependency& dependency : dependencies) {
      if (known[dependency.dependent] ||
          !std::ranges::all_of(dependency.determinant,
                               [&](VariableId variable) { return known[variable]; })) {
        continue;
      }
      known.set(dependency.dependent);
      gained.push_back(dependency.dependent);
      grew = true;
    }
  }
  return gained;
}

}  // namespace

Shape closed_under(Shape shape, const std::vector<Dependency>& dependencies) {
  for (TreeAtom& atom : shape.atoms) {
    VariableSet known = set_of(atom.attributes);
    for (const VariableId gained : close_set(known, dependencies)) atom.attributes.push_back(gained);
  }
  close_set(shape.head, dependencies);
  return shape;
}

std::vector<Dependency> helpful_dependencies(const Shape& shape, std::vector<Dependency> dependencies,
                                             bool one_leaf) {
  const auto suffice = [&](const std::vector<Dependency>& some) {
    const TreeNode tree = tree_of_rule(closed_under(shape, some));
    return is_polynomial(tree) && (!one_leaf || tree.children.empty());
  };
  if (dependencies.empty() || !suffice(dependencies)) return {};
  // Dependencies are dropped from the end, so that a declared key outlasts one found in the data. They are
  // dropped in ever shorter runs, since wide tables have hundreds, of which few matter.
  std::ranges::stable_sort(dependencies, std::greater(), &Dependency::declared);
  // On a very long join, naming a few keys too many is better than taking minutes to find the fewest.
  auto tries = static_cast<std::ptrdiff_t>(
      kWorkToPrune / (shape.atoms.size() * shape.atoms.size() * (shape.atoms.size() + dependencies.size())));
  for (auto run = std::ssize(dependencies) / 2; run > 0; run /= 2) {
    for (auto end = std::ssize(dependencies); end >= run && tries-- > 0; end -= run) {
      std::vector<Dependency> fewer = dependencies;
      fewer.erase(fewer.begin() + end - run, fewer.begin() + end);
      if (suffice(fewer)) dependencies = std::move(fewer);
    }
  }
  return dependencies;
}

std::string describe_dependencies(const Shape& shape, const std::vector<Dependency>& dependencies) {
  std::vector<std::string> phrases;
  for (auto first = dependencies.begin(); first != dependencies.end();) {
    VariableSet dependents;
    auto next = first;
    for (; next != dependencies.end() && next->atom == first->atom && next->determinant == first->determinant;
         ++next) {
      dependents.set(next->dependent);
    }
    const std::string from = and_list(shape.variable_names(set_of(first->determinant)));
    const std::string to = and_list(shape.variable_names(dependents));
    const std::string effect =
        from.empty() ? fmt::format("only one value for {}", to)
                     : fmt::format("{} determine{} {}", from, first->determinant.size() == 1 ? "s" : "", to);
    if ((set_of(first->determinant) & shape.row_ids).none()) {
      phrases.push_back(fmt::format("the key of {}{} ({})", shape.relation_name(first->atom),
                                    first->declared ? "" : " found in the data",
                                    lies_inside(dependents, shape.row_ids) && !from.empty() ? from : effect));
    }
    first = next;
  }
  return and_list(phrases);
}

std::string describe_gains(const Shape& plain, const Shape& closed) {
  assert(plain.atoms.size() == closed.atoms.size());
  std::vector<std::string> phrases;
  const auto note = [&](std::string_view who, const VariableSet& gained) {
    if (!lies_inside(gained, plain.row_ids))
      phrases.push_back(fmt::format("{} gains {}", who, comma_list(plain.variable_names(gained))));
  };
  for (std::size_t i = 0; i < plain.atoms.size(); ++i) {
    note(plain.relation_name(plain.atoms[i].atom),
         set_of(closed.atoms[i].attributes) & ~set_of(plain.atoms[i].attributes));
  }
  note("the head", closed.head & ~plain.head);
  return and_list(phrases);
}

}  // namespace delprop
