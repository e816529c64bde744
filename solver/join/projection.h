// Projections. The atoms made here hold values only: their rows stand for no tuple.
#pragma once

#include <span>
#include <vector>

#include "base/control.h"
#include "solver/join/body.h"

namespace delprop {

/// Reads the head off a match. It refers to the body's columns.
class HeadReader {
 public:
  explicit HeadReader(const Body& body);

  ValueId value(std::size_t place, std::span<const Row> rows) const {
    const Source& source = sources_[place];
    return source.column == nullptr ? source.constant : source.column[rows[source.atom]];
  }

 private:
  struct Source {
    std::size_t atom = 0;
    const ValueId* column = nullptr;
    ValueId constant = 0;
  };
  std::vector<Source> sources_;
};

/// The distinct values of some of the atom's variables, given the first row of each distinct value.
BoundAtom project_rows(const BoundAtom& atom, const std::vector<VariableId>& variables,
                       const std::vector<Row>& rows);
BoundAtom project(const BoundAtom& atom, const std::vector<VariableId>& variables);

/// A full body whose matches are the answers of `body`, which must have no dangling rows.
Body project_to_head(Body body, const Control& control);

/// Lists the heads of all the bodies' matches, each once. Variable i of the result is place i of the head.
BoundAtom distinct_heads(const std::vector<Body>& bodies, const Control& control);

}  // namespace delprop
