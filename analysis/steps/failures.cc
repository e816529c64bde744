#include "analysis/steps/failures.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <limits>

#include "analysis/steps/filters.h"
#include "analysis/steps/linear_order.h"
#include "base/phrases.h"

namespace delprop {
namespace {

std::string is_or_are(const std::vector<std::string>& names) {
  return and_list(names) + (names.size() == 1 ? " is" : " are");
}

constexpr std::string_view kNeedsEqualWeights = "it needs every answer to weigh the same";

/// Each method that is named after a step returns the phrase that says why that step fails.
class FailureExplainer {
 public:
  FailureExplainer(const Shape& shape, const TreeAtoms& atoms)
      : shape_(shape), atoms_(atoms), sets_(sets_of(atoms)), variables_(variables_of(atoms)) {
    for (VariableId variable = 0; variable < shape.rule().variables.size(); ++variable) {
      if (variables_[variable] && !shape.row_ids[variable])
        holders_.push_back({variable, atoms_with(variable)});
    }
  }

  std::vector<StepFailure> explain() const {
    const std::string left = fmt::format("{} left", is_or_are(shape_.variable_names(variables_)));
    if (lies_inside(variables_, shape_.head)) {
      return {{Step::EmptyQuery, "there are attributes: " + left},
              {Step::SingleRelation, fmt::format("there are {} relations, not one", atoms_.size())},
              {Step::TwoRelations, two_relations()},
              {Step::Subset, subset()},
              {Step::CommonAttribute, common_attribute("attribute")},
              {Step::CoOccurrence, co_occurrence()},
              {Step::Decomposition, decomposition()}};
    }
    const std::string projected = fmt::format("it needs a full query, and {} not in the head",
                                              is_or_are(shape_.variable_names(variables_ & ~shape_.head)));
    return {{Step::EmptyQuery, "there are attributes: " + left},
            {Step::SingleRelation, projected},
            {Step::TwoRelations, projected},
            {Step::Subset, projected},
            {Step::CommonAttribute, common_attribute("head attribute")},
            {Step::CoOccurrence, projected},
            {Step::Decomposition, decomposition()},
            {Step::MinimumCut, minimum_cut()},
            {Step::VacuumRelation, vacuum_relation()}};
  }

 private:
  using AtomSet = std::bitset<kMaxRuleAtoms>;
  /// A variable, and the atoms of the leaf that have it.
  struct Holders {
    VariableId variable = 0;
    AtomSet atoms;
  };

  AtomSet atoms_with(VariableId variable) const {
    AtomSet found;
    for (std::size_t i = 0; i < sets_.size(); ++i) found[i] = sets_[i][variable];
    return found;
  }

  const std::string& name(std::size_t place) const { return shape_.relation_name(atoms_[place].atom); }

  std::vector<std::string> names(const AtomSet& chosen) const {
    std::vector<std::string> found;
    for (std::size_t i = 0; i < atoms_.size(); ++i) {
      if (chosen[i]) found.push_back(name(i));
    }
    return found;
  }

  bool is_weighted() const { return weight_variables(shape_.rule()).any(); }

  std::string uneven_prices() const {
    AtomSet priced;
    for (std::size_t i = 0; i < atoms_.size(); ++i)
      priced[i] = shape_.pricing_of(atoms_[i].atom) != Pricing::Unit;
    return fmt::format("it needs every tuple to cost the same, and {} priced or protected",
                       is_or_are(names(priced)));
  }

  std::string two_relations() const {
    if (atoms_.size() != 2) return fmt::format("there are {} relations, not two", atoms_.size());
    return is_weighted() ? std::string(kNeedsEqualWeights) : uneven_prices();
  }

  /// Names the deletable atom that lies inside the most others, and one that it does not lie inside.
  std::string subset() const {
    const auto misses_in = [&](std::size_t inner, std::size_t outer) {
      return shape_.is_deletable(atoms_[outer].atom) && !lies_inside(sets_[inner], sets_[outer]);
    };
    std::size_t best = 0;
    std::size_t fewest = std::numeric_limits<std::size_t>::max();
    for (std::size_t i = 0; i < sets_.size(); ++i) {
      std::size_t misses = 0;
      for (std::size_t other = 0; other < sets_.size(); ++other) misses += misses_in(i, other) ? 1 : 0;
      if (misses >= fewest || !shape_.is_deletable(atoms_[i].atom)) continue;
      best = i;
      fewest = misses;
    }
    if (fewest == 0) return uneven_prices();
    std::size_t other = 0;
    while (!misses_in(best, other)) ++other;
    return fmt::format("no relation lies inside all the others: {} has {}, which {} lacks", name(best),
                       and_list(shape_.variable_names(sets_[best] & ~sets_[other])), name(other));
  }

  /// Names the head variable that the most atoms have, and the atoms that lack it.
  std::string common_attribute(std::string_view kind) const {
    const Holders* widest = nullptr;
    for (const Holders& holders : holders_) {
      if (shape_.head[holders.variable] && (!widest || holders.atoms.count() > widest->atoms.count())) {
        widest = &holders;
      }
    }
    if (!widest) return "no head attribute is left";
    return fmt::format("no {} is in every relation: {} is missing from {}", kind,
                       shape_.variable_name(widest->variable), and_list(names(~widest->atoms)));
  }

  /// Names the two variables whose sets of atoms differ the least.
  std::string co_occurrence() const {
    const Holders* first = nullptr;
    const Holders* second = nullptr;
    std::size_t fewest = std::numeric_limits<std::size_t>::max();
    for (const Holders& one : holders_) {
      for (const Holders& other : holders_) {
        const std::size_t differences = (one.atoms ^ other.atoms).count();
        if (differences >= fewest || (one.atoms & ~other.atoms).none()) continue;
        first = &one;
        second = &other;
        fewest = differences;
      }
    }
    if (!first) return "there is only one attribute";
    return fmt::format("no two attributes are in the same relations: {} is in {} without {}",
                       shape_.variable_name(first->variable), and_list(names(first->atoms & ~second->atoms)),
                       shape_.variable_name(second->variable));
  }

  std::string decomposition() const {
    if (std::ranges::max(component_leaders(sets_)) > 0)
      return "with no head attribute left, the parts count as one";
    VariableSet shared;
    for (const Holders& holders : holders_) shared[holders.variable] = holders.atoms.count() > 1;
    return fmt::format("the relations are all connected, through {}",
                       and_list(shape_.variable_names(shared)));
  }

  std::string minimum_cut() const {
    const VariableSet in_head = variables_ & shape_.head;
    if (in_head.any()) return fmt::format("{} still in the head", is_or_are(shape_.variable_names(in_head)));
    const auto triad = LinearOrder(shape_, atoms_).find_triad();
    if (!triad) return "no way was found to put the relations in a line";
    return fmt::format("the relations cannot stand in a line: {}, {} and {} form a triad",
                       shape_.relation_name((*triad)[0]), shape_.relation_name((*triad)[1]),
                       shape_.relation_name((*triad)[2]));
  }

  std::string vacuum_relation() const {
    const bool found = std::ranges::find(sets_, VariableSet()) != sets_.end();
    return found ? uneven_prices() : "every relation still has an attribute";
  }

  const Shape& shape_;
  const TreeAtoms& atoms_;
  std::vector<VariableSet> sets_;
  VariableSet variables_;
  std::vector<Holders> holders_;  ///< One for each variable of the leaf, except row ids.
};

}  // namespace

std::vector<StepFailure> explain_failures(const Shape& shape, const TreeAtoms& atoms) {
  assert(!atoms.empty() && atoms.size() <= kMaxRuleAtoms);
  return FailureExplainer(shape, atoms).explain();
}

}  // namespace delprop
