#include "solver/exact/tree_frontier.h"

#include <cassert>
#include <map>
#include <utility>

#include "solver/exact/leaves.h"
#include "solver/exact/product.h"
#include "solver/exact/sum.h"
#include "solver/exact/union_cuts.h"
#include "solver/exact/widening.h"

namespace delprop {
namespace {

/// Maps each variable that step 6 kept to the variables that were merged into it.
using Merges = std::multimap<VariableId, VariableId>;

void add_with_merged(VariableId variable, const Merges& merges, std::vector<VariableId>& variables) {
  variables.push_back(variable);
  for (auto [merge, end] = merges.equal_range(variable); merge != end; ++merge) {
    add_with_merged(merge->second, merges, variables);
  }
}

/// The variables that step 5 drops in the run of steps 5 and 6 that starts at `top`. Adds that run's merges
/// to `merges`.
std::vector<VariableId> dropped_below(const TreeNode& top, Merges& merges) {
  std::vector<VariableId> dropped;
  const TreeNode* const bottom = &below_attribute_steps(top);
  for (const TreeNode* node = &top; node != bottom; node = node->children.data()) {
    if (node->step == Step::CoOccurrence) {
      merges.emplace(node->variables[0], node->variables[1]);
    } else {
      add_with_merged(node->variables[0], merges, dropped);
    }
  }
  return dropped;
}

template <class Number>
class FrontierBuilder {
 public:
  using Family = FamilyPointer<Number>;

  FrontierBuilder(const Instance& instance, const Control& control, const StuckHandler<Number>& on_stuck)
      : instance_(instance), control_(control), on_stuck_(on_stuck) {}

  Family build_root(const Classification& classification, MatchCounts& counts) {
    const NodeData whole = root_data(instance_.bodies[0]);
    // A join of two relations, the commonest tree, needs only the keys that counting has already found.
    if (below_attribute_steps(classification.tree).step == Step::TwoRelations) {
      if (counts.plan.ears.empty()) counts.plan = plan_join(whole.body);
      LeafItems<Number> items = two_relation_items<Number>(whole, std::exchange(counts.plan, {}).ears[0]);
      return family_of(std::move(items), whole);
    }
    counts.plan = {};
    const Body reduced = without_dangling_rows(whole.body, counts);
    return build(classification.tree, root_data(widened(reduced, classification, control_)), {});
  }

  Family build_from_pivots(const std::vector<std::uint32_t>& pivots, const std::vector<MatchCounts>& counts) {
    std::vector<LeafItem<Number>> list;
    for (std::size_t i = 0; i < pivots.size(); ++i) {
      const auto add = [&](const auto& through) {
        auto more = pivot_items<Number>(root_data(instance_.bodies[i]), pivots[i], through[pivots[i]]).list;
        if (more.size() > list.size()) list.swap(more);
        list.insert(list.end(), more.begin(), more.end());
      };
      std::visit(add, counts[i].through);
    }
    // A tuple that is the pivot of several bodies becomes one item, with the sum of its gains.
    radix_sort(list, [](const LeafItem<Number>& item) { return item.id; });
    std::size_t kept = 0;
    for (const LeafItem<Number>& item : list) {
      if (kept > 0 && list[kept - 1].id == item.id) {
        list[kept - 1].gain += item.gain;
      } else {
        list[kept++] = item;
      }
    }
    list.resize(kept);
    return family_of({.list = std::move(list)}, {});
  }

 private:
  Family family_of(LeafItems<Number> items, const NodeData& data) const {
    if (!items.is_knapsack(instance_)) {
      return std::make_unique<SortedItemFamily<Number>>(std::move(items), data.context_count, instance_);
    }
    // A knapsack is solved as a sum in which each item is a group of its own.
    std::vector<KeyId> contexts;
    contexts.reserve(items.list.size());
    for (LeafItem<Number>& item : items.list) {
      contexts.push_back(item.context);
      item.context = contexts.size() - 1;
    }
    return std::make_unique<SumFamily<Number>>(
        std::make_unique<SortedItemFamily<Number>>(std::move(items), contexts.size(), instance_),
        group_by(contexts, data.context_count), control_);
  }

  Family build(const TreeNode& top, const NodeData& data, Merges merges) {
    control_.throw_if_stopped();
    const std::vector<VariableId> dropped = dropped_below(top, merges);
    const TreeNode& node = below_attribute_steps(top);
    if (node.step == Step::Stuck) return on_stuck_(data);
    if (node.step != Step::Decomposition) return family_of(leaf_items(node, data, dropped), data);
    const NodeData split = data_without(data, dropped);
    std::vector<Family> factors;
    factors.reserve(node.children.size());
    for (const TreeNode& child : node.children)
      factors.push_back(build(child, component_data(split, child.atoms), merges));
    Family product = std::make_unique<ProductFamily<Number>>(std::move(factors), control_);
    if (dropped.empty()) return product;
    std::vector<KeyId> outer(split.context_count);
    for (Row row = 0; row < data.body.atoms[0].size; ++row)
      outer[split.context(0, row)] = data.context(0, row);
    return std::make_unique<SumFamily<Number>>(std::move(product), group_by(outer, data.context_count),
                                               control_);
  }

  LeafItems<Number> leaf_items(const TreeNode& leaf, const NodeData& data,
                               const std::vector<VariableId>& dropped) const {
    const std::size_t pivot = data.place_of(leaf.pivot);
    switch (leaf.step) {
      case Step::SingleRelation:
        return single_relation_items<Number>(data);
      case Step::TwoRelations:
        return two_relation_items<Number>(data, plan_join(data.body).ears[0]);
      case Step::Subset:
        return pivot_items<Number>(data, pivot,
                                   matches_through<Number>(data.body, plan_join(data.body), control_)[pivot]);
      case Step::VacuumRelation:
        return vacuum_items<Number>(data, pivot, control_);
      case Step::CheapestTuple:
        return any_tuple_items<Number>(data, data_without(data, dropped), instance_);
      case Step::MinimumCut:
        return cut_items<Number>(data, data_without(data, dropped), leaf.line, instance_, control_);
      default:
        return cheapest_tuple_items<Number>(data, instance_, control_);
    }
  }

  const Instance& instance_;
  const Control& control_;
  const StuckHandler<Number>& on_stuck_;
};

}  // namespace

const TreeNode& below_attribute_steps(const TreeNode& node) {
  const TreeNode* below = &node;
  while (below->step == Step::CommonAttribute || below->step == Step::CoOccurrence)
    below = below->children.data();
  return *below;
}

template <class Number>
FamilyPointer<Number> frontier_of_tree(const Classification& classification, const Instance& instance,
                                       MatchCounts& counts, const Control& control,
                                       const StuckHandler<Number>& on_stuck) {
  return FrontierBuilder<Number>(instance, control, on_stuck).build_root(classification, counts);
}

template <class Number>
FamilyPointer<Number> frontier_of_pivots(const std::vector<std::uint32_t>& pivots, const Instance& instance,
                                         const std::vector<MatchCounts>& counts, const Control& control) {
  assert(pivots.size() == instance.bodies.size() && counts.size() == pivots.size());
  return FrontierBuilder<Number>(instance, control, {}).build_from_pivots(pivots, counts);
}

FamilyPointer<std::uint64_t> frontier_of_union(const TreeNode& tree, const Instance& instance,
                                               const std::vector<MatchCounts>& counts,
                                               const Control& control) {
  assert(tree.step == Step::Union);
  LeafItems<std::uint64_t> items{.equal_gains = true, .bundles = union_cuts(tree, instance, counts, control)};
  for (std::uint32_t answer = 0; answer < items.bundles.costs.size(); ++answer)
    items.list.push_back({1, 0, answer});
  return std::make_unique<SortedItemFamily<std::uint64_t>>(std::move(items), 1, instance);
}

template FamilyPointer<std::uint64_t> frontier_of_tree(const Classification&, const Instance&, MatchCounts&,
                                                       const Control&, const StuckHandler<std::uint64_t>&);
template FamilyPointer<Count> frontier_of_tree(const Classification&, const Instance&, MatchCounts&,
                                               const Control&, const StuckHandler<Count>&);
template FamilyPointer<std::uint64_t> frontier_of_pivots(const std::vector<std::uint32_t>&, const Instance&,
                                                         const std::vector<MatchCounts>&, const Control&);
template FamilyPointer<Count> frontier_of_pivots(const std::vector<std::uint32_t>&, const Instance&,
                                                 const std::vector<MatchCounts>&, const Control&);

}  // namespace delprop
