// The state of one rule while it is bound to the data, and the means by which its filters and its weight read
// values.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "analysis/model/query.h"
#include "base/control.h"
#include "base/decimal.h"
#include "data/load/database.h"
#include "data/load/text_numbers.h"
#include "solver/join/body.h"

namespace delprop {

/// An atom each of whose rows fixes the values of some variables, so that an expression over those variables
/// can be evaluated row by row.
struct Holder {
  std::size_t atom = 0;  ///< The atom's index in the body.
  BoundAtom columns;     ///< The same rows, with a column for each of the variables.
};

struct Binding {
  const Query& query;
  const Rule& rule;
  const Database& database;
  const Control& control;
  std::vector<Notice>& notices;
  TupleId& tuple_count;  ///< The number of tuple ids in use, which grows with each atom that is added.
  Body body;

  bool is_sql() const { return !query.relations[rule.body[0].relation].table.empty(); }
  /// The index of the first atom that has the variable. Some atom must have it.
  std::size_t atom_of(VariableId variable) const;

  /// Finds an atom that has the variables, or whose rows determine them through keys that hold in the data.
  /// With `in_head`, only an atom of nothing but head variables qualifies. This may drop the body's dangling
  /// rows.
  std::optional<Holder> find_holder(const std::vector<VariableId>& variables, bool in_head = false);
  /// Like find_holder, but if no atom qualifies, adds an atom of protected tuples that lists the values that
  /// the variables take together.
  Holder holder(const std::vector<VariableId>& variables, bool in_head = false);

  /// The body narrowed to a single match that uses one of these rows of the atom; nothing if they all dangle.
  std::optional<Body> match_through(std::size_t atom, const std::vector<Row>& rows) const;
};

/// The values of a column, each once and without the null.
std::vector<ValueId> distinct_values(const std::vector<ValueId>& column);

/// Reads a variable's values as exact numbers, with the decimal mark that its column shows.
class NumberReader {
 public:
  NumberReader(const Binding& binding, VariableId variable, Span span);
  std::optional<Decimal> operator()(ValueId value) const;

 private:
  const Database& database_;
  std::optional<TextNumbers> text_;
};

}  // namespace delprop
