#include "solver/cover/listed/branch_and_bound.h"

#include <utility>

#include "solver/cover/listed/budget_kernel.h"

namespace delprop::cover {
namespace {

constexpr Work kNodeSetUpWork = 3000;

/// Returns the free set to branch on, or kNoSet. It is the one that touches the most weight, scaled to favour
/// high LP values.
SetId branching_set(const BranchAndBound::Node& node, const std::vector<Fixing>& fixings) {
  std::vector<double> reach(fixings.size());
  for (std::uint32_t element = 0; element < node.system.members.size(); ++element) {
    for (const SetId set : node.system.members[element]) reach[set] += node.system.shares[element];
  }

  SetId best = kNoSet;
  for (SetId set = 0; set < fixings.size(); ++set) {
    const double value = node.relaxed.lp_values[set];
    reach[set] *= 0.1 + value * (1 - value / 2);
    if (fixings[set] == Fixing::Free && (best == kNoSet || reach[set] > reach[best])) best = set;
  }
  return best;
}

}  // namespace

BranchAndBound::BranchAndBound(const SetSystem& system) {
  Node root{
      .system = system,
      .relaxed = {std::vector<double>(system.sets.size()), std::vector<float>(system.members.size(), 1)},
      .originals = all_sets(system.sets.size())};
  open_.push_back(
      {std::make_shared<const Node>(std::move(root)), std::vector(system.sets.size(), Fixing::Free)});
}

bool BranchAndBound::advance(Worker& worker, Work until, const std::function<void(const Selection&)>& offer) {
  while (!open_.empty() && worker.clock() < until) {
    const Branch branch = std::move(open_.back());
    open_.pop_back();
    if (branch.bound <= worker.cutoff().limit()) expand(branch, worker, offer);
  }
  double bound = worker.cutoff().beyond_limit();
  for (const Branch& branch : open_) bound = std::min(bound, branch.bound);
  worker.prove(bound, name_of(Technique::Branching));
  return open_.empty();
}

void BranchAndBound::expand(const Branch& branch, Worker& worker,
                            const std::function<void(const Selection&)>& offer) {
  const Node& parent = *branch.parent;
  const Cutoff& cutoff = worker.cutoff();
  Node node{.deleted = parent.deleted, .cost = parent.cost};
  for (SetId set = 0; set < branch.fixings.size(); ++set) {
    if (branch.fixings[set] != Fixing::One) continue;
    node.deleted.push_back(parent.originals[set]);
    node.cost += parent.system.sets.costs[set];
  }
  if (node.cost > cutoff.budget) return;
  worker.spend(kNodeSetUpWork);
  Kernel kernel =
      budget_kernel(parent.system, parent.relaxed, branch.fixings, cutoff.budget - node.cost, worker);
  node.system = std::move(kernel.system);
  for (const SetId set : kernel.originals) node.originals.push_back(parent.originals[set]);
  if (node.system.total <= cutoff.max_survivors) offer(node.deleted);
  if (node.cost > cutoff.budget || node.system.untouchable > cutoff.max_survivors || node.originals.empty())
    return;

  const Cutoff rest{
      .by_budget = true, .budget = cutoff.budget - node.cost, .max_survivors = cutoff.max_survivors};
  Relaxation relaxation(node.system, std::move(kernel.relaxed));
  const Line line = relaxation.refute(rest.budget, rest.max_survivors, worker);
  if (line.at(rest.budget) > rest.max_survivors) return;
  const double bound =
      std::max(branch.bound, cutoff.by_budget ? line.bound_for(rest)
                                              : static_cast<double>(node.cost) + line.bound_for(cutoff));
  std::vector<Fixing> fixings = reduced_cost_fixing(relaxation.dual(), node.system.sets, rest);
  node.relaxed = std::move(relaxation).state();
  const SetId set = branching_set(node, fixings);
  const auto shared = std::make_shared<const Node>(std::move(node));
  if (set != kNoSet) {
    fixings[set] = Fixing::Zero;
    open_.push_back({shared, fixings, bound});
    fixings[set] = Fixing::One;
  }
  open_.push_back({shared, std::move(fixings), bound});
}

}  // namespace delprop::cover
