// A candidate for a reduction, and the checks that every kind of reduction must pass.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "analysis/hardness/reduction.h"
#include "analysis/hardness/special_case.h"

namespace delprop {

struct GadgetMatch {
  std::vector<Element> image;  ///< Each variable's value.
  std::vector<int> tuples;     ///< The index in Gadget::tuples of each atom's tuple, sorted.

  bool has(int tuple) const;
};

/// A graph as a list of edges. An edge's first vertex takes the Left values, and its second the Right ones.
using SmallGraph = std::span<const std::pair<int, int>>;

/// A small database, of which a reduction puts a copy on each edge of a graph.
struct Gadget {
  Structure tuples;  ///< Sorted and distinct. The elements index `values`, or are constants if negative.
  std::vector<GadgetValue> values;
  /// For each relation, whether it is protected or is given a prohibitive cost.
  std::vector<bool> undeletable;
  /// The matches of the body in `tuples`, whether or not they pass its filters.
  std::vector<GadgetMatch> matches;

  bool has_role(const SmallTuple& tuple, GadgetRole role) const;
  /// Whether the tuple belongs to one edge alone.
  bool is_inner(const SmallTuple& tuple) const;
  bool is_deletable(const SmallTuple& tuple) const { return !undeletable[tuple.relation]; }
  /// The index in `tuples` of a tuple that the gadget has.
  int place_of(const SmallTuple& tuple) const;
  /// Finds the connected components of the values for which `within` holds, where values are adjacent if they
  /// share a tuple. Returns, for each value, the lowest value of its component.
  std::vector<std::size_t> linked_values(const std::vector<bool>& within) const;
  /// What each value becomes in the copy on one edge: `number * values.size() + block`, where `number` is
  /// that of its vertex or edge, or 0 if all copies share the value.
  std::vector<Element> values_on(SmallGraph graph, std::size_t edge) const;
};

/// The gadget that holds a copy of the body for each of the `images`, which give each variable a value. Every
/// role is Fixed. Returns nothing if there are too many matches, if a match gives a pinned variable another
/// value, or if the budget runs out.
std::optional<Gadget> make_gadget(const SpecialCase& special, const std::vector<std::vector<Element>>& images,
                                  WorkBudget& budget);

/// Gives a role to the `loose` values, which belong to no vertex or edge. They become Fixed, or Spread where
/// that would leave a tuple of unit cost that all copies share.
void fix_or_spread_values(const SpecialCase& special, Gadget& gadget, const std::vector<bool>& loose);

/// Marks as undeletable the relation of each tuple that all copies share. Returns false if such a relation
/// has unit costs, which cannot be made prohibitive.
bool protect_shared_tuples(const SpecialCase& special, Gadget& gadget);

/// Whether copies of the gadget on the graph's edges obey the keys, make no match together, and give no match
/// to a negated atom or to one of `special.other_bodies`. A small graph is test enough: any such fault in a
/// large graph folds onto one in the few edges that each problem tries.
bool composes(const SpecialCase& special, const Gadget& gadget, SmallGraph graph, WorkBudget& budget);

/// Sets the supply of each of the reduction's values, such that all the matches in `images` pass the
/// comparisons. Returns false if it finds none with enough values.
bool supply_values(const SpecialCase& special, const std::vector<std::vector<Element>>& images,
                   Reduction& reduction);

/// Whether a match passes the comparisons with the values supplied. Returns nothing if that depends on the
/// copy.
std::optional<bool> passes_comparisons(const SpecialCase& special, std::span<const Element> image,
                                       const Reduction& reduction);

}  // namespace delprop
