// A rule's body bound to data. Constants, repeated variables and comparisons within one atom have been
// applied, so what is left is a natural join, with filters for comparisons across atoms.
#pragma once

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "analysis/model/query.h"
#include "analysis/model/values.h"
#include "base/counts.h"
#include "base/types.h"
#include "solver/join/ranks.h"

namespace delprop {

/// A tuple of the whole database: the tables' tuples, numbered one table after another.
using TupleId = std::uint32_t;

/// A column of values or of row numbers. It is shared, so that selecting atoms or renaming variables copies
/// no data.
using SharedColumn = std::shared_ptr<const std::vector<std::uint32_t>>;
SharedColumn share(std::vector<std::uint32_t> column);
/// The column's entries at the given rows, in that order.
SharedColumn gather(const std::vector<std::uint32_t>& column, const std::vector<Row>& rows);
/// Wraps a column without owning it. The column must outlive every copy of the result.
inline SharedColumn borrow(const std::vector<std::uint32_t>& column) {
  return {SharedColumn(), &column};
}

/// The tuples that match one atom, stored by column. The rows are distinct.
struct BoundAtom {
  Row size = 0;
  std::vector<VariableId> variables;  ///< No variable stands twice.
  std::vector<SharedColumn> columns;  ///< The ValueIds of each variable.
  RelationId relation = 0;
  TupleId first_tuple = 0;  ///< The id of its table's first tuple.
  SharedColumn table_rows;  ///< Each row's place in the table; null if the atom has them all.
  /// The weight of each row, by its place in the table, or null if all are 1. No row of the atom weighs 0. A
  /// match weighs the product of its rows' weights. An atom with weights has only head variables, so an
  /// answer has one weight.
  std::shared_ptr<const Counts> weights;

  Row table_row(Row row) const { return table_rows ? (*table_rows)[row] : row; }
  TupleId tuple(Row row) const { return first_tuple + table_row(row); }
  template <class Number = double>
  Number weight(Row row) const {
    return weights ? weights->as<Number>(table_row(row)) : Number{1};
  }
  bool has(VariableId variable) const { return std::ranges::find(variables, variable) != variables.end(); }
  bool has_all(const std::vector<VariableId>& wanted) const {
    return std::ranges::all_of(wanted, [&](VariableId variable) { return has(variable); });
  }
  const SharedColumn& shared_column(VariableId variable) const {
    assert(has(variable));
    return columns[std::ranges::find(variables, variable) - variables.begin()];
  }
  const std::vector<ValueId>& column(VariableId variable) const { return *shared_column(variable); }
};

/// A comparison between variables that share no atom. NotEqual holds exactly when the ids differ.
struct Filter {
  VariableId left = 0;
  VariableId right = 0;
  Comparator comparator = Comparator::NotEqual;
  /// Both rank tables are null if the ids themselves can be compared.
  std::shared_ptr<const Ranks> left_ranks;
  std::shared_ptr<const Ranks> right_ranks;

  Rank left_rank(ValueId value) const { return left_ranks ? (*left_ranks)(value) : value; }
  Rank right_rank(ValueId value) const { return right_ranks ? (*right_ranks)(value) : value; }
  bool holds(ValueId a, ValueId b) const { return compare(left_rank(a), comparator, right_rank(b)); }
};

/// One argument of the head. Constants matter only in a union, where they tell the rules' answers apart.
struct HeadTerm {
  std::optional<VariableId> variable;
  ValueId constant = 0;
};

/// A match of a body is one row of each atom, such that the rows agree on shared variables and pass the
/// filters. An answer is a distinct value of the head.
struct Body {
  std::vector<BoundAtom> atoms;
  std::vector<Filter> filters;
  std::vector<HeadTerm> head;
  std::uint32_t rule = 0;  ///< The index into Query::rules. A sum of products gives one rule several bodies.
};

/// The body's variables, ascending.
std::vector<VariableId> variables_of(const Body& body);
/// The head's variables, ascending and distinct.
std::vector<VariableId> head_variables(const Body& body);
/// Whether every variable is in the head, so that each match is an answer of its own.
bool is_full(const Body& body);
bool is_weighted(const Body& body);
/// The weight of the match that has row `rows[i]` of each atom i.
Count match_weight(const Body& body, std::span<const Row> rows);
/// A body with the same matches, each of weight 1.
Body unweighted(Body body);
/// Whether some filter reads the variable.
bool is_filtered(const Body& body, VariableId variable);
/// Whether an atom, a filter or the head reads the variable.
bool reads(const Body& body, VariableId variable);
/// Keeps the matches in which the variables are equal, and renames the second to the first.
void equate(Body& body, VariableId kept, VariableId gone);
/// An atom of `size` rows whose variable i has the values `columns[i]`. Its rows stand for no tuple.
BoundAtom atom_of_columns(Row size, std::vector<std::vector<ValueId>> columns);
/// The atom with only the given rows.
BoundAtom select_rows(const BoundAtom& atom, const std::vector<Row>& rows);
/// The atom as a whole table of its own, whose tuples start at `first_tuple`.
BoundAtom renumbered(BoundAtom atom, TupleId first_tuple);

/// Drops the rows for which keep(row) is false; copies nothing if there are none.
template <class Keep>
void keep_rows(BoundAtom& atom, const Keep& keep) {
  Row first_dropped = 0;
  while (first_dropped < atom.size && keep(first_dropped)) ++first_dropped;
  if (first_dropped == atom.size) return;
  std::vector<Row> rows;
  rows.reserve(atom.size);
  for (Row row = 0; row < atom.size; ++row) {
    if (keep(row)) rows.push_back(row);
  }
  atom = select_rows(atom, rows);
}

}  // namespace delprop
