#include "solver/join/generic_join.h"

#include <limits>
#include <numeric>
#include <ranges>
#include <tuple>
#include <utility>

namespace delprop {
namespace {

/// Looking a value up is this many times quicker than galloping to it.
constexpr std::size_t kLookUpsPerGallop = 16;
/// Look-up tables are used only where the range of values is at most this many times the number of nodes.
constexpr std::size_t kMostSpanPerNode = 4;
constexpr std::size_t kStepsPerStopCheck = 4096;

/// Extends `order` with the variables that join or are filtered. Each time it prefers the join variable that
/// stands in the most atoms that the earlier variables have narrowed.
std::vector<VariableId> binding_order(const Body& body, std::vector<VariableId> order) {
  const auto holders = [&](VariableId variable) {
    return std::ranges::count_if(body.atoms, [&](const BoundAtom& atom) { return atom.has(variable); });
  };
  std::vector<VariableId> left = variables_of(body);
  std::erase_if(left, [&](VariableId v) {
    return (holders(v) < 2 && !is_filtered(body, v)) || std::ranges::count(order, v) > 0;
  });
  std::vector<bool> narrowed(body.atoms.size());
  const auto narrow = [&](VariableId variable) {
    for (std::size_t i = 0; i < body.atoms.size(); ++i)
      narrowed[i] = narrowed[i] || body.atoms[i].has(variable);
  };
  std::ranges::for_each(order, narrow);
  const auto merit = [&](VariableId variable) {
    int ties = 0;
    for (std::size_t i = 0; i < body.atoms.size(); ++i) ties += narrowed[i] && body.atoms[i].has(variable);
    const auto held_by = holders(variable);
    return std::tuple(held_by > 1, ties, held_by);
  };
  while (!left.empty()) {
    const auto best = std::ranges::max_element(left, {}, merit);
    order.push_back(*best);
    narrow(*best);
    left.erase(best);
  }
  return order;
}

/// The atom's rows, sorted by those of the variables that it has.
std::vector<Row> sorted_rows(const BoundAtom& atom, const std::vector<VariableId>& order) {
  std::vector<Row> rows(atom.size);
  std::iota(rows.begin(), rows.end(), 0);
  std::vector<std::uint64_t> packed(atom.size);
  for (const VariableId variable : std::views::reverse(order)) {
    if (!atom.has(variable)) continue;
    const std::vector<ValueId>& column = atom.column(variable);
    for (Row at = 0; at < atom.size; ++at) packed[at] = std::uint64_t{column[rows[at]]} << 32 | at;
    if (!std::ranges::is_sorted(packed)) std::ranges::sort(packed);
    for (std::uint64_t& entry : packed) entry = rows[static_cast<Row>(entry)];
    std::ranges::copy(packed, rows.begin());
  }
  return rows;
}

/// The first position in [from, end) whose value is not below `wanted`, or `end`. It scans a few values, and
/// then searches with steps that double.
Row gallop(const std::vector<ValueId>& values, Row from, Row end, ValueId wanted) {
  constexpr Row kScanned = 4;
  for (Row scanned = 0; scanned < kScanned; ++scanned, ++from) {
    if (from == end || values[from] >= wanted) return from;
  }
  Row step = kScanned;
  for (; step < end - from && values[from + step - 1] < wanted; step *= 2) from += step;
  const ValueId* const first = values.data() + from;
  return from + static_cast<Row>(std::lower_bound(first, first + std::min(step, end - from), wanted) - first);
}

}  // namespace

GenericJoin::GenericJoin(const Body& body, const std::vector<VariableId>& first) {
  const std::vector<VariableId> order = binding_order(body, first);
  levels_.resize(order.size());
  for (const BoundAtom& atom : body.atoms) add_trie(atom, order);
  for (Level& level : levels_) {
    std::ranges::stable_sort(level.tiers, std::greater<>(),
                             [&](std::size_t tier) { return tiers_[tiers_[tier].parent].depth; });
    ValueId highest = 0;
    std::size_t nodes = 0;
    level.lowest = kNullValue;
    for (const std::size_t tier : level.tiers) {
      for (const ValueId value : tiers_[tier].values) {
        level.lowest = std::min(level.lowest, value);
        highest = std::max(highest, value);
      }
      nodes += tiers_[tier].values.size();
    }
    if (nodes > 0 && highest - level.lowest < kMostSpanPerNode * nodes)
      level.span = std::size_t{highest - level.lowest} + 1;
  }
  const auto depth_of = [&](VariableId v) { return std::ranges::find(order, v) - order.begin(); };
  for (const Filter& filter : body.filters) {
    const auto left = depth_of(filter.left);
    const auto right = depth_of(filter.right);
    levels_[std::max(left, right)].checks.push_back(
        {&filter, levels_[left].tiers[0], levels_[right].tiers[0]});
  }
}

void GenericJoin::add_trie(const BoundAtom& atom, const std::vector<VariableId>& order) {
  const std::vector<Row>& rows = rows_.emplace_back(sorted_rows(atom, order));
  tiers_.push_back({.starts = {0, atom.size}});
  for (std::size_t depth = 0; depth < order.size(); ++depth) {
    if (!atom.has(order[depth])) continue;
    const std::vector<ValueId>& column = atom.column(order[depth]);
    Tier tier{.parent = tiers_.size() - 1, .depth = depth + 1};
    // The parents' ranges of rows turn into ranges of these nodes.
    std::vector<Row>& parents = tiers_.back().starts;
    for (std::size_t parent = 0; parent + 1 < parents.size(); ++parent) {
      const Row begin = std::exchange(parents[parent], tier.values.size());
      for (Row at = begin; at < parents[parent + 1]; ++at) {
        if (at > begin && column[rows[at]] == tier.values.back()) continue;
        tier.values.push_back(column[rows[at]]);
        tier.starts.push_back(at);
      }
    }
    parents.back() = static_cast<Row>(tier.values.size());
    tier.starts.push_back(atom.size);
    levels_[depth].tiers.push_back(tiers_.size());
    tiers_.push_back(std::move(tier));
  }
  last_tiers_.push_back(tiers_.size() - 1);
}

std::size_t GenericJoin::slices(std::size_t most) const {
  constexpr std::size_t kLeastRowsToSlice = 1 << 14;
  std::size_t rows = 0;
  for (const std::vector<Row>& sorted : rows_) rows += sorted.size();
  return levels_.empty() || rows < kLeastRowsToSlice ? 1 : most;
}

bool GenericJoin::Walk::open(const Level& level) {
  std::size_t shortest = std::numeric_limits<std::size_t>::max();
  for (const std::size_t tier : level.tiers) {
    const std::size_t parent = join_.tiers_[tier].parent;
    const Row* const range = &join_.tiers_[parent].starts[cursors_[parent].at];
    Cursor& cursor = cursors_[tier];
    if (cursor.begin != range[0]) {
      cursor.marked = false;
      cursor.work = 0;
    }
    cursor.at = cursor.begin = range[0];
    cursor.end = range[1];
    shortest = std::min<std::size_t>(shortest, range[1] - range[0]);
  }
  steps_ += shortest + 1;
  if (steps_ > kStepsPerStopCheck) {
    steps_ = 0;
    control_.throw_if_stopped();
  }
  if (level.tiers.size() == 1) return true;
  const Cursor& lead = cursors_[level.tiers[0]];
  bool all_marked = level.span > 0 && lead.end - lead.begin <= kLookUpsPerGallop * shortest;
  for (std::size_t i = 1; i < level.tiers.size() && level.span > 0; ++i) {
    Cursor& cursor = cursors_[level.tiers[i]];
    // The table is built only once that costs no more than the work already spent on this range, which keeps
    // the join worst-case optimal.
    if (!cursor.marked) cursor.work += kLookUpsPerGallop * shortest;
    if (!cursor.marked && cursor.work >= cursor.end - cursor.begin) {
      const std::vector<ValueId>& values = join_.tiers_[level.tiers[i]].values;
      cursor.marks.resize(level.span, std::numeric_limits<Row>::max());
      for (Row at = cursor.begin; at < cursor.end; ++at) cursor.marks[values[at] - level.lowest] = at;
      cursor.marked = true;
    }
    all_marked = all_marked && cursor.marked;
  }
  return all_marked;
}

bool GenericJoin::Walk::align(const Level& level) {
  ValueId wanted = 0;
  for (std::size_t i = 0, agreed = 0; agreed < level.tiers.size();
       i = i + 1 == level.tiers.size() ? 0 : i + 1) {
    const std::vector<ValueId>& values = join_.tiers_[level.tiers[i]].values;
    Cursor& cursor = cursors_[level.tiers[i]];
    cursor.at = gallop(values, cursor.at, cursor.end, wanted);
    if (cursor.at == cursor.end) return false;
    agreed = values[cursor.at] == wanted ? agreed + 1 : 1;
    wanted = values[cursor.at];
  }
  return true;
}

}  // namespace delprop
