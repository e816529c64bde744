// Projections, by variable elimination: the variables outside the head are eliminated one at a time, so only
// the atoms around each are ever joined. The atoms made here hold values only; their rows stand for no tuple.
#pragma once

#include <limits>
#include <span>
#include <vector>

#include "base/control.h"
#include "solver/join/body.h"

namespace delprop {

/// A listing of more rows than this, about a billion, is refused with a Fault.
inline constexpr Row kMostListedRows = std::numeric_limits<Row>::max() / 4;

/// Reads the values of the head from a match. The body's columns must outlive the reader.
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

/// The atom projected onto `variables`. `rows` must be the first row of each distinct value, as first_rows
/// gives them.
BoundAtom project_rows(const BoundAtom& atom, const std::vector<VariableId>& variables,
                       const std::vector<Row>& rows);
BoundAtom project(const BoundAtom& atom, const std::vector<VariableId>& variables);

/// A full body whose matches are the answers of `body`, which must have no dangling rows.
Body project_to_head(Body body, const Control& control);

/// Lists the heads of all the bodies' matches, each once. Variable i of the result is place i of the head.
BoundAtom distinct_heads(const std::vector<Body>& bodies, const Control& control);

/// Lists the distinct values that `variables` take in the matches of `body`, which must have no dangling
/// rows.
BoundAtom project_join(Body body, const std::vector<VariableId>& variables, const Control& control);

}  // namespace delprop
