// Variables outside the head are eliminated one at a time, so only the atoms around each are ever joined.
#include "solver/join/projection.h"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

#include "solver/join/keys.h"
#include "solver/join/matches.h"

namespace delprop {
namespace {

/// Collects rows, dropping repeats whenever it has doubled, so memory follows the distinct ones.
class DistinctRows {
 public:
  explicit DistinctRows(std::size_t width) : columns_(width) {}

  template <class ValueAt>
  void add(const ValueAt& value_at) {
    for (std::size_t place = 0; place < columns_.size(); ++place) columns_[place].push_back(value_at(place));
    if (++size_ < next_compaction_) return;
    const BoundAtom distinct = take();
    if (distinct.size > std::numeric_limits<Row>::max() / 4) {
      throw Fault(
          "this query has over a billion answers that must be listed to be told apart; "
          "put more variables in its head, or narrow it with constants");
    }
    for (std::size_t place = 0; place < columns_.size(); ++place) columns_[place] = *distinct.columns[place];
    size_ = distinct.size;
    next_compaction_ = std::max(next_compaction_, 3 * size_);
  }

  BoundAtom take() {
    BoundAtom atom{.size = std::exchange(size_, 0), .variables = std::vector<VariableId>(columns_.size())};
    std::iota(atom.variables.begin(), atom.variables.end(), 0);
    for (std::vector<ValueId>& column : columns_) atom.columns.push_back(share(std::exchange(column, {})));
    return project_rows(atom, atom.variables, first_rows(number_keys({&atom}, atom.variables)));
  }

 private:
  std::vector<std::vector<ValueId>> columns_;
  Row size_ = 0;
  Row next_compaction_ = 1 << 20;
};

bool lies_inside(const BoundAtom& inner, const BoundAtom& outer) {
  return std::ranges::all_of(inner.variables, [&](VariableId variable) { return outer.has(variable); });
}

/// An atom whose variables lie inside another's only selects rows of that one. It may well do so though no
/// row dangled at first, since eliminating a variable of a cycle pairs rows that share no match.
void absorb_inner_atoms(Body& body) {
  for (std::size_t i = body.atoms.size(); i-- > 0;) {
    const BoundAtom& inner = body.atoms[i];
    const auto outer = std::ranges::find_if(
        body.atoms, [&](const BoundAtom& other) { return &other != &inner && lies_inside(inner, other); });
    if (outer == body.atoms.end()) continue;
    const Keys keys = number_keys({&inner, &*outer}, inner.variables);
    keep_rows(*outer, [&](Row row) { return inner.size > 0 && keys.of_rows[1][row] != kNoKey; });
    body.atoms.erase(body.atoms.begin() + static_cast<std::ptrdiff_t>(i));
  }
}

/// Splits off what must be joined to eliminate the variable: its atoms, its filters, and their other side.
Body take_neighbourhood(Body& body, VariableId variable) {
  const auto move_if = [](auto& from, auto& to, const auto& wanted) {
    std::ranges::copy_if(from, std::back_inserter(to), wanted);
    std::erase_if(from, wanted);
  };
  Body around;
  move_if(body.atoms, around.atoms, [&](const BoundAtom& atom) { return atom.has(variable); });
  move_if(body.filters, around.filters,
          [&](const Filter& filter) { return filter.left == variable || filter.right == variable; });
  for (const Filter& filter : around.filters) {
    const VariableId other = filter.left == variable ? filter.right : filter.left;
    const auto holds = [&](const BoundAtom& atom) { return atom.has(other); };
    if (std::ranges::any_of(around.atoms, holds)) continue;
    const auto holder = std::ranges::find_if(body.atoms, holds);
    around.atoms.push_back(std::move(*holder));
    body.atoms.erase(holder);
  }
  // A filter is only ever left between two atoms.
  const std::vector<VariableId> inside = variables_of(around);
  move_if(body.filters, around.filters, [&](const Filter& filter) {
    return std::ranges::binary_search(inside, filter.left) &&
           std::ranges::binary_search(inside, filter.right);
  });
  return around;
}

void eliminate(Body& body, VariableId variable, const Control& control) {
  Body around = take_neighbourhood(body, variable);
  std::vector<VariableId> kept = variables_of(around);
  std::erase_if(kept, [&](VariableId other) { return !reads(body, other); });
  if (around.atoms.size() == 1 && around.filters.empty()) {
    body.atoms.push_back(project(around.atoms[0], kept));
    return;
  }
  for (const VariableId other : kept) around.head.push_back({.variable = other});
  body.atoms.push_back(distinct_heads({around}, control));
  body.atoms.back().variables = std::move(kept);
}

}  // namespace

HeadReader::HeadReader(const Body& body) {
  for (const HeadTerm& term : body.head) {
    Source& source = sources_.emplace_back(Source{.constant = term.constant});
    if (!term.variable) continue;
    while (!body.atoms[source.atom].has(*term.variable)) ++source.atom;
    source.column = body.atoms[source.atom].column(*term.variable).data();
  }
}

BoundAtom project_rows(const BoundAtom& atom, const std::vector<VariableId>& variables,
                       const std::vector<Row>& rows) {
  BoundAtom narrow{.size = atom.size, .variables = variables};
  for (const VariableId variable : variables) narrow.columns.push_back(atom.shared_column(variable));
  return rows.size() == atom.size ? narrow : select_rows(narrow, rows);
}

BoundAtom project(const BoundAtom& atom, const std::vector<VariableId>& variables) {
  return project_rows(atom, variables, first_rows(number_keys({&atom}, variables)));
}

Body project_to_head(Body body, const Control& control) {
  if (is_weighted(body)) {
    Body answers = project_to_head(unweighted(body), control);
    std::ranges::copy_if(body.atoms, std::back_inserter(answers.atoms),
                         [](const BoundAtom& atom) { return atom.weights != nullptr; });
    return answers;
  }
  const std::vector<VariableId> head = head_variables(body);
  const auto effort = [&](VariableId variable) {
    Body rest = body;
    const Body around = take_neighbourhood(rest, variable);
    return std::pair(around.atoms.size() > 1, variables_of(around).size());
  };
  if (head.empty()) return {.atoms = {project(body.atoms[0], {})}, .head = body.head};
  while (true) {
    absorb_inner_atoms(body);
    std::vector<VariableId> hidden;
    std::ranges::set_difference(variables_of(body), head, std::back_inserter(hidden));
    if (hidden.empty()) return body;
    eliminate(body, *std::ranges::min_element(hidden, {}, effort), control);
  }
}

BoundAtom distinct_heads(const std::vector<Body>& bodies, const Control& control) {
  DistinctRows heads(bodies[0].head.size());
  for (const Body& body : bodies) {
    const HeadReader head(body);
    for_each_match(body, control, [&](std::span<const Row> rows) {
      heads.add([&](std::size_t place) { return head.value(place, rows); });
      return true;
    });
  }
  return heads.take();
}

}  // namespace delprop
