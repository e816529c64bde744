#include "solver/cover/junction_tree/junction_tree.h"

#include <numeric>
#include <utility>

#include "solver/cover/junction_tree/bags.h"
#include "solver/cover/junction_tree/messages.h"
#include "solver/join/inequalities.h"

namespace delprop::cover {
namespace {

constexpr KeyId kLongMessage = 50'000;

class JunctionTreeBuilder {
 public:
  JunctionTreeBuilder(const Catalogue& catalogue, double most_rows, Worker& worker)
      : catalogue_(catalogue), most_rows_(most_rows), worker_(worker) {
    tree_.sets = &catalogue.sets();
    tree_.is_self_joined.resize(catalogue.sets().blocks());
  }

  bool add_subtracting(const Body& body) {
    return std::ranges::all_of(expand_inequalities(body), [&](const SignedBody& term) {
      return add(term.body, term.negative ? -1 : 1, true);
    });
  }

  /// Adds the body's tree, and says whether it fits. `is_term` marks a term of inclusion-exclusion.
  bool add(const Body& body, double sign, bool is_term) {
    if (std::ranges::any_of(body.atoms, [](const BoundAtom& atom) { return atom.size == 0; })) return true;
    // One bag for the whole query would only be a listing.
    std::optional<BagTree> bags = pack_in_bags(body, most_rows_, is_term, worker_);
    if (!bags) return false;
    const auto first = static_cast<std::uint32_t>(tree_.nodes.size());
    std::vector<bool> used(tree_.is_self_joined.size());
    for (Bag& bag : bags->bags) {
      if (!bag.rows.empty()) most_rows_ -= bag.size;
      tree_.nodes.push_back(node_of(body, std::move(bag), used));
      tree_.nodes.back().sign = sign;
    }
    tree_.nodes[first + bags->plan.core[0]].is_root = true;
    for (Ear& ear : bags->plan.ears) {
      add_port(first + ear.atom, ear.key_count, std::move(ear.keys));
      add_port(first + ear.parent, ear.key_count, std::move(ear.parent_keys));
    }
    tree_.width = std::max(tree_.width, body.atoms.size());
    return true;
  }

  JunctionTree finish(double answers) && {
    tree_.answers = answers;
    for (JunctionTree::Node& node : tree_.nodes) {
      sort_rows(node);
      tree_.rows += node.rows;
      tree_.cells += node.rows * (node.slots.size() + node.ports.size());
    }
    return std::move(tree_);
  }

 private:
  JunctionTree::Node node_of(const Body& body, Bag bag, std::vector<bool>& used) {
    JunctionTree::Node node{.rows = bag.size};
    for (std::size_t at = 0; at < bag.atoms.size(); ++at) {
      worker_.spend(5 * Work{bag.size});
      const BoundAtom& atom = body.atoms[bag.atoms[at]];
      if (atom.weights) node.weights.resize(bag.size, 1);
      for (Row row = 0; atom.weights && row < bag.size; ++row) {
        node.weights[row] *= atom.weight(bag.rows.empty() ? row : bag.rows[at][row]);
      }
      std::vector<SetId> sets = catalogue_.sets_of(atom);
      const SetId lowest = std::ranges::min(sets);
      if (lowest == kNoSet) continue;
      std::ranges::replace(sets, kNoSet, catalogue_.sets().size());
      if (!bag.rows.empty()) {
        for (Row& row : bag.rows[at]) row = sets[row];
        sets = std::move(bag.rows[at]);
      }
      const std::size_t block = catalogue_.sets().block_of(lowest);
      if (used[block]) tree_.is_self_joined[block] = true;
      used[block] = true;
      node.slots.push_back({block, std::move(sets)});
    }
    return node;
  }

  /// Sorts the rows by the key of the longest message, if that message would not stay in the cache.
  void sort_rows(JunctionTree::Node& node) {
    if (node.ports.empty()) return;
    const auto length = [&](std::uint32_t port) { return tree_.ports[port].key_count; };
    const JunctionTree::Port& longest = tree_.ports[std::ranges::max(node.ports, {}, length)];
    if (longest.key_count < kLongMessage) return;
    std::vector<Row> starts(longest.key_count + 1);
    for (const KeyId key : longest.keys) ++starts[key + 1];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    std::vector<Row> places(node.rows);
    for (Row row = 0; row < node.rows; ++row) places[row] = starts[longest.keys[row]]++;
    const auto move_rows = [&]<class Cell>(std::vector<Cell>& column) {
      std::vector<Cell> moved(column.size());
      worker_.spend(5 * Work{node.rows});
      for (Row row = 0; row < column.size(); ++row) moved[places[row]] = column[row];
      column.swap(moved);
    };
    move_rows(node.weights);
    for (JunctionTree::Slot& slot : node.slots) move_rows(slot.sets);
    for (const std::uint32_t port : node.ports) move_rows(tree_.ports[port].keys);
  }

  void add_port(std::uint32_t node, KeyId key_count, std::vector<KeyId> keys) {
    tree_.nodes[node].ports.push_back(static_cast<std::uint32_t>(tree_.ports.size()));
    tree_.ports.push_back({node, key_count, std::move(keys)});
  }

  const Catalogue& catalogue_;
  double most_rows_;
  Worker& worker_;
  JunctionTree tree_;
};

std::optional<JunctionTree> build(const Instance& instance, JunctionTreeBuilder builder, double answers,
                                  bool subtract) {
  for (const Body& body : instance.bodies) {
    const bool fits =
        subtract && has_only_inequalities(body) ? builder.add_subtracting(body) : builder.add(body, 1, false);
    if (!fits) return std::nullopt;
  }
  return std::move(builder).finish(answers);
}

}  // namespace

std::optional<JunctionTree> build_junction_tree(const Instance& instance, const Catalogue& catalogue,
                                                double answers, double most_rows, Worker& worker) {
  if (std::ranges::any_of(instance.bodies, has_only_inequalities)) {
    if (std::optional<JunctionTree> tree = build(instance, {catalogue, most_rows, worker}, answers, true)) {
      // Subtraction must be exact, and must have left out just the matches that the filters do.
      Messages<double> messages(*tree, worker);
      if (messages.total() == answers && messages.magnitude() < double{kExactLimit}) return tree;
    }
  }
  return build(instance, {catalogue, most_rows, worker}, answers, false);
}

}  // namespace delprop::cover
