#include "solver/cover/junction_tree/bags.h"

#include <utility>

#include "solver/join/counting.h"
#include "solver/join/matches.h"

namespace delprop::cover {
namespace {

using Group = std::vector<std::uint32_t>;
constexpr std::size_t kMostAtomsToSplit = 8;

Body part_of(const Body& body, const Group& group) {
  Body part{.filters = body.filters};
  for (const std::uint32_t atom : group) part.atoms.push_back(body.atoms[atom]);
  return part;
}

std::optional<double> count_if_tree(const Body& body, Worker& worker) {
  for (const BoundAtom& atom : body.atoms) worker.spend(20 * Work{atom.size});
  const JoinPlan plan = plan_join(body);
  if (!plan.is_tree()) return std::nullopt;
  return count_matches(unweighted(body), plan, worker.control()).convert_to<double>();
}

/// Returns the split of the core, into one group of atoms or two, that has the fewest matches. The result is
/// empty if every split has more than `most_rows`.
std::vector<Group> choose_groups(const Body& body, const Group& core, double most_rows, bool may_be_one,
                                 Worker& worker) {
  std::vector<Group> best;
  const bool may_split = body.filters.empty() && core.size() > 3 && core.size() <= kMostAtomsToSplit;
  for (std::uint32_t mask = 1; may_split && mask < 1U << (core.size() - 1); ++mask) {
    std::vector<Group> halves(2);
    for (std::size_t at = 0; at < core.size(); ++at) halves[mask >> at & 1].push_back(core[at]);
    double rows = 0;
    for (const Group& half : halves) {
      if (rows <= most_rows) rows += count_if_tree(part_of(body, half), worker).value_or(most_rows + 1);
    }
    if (rows > most_rows) continue;
    most_rows = rows - 1;
    best = std::move(halves);
  }
  if ((may_be_one || core.size() < body.atoms.size()) &&
      count_up_to(part_of(body, core), most_rows, worker) <= most_rows)
    return {core};
  return best;
}

Bag list_bag(const Body& body, const Group& group, Worker& worker) {
  Bag bag{.atoms = group};
  if (group.size() == 1) {
    bag.size = body.atoms[group[0]].size;
    return bag;
  }
  bag.rows.resize(group.size());
  for_each_match(part_of(body, group), worker.control(), [&](std::span<const Row> rows) {
    worker.spend(30);
    for (std::size_t at = 0; at < rows.size(); ++at) bag.rows[at].push_back(rows[at]);
    ++bag.size;
    return true;
  });
  return bag;
}

/// The bag as an atom over the variables that it shares with other bags.
BoundAtom bag_as_atom(const Body& body, const Bag& bag, Worker& worker) {
  if (bag.rows.empty()) return body.atoms[bag.atoms[0]];
  BoundAtom joined{.size = bag.size};
  for (std::uint32_t other = 0; other < body.atoms.size(); ++other) {
    if (std::ranges::find(bag.atoms, other) != bag.atoms.end()) continue;
    for (std::size_t at = 0; at < bag.atoms.size(); ++at) {
      const BoundAtom& atom = body.atoms[bag.atoms[at]];
      for (const VariableId variable : shared_variables(atom, body.atoms[other])) {
        if (joined.has(variable)) continue;
        worker.spend(10 * Work{bag.size});
        const std::vector<ValueId>& values = atom.column(variable);
        std::vector<ValueId> column(bag.size);
        for (Row row = 0; row < bag.size; ++row) column[row] = values[bag.rows[at][row]];
        joined.variables.push_back(variable);
        joined.columns.push_back(share(std::move(column)));
      }
    }
  }
  return joined;
}

}  // namespace

double count_up_to(const Body& body, double most, Worker& worker) {
  if (const std::optional<double> count = count_if_tree(body, worker)) return *count;
  double count = 0;
  for_each_block(body, worker.control(), [&](std::span<const std::span<const Row>> block) {
    worker.spend(20);
    double matches = 1;
    for (const std::span<const Row> rows : block) matches *= static_cast<double>(rows.size());
    count += matches;
    return count <= most;
  });
  return count;
}

std::optional<BagTree> pack_in_bags(const Body& body, double most_rows, bool may_be_one, Worker& worker) {
  BagTree tree{.plan = plan_join(body)};
  if (tree.plan.is_tree()) {
    for (std::uint32_t atom = 0; atom < body.atoms.size(); ++atom) {
      tree.bags.push_back(list_bag(body, {atom}, worker));
    }
    return tree;
  }
  std::vector<Group> groups = choose_groups(body, tree.plan.core, most_rows, may_be_one, worker);
  if (groups.empty()) return std::nullopt;
  for (const Ear& ear : tree.plan.ears) groups.push_back({ear.atom});
  Body bags_as_atoms;
  for (const Group& group : groups) {
    tree.bags.push_back(list_bag(body, group, worker));
    bags_as_atoms.atoms.push_back(bag_as_atom(body, tree.bags.back(), worker));
  }
  tree.plan = plan_join(bags_as_atoms);
  return tree;
}

}  // namespace delprop::cover
