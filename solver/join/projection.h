// Projections. The atoms made here hold values only: their rows stand for no tuple.
#pragma once

#include <vector>

#include "base/control.h"
#include "solver/join/body.h"

namespace delprop {

/// The distinct values of some of the atom's variables, given the first row of each distinct value.
BoundAtom project_rows(const BoundAtom& atom, const std::vector<VariableId>& variables,
                       const std::vector<Row>& rows);
BoundAtom project(const BoundAtom& atom, const std::vector<VariableId>& variables);

/// A full body whose matches are the answers of `body`, which must have no dangling rows.
Body project_to_head(Body body, const Control& control);

/// Lists the heads of all the bodies' matches, each once. Variable i of the result is place i of the head.
BoundAtom distinct_heads(const std::vector<Body>& bodies, const Control& control);

}  // namespace delprop
