// Keys. If an atom's variables determine another in the join, adding it to the atom changes neither answers
// nor deletions; if the head's do, adding it to the head does not either.
#pragma once

#include <string>
#include <vector>

#include "analysis/steps/shape.h"

namespace delprop {

/// The shape with every atom, and the head, closed under the dependencies.
Shape closed_under(Shape shape, const std::vector<Dependency>& dependencies);

/// Dependencies that make the shape polynomial, none of which can be left out unless the join is very long;
/// none if all do not suffice. With `one_leaf`, they must leave a tree of one node, which is far quicker to
/// solve.
std::vector<Dependency> helpful_dependencies(const Shape& shape, std::vector<Dependency> dependencies,
                                             bool one_leaf);

/// "the key of orders (o determines c)"; empty if all are by row ids.
std::string describe_dependencies(const Shape& shape, const std::vector<Dependency>& dependencies);
/// "lineitem gains c"
std::string describe_gains(const Shape& plain, const Shape& closed);

}  // namespace delprop
