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
  std::vector<int> tuples;     ///< Places in Gadget::tuples, ascending.

  bool has(int tuple) const;
};

/// Pairs of vertices, the first of which takes the Left values.
using SmallGraph = std::span<const std::pair<int, int>>;

struct Gadget {
  Structure tuples;  ///< No tuple stands twice.
  std::vector<GadgetValue> values;
  std::vector<bool> kept;            ///< This has the meaning of Reduction::kept.
  std::vector<GadgetMatch> matches;  ///< The matches of the body, whatever its filters say.

  bool has_role(const SmallTuple& tuple, GadgetRole role) const;
  /// Whether the tuple belongs to one edge alone.
  bool is_inner(const SmallTuple& tuple) const;
  bool is_deletable(const SmallTuple& tuple) const { return !kept[tuple.relation]; }
  int place_of(const SmallTuple& tuple) const;
  /// For each value, the first that it is linked to by tuples and by values for which `within` holds.
  std::vector<std::size_t> linked_values(const std::vector<bool>& within) const;
  /// Each value in the copy on one edge, as `number * values.size() + block`, by its vertex's or edge's
  /// number.
  std::vector<Element> values_on(SmallGraph graph, std::size_t edge) const;
};

/// The images of the body under some values of its variables, with their matches; empty if those are too
/// many.
std::optional<Gadget> make_gadget(const SpecialCase& special, const std::vector<std::vector<Element>>& images,
                                  WorkBudget& budget);

/// Gives the `loose` values a role: Spread where they would else leave a cheap tuple that all copies share.
void settle_loose_values(const SpecialCase& special, Gadget& gadget, const std::vector<bool>& loose);

/// Sets the costs of each tuple that all copies share out of reach; false if one has no cost to set.
bool keep_shared_tuples(const SpecialCase& special, Gadget& gadget);

/// Whether copies on the graph's edges obey the keys, make no match together, and give none to a rival or a
/// negated atom. Any such fault in a large graph folds onto one in the few edges that each problem tries.
bool composes(const SpecialCase& special, const Gadget& gadget, SmallGraph graph, WorkBudget& budget);

/// Finds values for each block such that all these matches pass the comparisons.
bool supply_values(const SpecialCase& special, const std::vector<std::vector<Element>>& images,
                   Reduction& reduction);

/// Whether a match passes the comparisons with the values supplied; empty if that depends on the copy.
std::optional<bool> passes_comparisons(const SpecialCase& special, std::span<const Element> image,
                                       const Reduction& reduction);

}  // namespace delprop
