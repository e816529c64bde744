// Closure under functional dependencies, which lets keys make a query polynomial. If an atom's variables
// determine another variable of the join, adding that variable to the atom changes neither the answers nor
// what a deletion removes. The same holds for the head.
#pragma once

#include <string>
#include <vector>

#include "analysis/steps/shape.h"

namespace delprop {

/// The shape with every atom, and the head, closed under the dependencies.
Shape closed_under(Shape shape, const std::vector<Dependency>& dependencies);

/// A subset of `dependencies` that makes the shape polynomial; empty if even all of them do not. The subset
/// is minimal unless the join is very long. With `one_leaf`, it must leave a tree of one node, which is far
/// quicker to solve.
std::vector<Dependency> helpful_dependencies(const Shape& shape, std::vector<Dependency> dependencies,
                                             bool one_leaf);

/// Names the keys behind the dependencies: "the key of orders (o determines c)". Row ids are not mentioned,
/// so the text may be empty.
std::string describe_dependencies(const Shape& shape, const std::vector<Dependency>& dependencies);
/// Says what the atoms and the head gained from `plain` to its closure, `closed`: "lineitem gains c".
std::string describe_gains(const Shape& plain, const Shape& closed);

}  // namespace delprop
