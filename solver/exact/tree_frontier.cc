#include "solver/exact/tree_frontier.h"

#include <map>
#include <utility>

#include "solver/exact/leaves.h"
#include "solver/exact/product.h"
#include "solver/exact/sum.h"
#include "solver/exact/widening.h"

namespace delprop {
namespace {

/// For a variable that step 6 kept, those merged into it.
using Merges = std::multimap<VariableId, VariableId>;

void add_with_merged(VariableId variable, const Merges& merges, std::vector<VariableId>& variables) {
  variables.push_back(variable);
  for (auto [merge, end] = merges.equal_range(variable); merge != end; ++merge) {
    add_with_merged(merge->second, merges, variables);
  }
}

/// The variables that the steps 5 from here down to the next other step drop.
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
class Builder {
 public:
  using Family = std::unique_ptr<FrontierFamily<Number>>;

  Builder(const Instance& instance, const Control& control, const StuckHandler<Number>& on_stuck)
      : instance_(instance), control_(control), on_stuck_(on_stuck) {}

  Family build_root(const Classification& classification, MatchCounts counts) {
    const TreeNode& node = below_attribute_steps(classification.tree);
    const Scope whole = whole_scope(instance_.bodies[0]);
    // The commonest trees need only what counting the join has already found.
    if (node.step == Step::TwoRelations) {
      counts.through = {};
      return family_of(two_relation_offers<Number>(whole, std::exchange(counts.plan, {}).ears[0]), whole);
    }
    if (node.step == Step::Subset && std::holds_alternative<RowCounts<Number>>(counts.through)) {
      const auto through =
          std::move(std::get<RowCounts<Number>>(std::exchange(counts, {}).through)[node.pivot]);
      return family_of(pivot_offers(whole, node.pivot, through), whole);
    }
    const Body reduced = without_dangling_rows(whole.body, std::exchange(counts, {}));
    return build(classification.tree, whole_scope(widened(reduced, classification)), {});
  }

 private:
  Family family_of(Offers<Number> offers, const Scope& scope) const {
    return std::make_unique<OfferFamily<Number>>(std::move(offers), scope.context_count, instance_);
  }

  Family build(const TreeNode& top, const Scope& scope, Merges merges) {
    control_.throw_if_stopped();
    const std::vector<VariableId> dropped = dropped_below(top, merges);
    const TreeNode& node = below_attribute_steps(top);
    if (node.step == Step::Stuck) return on_stuck_(scope);
    if (node.step != Step::Decomposition) return family_of(leaf_offers(node, scope, dropped), scope);
    const Scope split = split_scope(scope, dropped);
    std::vector<Family> factors;
    factors.reserve(node.children.size());
    for (const TreeNode& child : node.children)
      factors.push_back(build(child, narrow_scope(split, child.atoms), merges));
    Family product = std::make_unique<ProductFamily<Number>>(std::move(factors), control_);
    if (dropped.empty()) return product;
    return std::make_unique<SumFamily<Number>>(std::move(product), scope, split, control_);
  }

  Offers<Number> leaf_offers(const TreeNode& leaf, const Scope& scope,
                             const std::vector<VariableId>& dropped) const {
    const std::size_t pivot = scope.place_of(leaf.pivot);
    switch (leaf.step) {
      case Step::SingleRelation:
        return single_relation_offers<Number>(scope);
      case Step::TwoRelations:
        return two_relation_offers<Number>(scope, plan_join(scope.body).ears[0]);
      case Step::Subset:
        return pivot_offers(scope, pivot,
                            matches_through<Number>(scope.body, plan_join(scope.body), control_)[pivot]);
      case Step::VacuumRelation:
        return vacuum_offers<Number>(scope, pivot, control_);
      case Step::MinimumCut:
        return cut_offers<Number>(scope, split_scope(scope, dropped), leaf.line, instance_, control_);
      default:
        return cheapest_tuple_offers<Number>(scope, instance_, control_);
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
std::unique_ptr<FrontierFamily<Number>> frontier_of_tree(const Classification& classification,
                                                         const Instance& instance, MatchCounts counts,
                                                         const Control& control,
                                                         const StuckHandler<Number>& on_stuck) {
  return Builder<Number>(instance, control, on_stuck).build_root(classification, std::move(counts));
}

template std::unique_ptr<FrontierFamily<std::uint64_t>> frontier_of_tree(const Classification&,
                                                                         const Instance&, MatchCounts,
                                                                         const Control&,
                                                                         const StuckHandler<std::uint64_t>&);
template std::unique_ptr<FrontierFamily<Count>> frontier_of_tree(const Classification&, const Instance&,
                                                                 MatchCounts, const Control&,
                                                                 const StuckHandler<Count>&);

}  // namespace delprop
