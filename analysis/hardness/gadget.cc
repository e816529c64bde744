#include "analysis/hardness/gadget.h"

#include <algorithm>
#include <cassert>
#include <limits>
#include <map>
#include <numeric>

#include "analysis/model/values.h"
#include "analysis/steps/assumptions.h"

namespace delprop {
namespace {

constexpr std::size_t kMostMatches = 200;
/// What a tuple takes from the budget when a gadget is made, and when it is copied onto an edge.
constexpr std::size_t kStepsToMakeTuple = 8;
constexpr std::size_t kStepsToCopyTuple = 16;

/// Whether no two of the tuples, which must be sorted and distinct, agree on a key.
bool obeys_keys(const Query& query, const Structure& tuples) {
  for (auto first = tuples.begin(); first != tuples.end(); ++first) {
    for (const std::vector<std::uint32_t>& key : keys_of(query.relations[first->relation])) {
      for (auto second = first + 1; second != tuples.end() && second->relation == first->relation; ++second) {
        const auto agree = [&](std::uint32_t i) { return first->elements[i] == second->elements[i]; };
        if (std::ranges::all_of(key, agree)) return false;
      }
    }
  }
  return true;
}

/// Whether each tuple with a Spread value has one in every key. Otherwise the many rows that stand for the
/// tuple would share a key.
bool spreads_with_keys(const Query& query, const Gadget& gadget) {
  return std::ranges::all_of(gadget.tuples, [&](const SmallTuple& tuple) {
    if (!gadget.has_role(tuple, GadgetRole::Spread)) return true;
    const auto is_spread = [&](std::uint32_t i) {
      return tuple.elements[i] >= 0 && gadget.values[tuple.elements[i]].role == GadgetRole::Spread;
    };
    return std::ranges::all_of(keys_of(query.relations[tuple.relation]),
                               [&](const auto& key) { return std::ranges::any_of(key, is_spread); });
  });
}

/// Whether the pattern surely has no match in `tuples` that extends `image`. False if the budget runs out.
bool has_no_match(const Structure& pattern, std::vector<Element> image, const Structure& tuples,
                  WorkBudget& budget) {
  for (const SmallTuple& atom : pattern) {
    for (const Element term : atom.elements) {
      if (term >= std::ssize(image)) image.resize(term + 1, kUnbound);
    }
  }
  return for_each_homomorphism(pattern, std::move(image), tuples, budget,
                               [](auto /*image*/, auto /*tuples*/) { return false; });
}

}  // namespace

bool GadgetMatch::has(int tuple) const {
  return std::ranges::binary_search(tuples, tuple);
}

bool Gadget::has_role(const SmallTuple& tuple, GadgetRole role) const {
  return std::ranges::any_of(tuple.elements,
                             [&](Element value) { return value >= 0 && values[value].role == role; });
}

bool Gadget::is_inner(const SmallTuple& tuple) const {
  return has_role(tuple, GadgetRole::Edge) ||
         (has_role(tuple, GadgetRole::Left) && has_role(tuple, GadgetRole::Right));
}

int Gadget::place_of(const SmallTuple& tuple) const {
  assert(std::ranges::binary_search(tuples, tuple));
  return static_cast<int>(std::ranges::lower_bound(tuples, tuple) - tuples.begin());
}

std::vector<std::size_t> Gadget::linked_values(const std::vector<bool>& within) const {
  assert(within.size() == values.size());
  // This is union-find with path halving.
  std::vector<std::size_t> leaders(values.size());
  std::iota(leaders.begin(), leaders.end(), 0);
  const auto leader_of = [&](std::size_t value) {
    while (leaders[value] != value) {
      leaders[value] = leaders[leaders[value]];
      value = leaders[value];
    }
    return value;
  };
  for (const SmallTuple& tuple : tuples) {
    std::optional<std::size_t> previous;
    for (const Element value : tuple.elements) {
      if (value < 0 || !within[value]) continue;
      const std::size_t own = leader_of(value);
      const std::size_t other = leader_of(previous.value_or(own));
      previous = std::min(own, other);
      leaders[std::max(own, other)] = *previous;
    }
  }
  for (std::size_t value = 0; value < leaders.size(); ++value) leaders[value] = leader_of(value);
  return leaders;
}

std::vector<Element> Gadget::values_on(SmallGraph graph, std::size_t edge) const {
  std::vector<Element> image;
  image.reserve(values.size());
  for (const GadgetValue& value : values) {
    const std::size_t number = value.role == GadgetRole::Left    ? graph[edge].first
                               : value.role == GadgetRole::Right ? graph[edge].second
                               : value.role == GadgetRole::Edge  ? edge
                                                                 : 0;
    image.push_back(static_cast<Element>(number * values.size() + value.block));
  }
  return image;
}

std::optional<Gadget> make_gadget(const SpecialCase& special, const std::vector<std::vector<Element>>& images,
                                  WorkBudget& budget) {
  Gadget gadget;
  for (const std::vector<Element>& image : images) {
    for (const SmallTuple& atom : special.body) gadget.tuples.push_back(image_of(atom, image));
    for (std::size_t variable = 0; variable < image.size(); ++variable) {
      const Element value = image[variable];
      if (value < 0) continue;
      while (std::ssize(gadget.values) <= value)
        gadget.values.push_back({.block = static_cast<std::uint32_t>(gadget.values.size())});
      gadget.values[value].type = special.rule().variables[variable].type;
    }
  }
  budget.spend(kStepsToMakeTuple * gadget.tuples.size());
  gadget.tuples = as_set(std::move(gadget.tuples));
  for (const Pricing pricing : special.shape.pricing)
    gadget.undeletable.push_back(pricing == Pricing::Protected);
  const auto note = [&](std::span<const Element> image, std::span<const int> tuples) {
    // Only the pinned values are known to pass the conditions.
    for (std::size_t i = 0; i < image.size(); ++i) {
      if (special.pins[i] < 0 && image[i] != special.pins[i]) return false;
    }
    GadgetMatch match{{image.begin(), image.end()}, {tuples.begin(), tuples.end()}};
    std::ranges::sort(match.tuples);
    gadget.matches.push_back(std::move(match));
    return gadget.matches.size() <= kMostMatches;
  };
  const std::vector unbound(special.variables(), kUnbound);
  if (!for_each_homomorphism(special.pattern, unbound, gadget.tuples, budget, note)) return std::nullopt;
  return gadget;
}

void fix_or_spread_values(const SpecialCase& special, Gadget& gadget, const std::vector<bool>& loose) {
  const std::vector<std::size_t> leaders = gadget.linked_values(loose);
  for (std::size_t value = 0; value < loose.size(); ++value) {
    if (loose[value]) gadget.values[value].role = GadgetRole::Fixed;
  }
  std::vector<bool> spread(loose.size());
  for (const SmallTuple& tuple : gadget.tuples) {
    if (special.shape.pricing[tuple.relation] != Pricing::Unit || gadget.has_role(tuple, GadgetRole::Left) ||
        gadget.has_role(tuple, GadgetRole::Right) || gadget.has_role(tuple, GadgetRole::Edge)) {
      continue;
    }
    for (const Element value : tuple.elements) {
      if (value >= 0 && loose[value]) spread[leaders[value]] = true;
    }
  }
  for (std::size_t value = 0; value < loose.size(); ++value) {
    if (spread[leaders[value]]) gadget.values[value].role = GadgetRole::Spread;
  }
}

bool protect_shared_tuples(const SpecialCase& special, Gadget& gadget) {
  for (const SmallTuple& tuple : gadget.tuples) {
    const auto varies = [&](Element value) {
      return value >= 0 && gadget.values[value].role != GadgetRole::Fixed;
    };
    if (std::ranges::any_of(tuple.elements, varies)) continue;
    if (special.shape.pricing[tuple.relation] == Pricing::Unit) return false;
    gadget.undeletable[tuple.relation] = true;
  }
  return true;
}

bool composes(const SpecialCase& special, const Gadget& gadget, SmallGraph graph, WorkBudget& budget) {
  assert(graph.size() <= std::numeric_limits<unsigned>::digits);
  // Without a tuple of its own edge, a match would also join vertices that have no edge.
  const auto has_inner = [&](const GadgetMatch& match) {
    return std::ranges::any_of(match.tuples,
                               [&](int tuple) { return gadget.is_inner(gadget.tuples[tuple]); });
  };
  if (!budget.spend(kStepsToCopyTuple * graph.size() * gadget.tuples.size()) ||
      !std::ranges::all_of(gadget.matches, has_inner))
    return false;
  // Each tuple of the copies, with a bit for each edge whose copy holds it.
  std::map<SmallTuple, unsigned> holders;
  for (std::size_t edge = 0; edge < graph.size(); ++edge) {
    const std::vector<Element> values = gadget.values_on(graph, edge);
    for (const SmallTuple& tuple : gadget.tuples) holders[image_of(tuple, values)] |= 1U << edge;
  }
  Structure tuples;
  std::vector<unsigned> copies;
  for (const auto& [tuple, edges] : holders) {
    tuples.push_back(tuple);
    copies.push_back(edges);
  }
  const auto is_within_one_copy = [&](std::span<const Element> image, std::span<const int> used) {
    unsigned common = ~0U;
    for (const int tuple : used) common &= copies[tuple];
    return common != 0 && std::ranges::all_of(special.negated, [&](const SmallTuple& atom) {
             return has_no_match({atom}, {image.begin(), image.end()}, tuples, budget);
           });
  };
  const auto is_unmatched = [&](const Structure& body) { return has_no_match(body, {}, tuples, budget); };
  return for_each_homomorphism(special.pattern, std::vector(special.variables(), kUnbound), tuples, budget,
                               is_within_one_copy) &&
         std::ranges::all_of(special.other_bodies, is_unmatched) && obeys_keys(special.query(), tuples) &&
         spreads_with_keys(special.query(), gadget);
}

bool supply_values(const SpecialCase& special, const std::vector<std::vector<Element>>& images,
                   Reduction& reduction) {
  const Rule& rule = special.rule();
  // A rule whose variables are the blocks, with the comparisons of every match.
  Rule blocks{.variables = std::vector<Variable>(reduction.values.size())};
  for (const GadgetValue& value : reduction.values) blocks.variables[value.block].type = value.type;
  for (const std::vector<Element>& image : images) {
    for (Comparison comparison : rule.comparisons) {
      const bool as_numbers = compares_numbers(rule, comparison);
      for (Term* term : {&comparison.left, &comparison.right}) {
        if (!term->variable) continue;
        const Element value = image[*term->variable];
        *term = value < 0 ? Term{.constant = {special.constants.text(value), as_numbers}}
                          : Term{.variable = reduction.values[value].block};
      }
      const auto& [left, comparator, right, span] = comparison;
      if (left.variable != right.variable) {
        blocks.comparisons.push_back(comparison);
        continue;
      }
      // The sides are one block or two constants, so no choice of values can change the outcome.
      const bool holds = left.variable
                             ? compare(0, comparator, 0)
                             : satisfies(left.constant.text, comparator, right.constant.text, as_numbers);
      if (!holds) return false;
    }
  }
  const auto is_numeric = [](const GadgetValue& value) { return value.type != ValueType::Symbol; };
  const auto looks_tagged = [](const std::string& text) { return text.find('#') != std::string::npos; };
  const bool needs_numbers = !rule.comparisons.empty() || std::ranges::any_of(reduction.values, is_numeric) ||
                             std::ranges::any_of(special.constants.texts(), looks_tagged);
  const auto supplies = find_value_supplies(blocks, reduction.tagged && needs_numbers);
  if (!supplies) return false;
  for (GadgetValue& value : reduction.values) {
    value.supply = (*supplies)[value.block];
    if (value.supply.kind == ValueSupply::Kind::Single) return false;
  }
  return true;
}

std::optional<bool> passes_comparisons(const SpecialCase& special, std::span<const Element> image,
                                       const Reduction& reduction) {
  const auto passes = [&](std::uint64_t number) {
    const auto text = [&](const Term& term) {
      if (!term.variable) return term.constant.text;
      const Element value = image[*term.variable];
      return value < 0 ? special.constants.text(value) : reduction.values[value].supply.value(number);
    };
    return std::ranges::all_of(special.rule().comparisons, [&](const Comparison& each) {
      return satisfies(text(each.left), each.comparator, text(each.right),
                       compares_numbers(special.rule(), each));
    });
  };
  const bool first = passes(0);
  return first == passes(kValuesPerVariable - 1) ? std::optional(first) : std::nullopt;
}

}  // namespace delprop
