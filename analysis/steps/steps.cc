#include "analysis/steps/steps.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "analysis/steps/filters.h"
#include "analysis/steps/linear_order.h"
#include "base/phrases.h"

namespace delprop {
namespace {

/// Tries the steps on one node. Each `try_` fills the node in and returns true if its step applies.
class StepTaker {
 public:
  StepTaker(const Shape& shape, TreeNode& node) : shape_(shape), node_(node), sets_(sets_of(node.atoms)) {
    for (const VariableSet& set : sets_) variables_ |= set;
  }

  /// Takes the first step that applies, and returns false if none does. The children that it adds have only
  /// their atoms filled in.
  bool take_first() {
    if (lies_inside(variables_, shape_.head)) {
      return try_empty() || try_single() || try_two() || try_subset() || try_common_attribute() ||
             try_co_occurrence() || try_decomposition();
    }
    if (try_common_attribute() || try_vacuum()) return true;
    if ((variables_ & shape_.head).any()) return try_decomposition();
    if (shape_.query->loss == Loss::All) return try_minimum_cut();
    return !is_weighted() && take(Step::CheapestTuple, std::string(kAnyTupleDoes));
  }

  bool try_subset() {
    return lies_inside(variables_, shape_.head) &&
           try_pivot(variables_, Step::Subset, "has only attributes that every other relation has");
  }

  bool try_minimum_cut() {
    std::optional<std::vector<LinePlace>> line = LinearOrder(shape_, node_.atoms).find_line();
    if (!line) return false;
    node_.line = std::move(*line);
    std::vector<std::string> names;
    names.reserve(node_.line.size());
    for (const LinePlace& place : node_.line) names.push_back(shape_.relation_name(place.atom));
    return take(
        Step::MinimumCut,
        fmt::format("no head attribute is left and there is no triad: cut the line {}", comma_list(names)));
  }

 private:
  /// Records the step in the node. Always returns true, so that a `try_` can end with it.
  bool take(Step step, std::string summary) {
    node_.step = step;
    node_.summary = std::move(summary);
    return true;
  }

  const std::string& name(std::size_t place) const { return shape_.relation_name(node_.atoms[place].atom); }

  bool is_weighted() const { return weight_variables(shape_.rule()).any(); }

  std::size_t count_atoms(Pricing pricing) const {
    return std::ranges::count(node_.atoms, pricing,
                              [&](const TreeAtom& atom) { return shape_.pricing_of(atom.atom); });
  }

  bool try_empty() { return variables_.none() && take(Step::EmptyQuery, "no attribute is left"); }

  bool try_single() {
    return sets_.size() == 1 && take(Step::SingleRelation, fmt::format("{} is the only relation", name(0)));
  }

  bool try_two() {
    return sets_.size() == 2 && count_atoms(Pricing::Unit) == 2 && !is_weighted() &&
           take(Step::TwoRelations, fmt::format("{} and {} are the only relations", name(0), name(1)));
  }

  VariableSet common_variables() const {
    VariableSet common = variables_;
    for (const VariableSet& set : sets_) common &= set;
    return common;
  }

  /// Takes the step if some deletable atom, the pivot, lies inside `within` and inside every other deletable
  /// atom. Deleting any other tuple is then no better than deleting the pivot's tuple that it joins, provided
  /// that the two cost the same. `predicate` follows the pivot's name in the summary.
  bool try_pivot(VariableSet within, Step step, std::string_view predicate) {
    const std::size_t deletable = sets_.size() - count_atoms(Pricing::Protected);
    if (deletable > 1 && count_atoms(Pricing::Varied) > 0) return false;
    const auto may_be_pivot = [&](std::size_t i) {
      return deletable == 0 || shape_.is_deletable(node_.atoms[i].atom);
    };
    for (std::size_t i = 0; i < sets_.size() && deletable > 0; ++i) {
      if (may_be_pivot(i)) within &= sets_[i];
    }
    for (std::size_t i = 0; i < sets_.size(); ++i) {
      if (!may_be_pivot(i) || !lies_inside(sets_[i], within)) continue;
      node_.pivot = node_.atoms[i].atom;
      if (deletable == 0) return take(step, "no relation here can lose rows");
      if (step == Step::VacuumRelation || deletable == sets_.size())
        return take(step, fmt::format("{} {}", name(i), predicate));
      return take(step, deletable == 1 ? fmt::format("{} is the only relation that can lose rows", name(i))
                                       : fmt::format("{} {}, protected ones aside", name(i), predicate));
    }
    return false;
  }

  bool try_vacuum() {
    return try_pivot({}, Step::VacuumRelation, "has no attribute left, so its one tuple removes everything");
  }

  void add_child_without(VariableId variable) {
    node_.children.push_back({.atoms = without(node_.atoms, set_of({variable}))});
  }

  bool try_common_attribute() {
    const VariableSet candidates = common_variables() & shape_.head;
    for (const VariableId variable : node_.atoms.front().attributes) {
      if (!candidates[variable]) continue;
      node_.variables = {variable};
      add_child_without(variable);
      return take(Step::CommonAttribute,
                  fmt::format("{} is in every relation", shape_.variable_name(variable)));
    }
    return false;
  }

  /// The other variables, except row ids, that are in exactly the same atoms as `variable`.
  VariableSet companions(VariableId variable) const {
    VariableSet found = variables_ & ~shape_.row_ids;
    for (const VariableSet& set : sets_) found &= set[variable] ? set : ~set;
    return found.reset(variable);
  }

  bool try_co_occurrence() {
    const auto count = static_cast<VariableId>(shape_.rule().variables.size());
    for (VariableId kept = 0; kept < count; ++kept) {
      if (!variables_[kept] || shape_.row_ids[kept]) continue;
      const VariableSet others = companions(kept);
      if (others.none()) continue;
      VariableId merged = kept + 1;
      while (!others[merged]) ++merged;
      node_.variables = {kept, merged};
      add_child_without(merged);
      return take(Step::CoOccurrence,
                  fmt::format("{0} and {1} are in the same relations, so {0} stands for both",
                              shape_.variable_name(kept), shape_.variable_name(merged)));
    }
    return false;
  }

  bool try_decomposition() {
    const std::vector<std::size_t> leaders = component_leaders(sets_);
    if (std::ranges::max(leaders) == 0) return false;
    std::vector<std::size_t> child_of(leaders.size());
    for (std::size_t i = 0; i < leaders.size(); ++i) {
      if (leaders[i] == i) {
        child_of[i] = node_.children.size();
        node_.children.emplace_back();
      }
      node_.children[child_of[leaders[i]]].atoms.push_back(node_.atoms[i]);
    }
    return take(Step::Decomposition, fmt::format("the relations fall into {} parts that share no attribute",
                                                 node_.children.size()));
  }

  const Shape& shape_;
  TreeNode& node_;
  std::vector<VariableSet> sets_;  ///< The attributes of each of the node's atoms.
  VariableSet variables_;          ///< The attributes of all the node's atoms.
};

}  // namespace

TreeNode build_tree(const Shape& shape) {
  TreeNode root{.atoms = shape.atoms};
  std::vector<TreeNode*> pending{&root};
  while (!pending.empty()) {
    TreeNode& node = *pending.back();
    pending.pop_back();
    if (!StepTaker(shape, node).take_first()) node.summary = kNoStepApplies;
    for (TreeNode& child : node.children) pending.push_back(&child);
  }
  return root;
}

std::optional<TreeNode> subset_leaf(const Shape& shape) {
  TreeNode leaf{.atoms = shape.atoms};
  return StepTaker(shape, leaf).try_subset() ? std::optional(std::move(leaf)) : std::nullopt;
}

std::optional<TreeNode> minimum_cut_leaf(const Shape& shape) {
  TreeNode leaf{.atoms = without(shape.atoms, shape.head)};
  return StepTaker(shape, leaf).try_minimum_cut() ? std::optional(std::move(leaf)) : std::nullopt;
}

bool is_polynomial(const TreeNode& tree) {
  return tree.step != Step::Stuck && std::ranges::all_of(tree.children, is_polynomial);
}

}  // namespace delprop
