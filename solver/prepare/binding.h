// One rule on its way to a Body: what its filters and its weight need in order to read values.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "analysis/model/query.h"
#include "base/control.h"
#include "base/decimal.h"
#include "data/load/database.h"
#include "data/load/text_numbers.h"
#include "solver/join/body.h"

namespace delprop {

/// An atom of the body whose row fixes some variables, and that atom with their columns added.
struct Holder {
  std::size_t atom = 0;
  BoundAtom columns;
};

struct Binding {
  const Query& query;
  const Rule& rule;
  const Database& database;
  const Control& control;
  std::vector<Notice>& notices;
  TupleId& tuple_count;  ///< Grows with each atom that is added.
  Body body;

  bool is_sql() const { return !query.relations[rule.body[0].relation].table.empty(); }
  /// The first atom that has the variable.
  std::size_t atom_of(VariableId variable) const;

  /// An atom that has the variables, or finds them through keys. With `in_head`, only one that has nothing
  /// but head variables. It may drop dangling rows.
  std::optional<Holder> find_holder(const std::vector<VariableId>& variables, bool in_head = false);
  /// The same, or else a new atom of protected tuples, which lists the values that they take together.
  Holder holder(const std::vector<VariableId>& variables, bool in_head = false);

  /// The body with just one match left, through one of these rows of the atom; nothing if they all dangle.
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
