#include "solver/join/body.h"

#include <utility>

namespace delprop {
namespace {

std::vector<VariableId> ascending_and_distinct(std::vector<VariableId> variables) {
  std::ranges::sort(variables);
  variables.erase(std::unique(variables.begin(), variables.end()), variables.end());
  return variables;
}

}  // namespace

SharedColumn share(std::vector<std::uint32_t> column) {
  return std::make_shared<const std::vector<std::uint32_t>>(std::move(column));
}

SharedColumn gather(const std::vector<std::uint32_t>& column, const std::vector<Row>& rows) {
  std::vector<std::uint32_t> picked(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) picked[i] = column[rows[i]];
  return share(std::move(picked));
}

std::vector<VariableId> variables_of(const Body& body) {
  std::vector<VariableId> variables;
  for (const BoundAtom& atom : body.atoms) {
    variables.insert(variables.end(), atom.variables.begin(), atom.variables.end());
  }
  return ascending_and_distinct(std::move(variables));
}

std::vector<VariableId> head_variables(const Body& body) {
  std::vector<VariableId> variables;
  for (const HeadTerm& term : body.head) {
    if (term.variable) variables.push_back(*term.variable);
  }
  return ascending_and_distinct(std::move(variables));
}

bool is_full(const Body& body) {
  return std::ranges::includes(head_variables(body), variables_of(body));
}

bool is_weighted(const Body& body) {
  return std::ranges::any_of(body.atoms, [](const BoundAtom& atom) { return atom.weights != nullptr; });
}

Count match_weight(const Body& body, std::span<const Row> rows) {
  Count weight = 1;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (body.atoms[i].weights) weight *= body.atoms[i].weight<Count>(rows[i]);
  }
  return weight;
}

Body unweighted(Body body) {
  for (BoundAtom& atom : body.atoms) atom.weights = nullptr;
  return body;
}

bool is_filtered(const Body& body, VariableId variable) {
  return std::ranges::any_of(body.filters, [&](const Filter& filter) {
    return filter.left == variable || filter.right == variable;
  });
}

bool reads(const Body& body, VariableId variable) {
  return is_filtered(body, variable) ||
         std::ranges::any_of(body.head, [&](const HeadTerm& term) { return term.variable == variable; }) ||
         std::ranges::any_of(body.atoms, [&](const BoundAtom& atom) { return atom.has(variable); });
}

BoundAtom atom_of_columns(Row size, std::vector<std::vector<ValueId>> columns) {
  BoundAtom atom{.size = size};
  for (std::vector<ValueId>& column : columns) {
    assert(column.size() == size);
    atom.variables.push_back(static_cast<VariableId>(atom.columns.size()));
    atom.columns.push_back(share(std::move(column)));
  }
  return atom;
}

BoundAtom select_rows(const BoundAtom& atom, const std::vector<Row>& rows) {
  BoundAtom selected = atom;
  selected.size = static_cast<Row>(rows.size());
  for (SharedColumn& column : selected.columns) column = gather(*column, rows);
  selected.table_rows = atom.table_rows ? gather(*atom.table_rows, rows) : share(rows);
  return selected;
}

BoundAtom renumbered(BoundAtom atom, TupleId first_tuple) {
  if (atom.weights && atom.table_rows) {
    Counts weights{std::vector<std::uint64_t>(atom.size)};
    for (Row row = 0; row < atom.size; ++row) weights.set(row, atom.weight<Count>(row));
    atom.weights = std::make_shared<const Counts>(std::move(weights));
  }
  atom.first_tuple = first_tuple;
  atom.table_rows = nullptr;
  return atom;
}

void equate(Body& body, VariableId kept, VariableId gone) {
  if (kept == gone) return;
  for (BoundAtom& atom : body.atoms) {
    if (!atom.has(gone)) continue;
    const auto place = std::ranges::find(atom.variables, gone) - atom.variables.begin();
    if (!atom.has(kept)) {
      atom.variables[place] = kept;
      continue;
    }
    const ValueId* const left = atom.column(kept).data();
    const ValueId* const right = atom.column(gone).data();
    keep_rows(atom, [&](Row row) { return left[row] == right[row]; });
    atom.variables.erase(atom.variables.begin() + place);
    atom.columns.erase(atom.columns.begin() + place);
  }
  for (Filter& filter : body.filters) {
    if (filter.left == gone) filter.left = kept;
    if (filter.right == gone) filter.right = kept;
  }
  for (HeadTerm& term : body.head) {
    if (term.variable == gone) term.variable = kept;
  }
}

}  // namespace delprop
