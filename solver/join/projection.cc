#include "solver/join/projection.h"

#include <algorithm>
#include <array>
#include <cassert>
#include <utility>

#include "base/parallel.h"
#include "solver/join/generic_join.h"
#include "solver/join/keys.h"
#include "solver/join/matches.h"

namespace delprop {
namespace {

void require_listable(std::size_t answers) {
  if (answers <= kMostListedRows) return;
  throw Fault(
      "this query has over a billion answers that must be listed to be told apart; "
      "put more variables in its head, or narrow it with constants");
}

/// Collects rows, and drops the repeats whenever the rows have tripled, so that memory stays proportional to
/// the distinct ones.
class DistinctRows {
 public:
  explicit DistinctRows(std::size_t width) : columns_(width) {}

  template <class ValueAt>
  void add(const ValueAt& value_at) {
    for (std::size_t place = 0; place < columns_.size(); ++place) columns_[place].push_back(value_at(place));
    if (++size_ < next_compaction_) return;
    const BoundAtom distinct = take();
    require_listable(distinct.size);
    for (std::size_t place = 0; place < columns_.size(); ++place) columns_[place] = *distinct.columns[place];
    size_ = distinct.size;
    next_compaction_ = std::max(next_compaction_, 3 * size_);
  }

  BoundAtom take() {
    const BoundAtom atom = atom_of_columns(size_, std::move(columns_));
    columns_.assign(atom.columns.size(), {});
    size_ = 0;
    return project(atom, atom.variables);
  }

 private:
  std::vector<std::vector<ValueId>> columns_;
  Row size_ = 0;
  Row next_compaction_ = 1 << 20;
};

/// Replaces each atom whose variables lie inside another atom's by a semi-join on that other atom. This can
/// drop rows even if none dangled at first, since eliminating a variable of a cycle pairs rows that share no
/// match.
void absorb_inner_atoms(Body& body) {
  for (std::size_t i = body.atoms.size(); i-- > 0;) {
    const BoundAtom& inner = body.atoms[i];
    const auto outer = std::ranges::find_if(body.atoms, [&](const BoundAtom& other) {
      return &other != &inner && other.has_all(inner.variables);
    });
    if (outer == body.atoms.end()) continue;
    const Keys keys = number_keys({&inner, &*outer}, inner.variables);
    keep_rows(*outer, [&](Row row) { return inner.size > 0 && keys.of_rows[1][row] != kNoKey; });
    body.atoms.erase(body.atoms.begin() + static_cast<std::ptrdiff_t>(i));
  }
}

/// Moves out of `body` what must be joined to eliminate the variable: the atoms and filters that have it, and
/// an atom for the other side of each such filter.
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
  // A filter with both sides among these atoms moves too, since the atoms become one and a filter must span
  // two.
  const std::vector<VariableId> inside = variables_of(around);
  move_if(body.filters, around.filters, [&](const Filter& filter) {
    return std::ranges::binary_search(inside, filter.left) &&
           std::ranges::binary_search(inside, filter.right);
  });
  return around;
}

/// Lists the distinct values that some variables take in a join, where two atoms together have all those
/// variables. As in Gustavson's sparse matrix product, the left atom's variables are bound first, and under
/// each binding a stamp tells which values of the right atom's have been met.
class PairLister {
 public:
  PairLister(Body body, std::size_t left, std::size_t right, const std::vector<VariableId>& variables)
      : body_(std::move(body)), atoms_{left, right}, wanted_{.variables = variables} {
    for (const VariableId variable : variables) sides_[side_of(variable)].push_back(variable);
    right_keys_ = number_keys({&body_.atoms[right]}, sides_[1]);
    std::erase_if(body_.filters, [&](const Filter& filter) {
      if (!wanted_.has(filter.left) || !wanted_.has(filter.right)) return false;
      late_filters_.push_back({filter, source_of(filter.left), source_of(filter.right)});
      return true;
    });
  }

  BoundAtom list(const Control& control) const {
    if (std::ranges::count(body_.atoms, 0, &BoundAtom::size) > 0) return collect({});
    // The number of slices does not depend on the threads, so that the rows have one order on every machine.
    constexpr std::size_t kSlices = 16;
    const GenericJoin join(body_, sides_[0]);
    std::vector<std::vector<Pair>> slices(sides_[0].empty() ? 1 : join.slices(kSlices));
    run_in_parallel(slices.size(), [&](std::size_t slice) {
      slices[slice] = list_slice(join, {join, control, slice, slices.size()});
    });
    return collect(slices);
  }

 private:
  using Pair = std::array<Row, 2>;
  struct Source {
    std::size_t side;
    const ValueId* values;
    ValueId in(const Pair& pair) const { return values[pair[side]]; }
  };
  /// A filter on two of the wanted variables, which is checked once for each distinct pair instead of in the
  /// join.
  struct LateFilter {
    Filter filter;
    Source left;
    Source right;
  };

  std::size_t side_of(VariableId variable) const { return body_.atoms[atoms_[0]].has(variable) ? 0 : 1; }
  Source source_of(VariableId variable) const {
    return {side_of(variable), body_.atoms[atoms_[side_of(variable)]].column(variable).data()};
  }

  std::vector<Pair> list_slice(const GenericJoin& join, GenericJoin::Walk walk) const {
    std::vector<Pair> pairs;
    std::vector<Row> stamps(right_keys_.count);
    const KeyId* const keys = right_keys_.of_rows[0].data();
    Row group = 0;
    const auto add_block = [&] {
      const Row left = walk.rows(atoms_[0])[0];
      for (const Row right : walk.rows(atoms_[1])) {
        if (std::exchange(stamps[keys[right]], group) == group) continue;
        const Pair pair{left, right};
        const auto passes = [&](const LateFilter& late) {
          return late.filter.holds(late.left.in(pair), late.right.in(pair));
        };
        if (std::ranges::all_of(late_filters_, passes)) pairs.push_back(pair);
      }
      return true;
    };
    walk.for_each_binding(0, sides_[0].size(), [&] {
      ++group;
      require_listable(pairs.size());
      return walk.for_each_binding(sides_[0].size(), join.depth(), add_block);
    });
    return pairs;
  }

  BoundAtom collect(const std::vector<std::vector<Pair>>& slices) const {
    std::size_t size = 0;
    for (const std::vector<Pair>& pairs : slices) size += pairs.size();
    require_listable(size);
    BoundAtom atom{.size = static_cast<Row>(size), .variables = wanted_.variables};
    for (const VariableId variable : atom.variables) {
      const Source source = source_of(variable);
      std::vector<ValueId> column;
      column.reserve(size);
      for (const std::vector<Pair>& pairs : slices) {
        for (const Pair& pair : pairs) column.push_back(source.in(pair));
      }
      atom.columns.push_back(share(std::move(column)));
    }
    return atom;
  }

  Body body_;
  std::array<std::size_t, 2> atoms_;
  BoundAtom wanted_;
  std::array<std::vector<VariableId>, 2> sides_;
  Keys right_keys_;
  std::vector<LateFilter> late_filters_;
};

/// Replaces the atoms around the variable with their join, projected onto the variables that the rest of the
/// body reads.
void eliminate(Body& body, VariableId variable, const Control& control) {
  Body around = take_neighbourhood(body, variable);
  std::vector<VariableId> kept = variables_of(around);
  std::erase_if(kept, [&](VariableId other) { return !reads(body, other); });
  if (around.atoms.size() == 1 && around.filters.empty()) {
    body.atoms.push_back(project(around.atoms[0], kept));
    return;
  }
  for (std::size_t right = 1; right < around.atoms.size(); ++right) {
    for (std::size_t left = 0; left < right; ++left) {
      const auto is_held = [&](VariableId v) {
        return around.atoms[left].has(v) || around.atoms[right].has(v);
      };
      if (!std::ranges::all_of(kept, is_held)) continue;
      body.atoms.push_back(PairLister(std::move(around), left, right, kept).list(control));
      return;
    }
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
  assert(!bodies.empty());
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

BoundAtom project_join(Body body, const std::vector<VariableId>& variables, const Control& control) {
  body.head.clear();
  for (const VariableId variable : variables) body.head.push_back({.variable = variable});
  BoundAtom listed = distinct_heads({project_to_head(std::move(body), control)}, control);
  listed.variables = variables;
  return listed;
}

}  // namespace delprop
