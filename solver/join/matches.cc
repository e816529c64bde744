// Generic join: bind one variable at a time, walking the shortest of the atoms' sorted ranges and galloping
// through the others. Its time stays within the largest result that inputs of these sizes can have.
#include "solver/join/matches.h"

#include <algorithm>
#include <numeric>
#include <ranges>
#include <tuple>
#include <vector>

namespace delprop {
namespace {

/// The variables that join or are filtered; each as closely tied to the earlier ones as can be.
std::vector<VariableId> binding_order(const Body& body) {
  const auto holders = [&](VariableId variable) {
    return std::ranges::count_if(body.atoms, [&](const BoundAtom& atom) { return atom.has(variable); });
  };
  std::vector<VariableId> left = variables_of(body);
  std::erase_if(left, [&](VariableId v) { return holders(v) < 2 && !is_filtered(body, v); });
  std::vector<VariableId> order;
  std::vector<bool> narrowed(body.atoms.size());
  const auto merit = [&](VariableId variable) {
    int ties = 0;
    for (std::size_t i = 0; i < body.atoms.size(); ++i) ties += narrowed[i] && body.atoms[i].has(variable);
    const auto held_by = holders(variable);
    return std::tuple(held_by > 1, ties, held_by);
  };
  while (!left.empty()) {
    const auto best = std::ranges::max_element(left, {}, merit);
    order.push_back(*best);
    for (std::size_t i = 0; i < body.atoms.size(); ++i) narrowed[i] = narrowed[i] || body.atoms[i].has(*best);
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

/// The first place in [from, end) whose value is not below `wanted`.
Row gallop(const std::vector<ValueId>& values, Row from, Row end, std::uint64_t wanted) {
  for (int step = 0; step < 4; ++step, ++from) {
    if (from == end || values[from] >= wanted) return from;
  }
  Row step = 4;
  for (; step < end - from && values[from + step - 1] < wanted; step *= 2) from += step;
  const ValueId* const first = values.data() + from;
  return from + static_cast<Row>(std::lower_bound(first, first + std::min(step, end - from), wanted) - first);
}

class GenericJoin {
 public:
  GenericJoin(const Body& body, const Control& control, const BlockVisitor& visit)
      : control_(control), visit_(visit) {
    const std::vector<VariableId> order = binding_order(body);
    for (const BoundAtom& atom : body.atoms) rows_.push_back(sorted_rows(atom, order));
    block_.assign(rows_.begin(), rows_.end());
    levels_.resize(order.size());
    for (std::size_t depth = 0; depth < order.size(); ++depth) {
      for (std::size_t atom = 0; atom < body.atoms.size(); ++atom) {
        if (!body.atoms[atom].has(order[depth])) continue;
        const std::vector<ValueId>& column = body.atoms[atom].column(order[depth]);
        Cursor& cursor = levels_[depth].cursors.emplace_back(Cursor{.atom = atom});
        cursor.values.reserve(column.size());
        for (const Row row : rows_[atom]) cursor.values.push_back(column[row]);
      }
    }
    const auto depth_of = [&](VariableId v) { return std::ranges::find(order, v) - order.begin(); };
    for (const Filter& filter : body.filters) {
      const auto left = depth_of(filter.left);
      const auto right = depth_of(filter.right);
      levels_[std::max(left, right)].checks.push_back({&filter, &levels_[left].value, &levels_[right].value});
    }
  }

  bool run() { return std::ranges::any_of(rows_, &std::vector<Row>::empty) || bind(0); }

 private:
  struct Cursor {
    std::size_t atom = 0;
    std::vector<ValueId> values;  // In the order of the atom's sorted rows.
    Row begin = 0;
    Row at = 0;
    Row end = 0;
  };
  struct Check {
    const Filter* filter;
    const ValueId* left;
    const ValueId* right;
  };
  struct Level {
    std::vector<Cursor> cursors;
    std::vector<Check> checks;
    ValueId value = 0;
  };

  /// Moves every cursor to the next value that all have; false if there is none.
  static bool align(Level& level) {
    std::size_t agreed = 0;
    for (std::size_t i = 0; agreed < level.cursors.size(); i = i + 1 == level.cursors.size() ? 0 : i + 1) {
      Cursor& cursor = level.cursors[i];
      cursor.at = gallop(cursor.values, cursor.at, cursor.end, level.value);
      if (cursor.at == cursor.end) return false;
      agreed = cursor.values[cursor.at] == level.value ? agreed + 1 : 1;
      level.value = cursor.values[cursor.at];
    }
    return true;
  }

  void narrow(std::size_t atom, Row begin, Row end) {
    block_[atom] = std::span(rows_[atom]).subspan(begin, end - begin);
  }

  bool bind(std::size_t depth) {
    if (depth == levels_.size()) return visit_(block_);
    Level& level = levels_[depth];
    for (Cursor& cursor : level.cursors) {
      cursor.begin = cursor.at = static_cast<Row>(block_[cursor.atom].data() - rows_[cursor.atom].data());
      cursor.end = cursor.begin + static_cast<Row>(block_[cursor.atom].size());
    }
    for (level.value = 0; align(level);) {
      if (++steps_ % 4096 == 0) control_.throw_if_stopped();
      for (Cursor& cursor : level.cursors) {
        const Row first = cursor.at;
        cursor.at = gallop(cursor.values, first + 1, cursor.end, std::uint64_t{level.value} + 1);
        narrow(cursor.atom, first, cursor.at);
      }
      const auto holds = [](const Check& check) { return check.filter->holds(*check.left, *check.right); };
      if (std::ranges::all_of(level.checks, holds) && !bind(depth + 1)) return false;
    }
    for (const Cursor& cursor : level.cursors) narrow(cursor.atom, cursor.begin, cursor.end);
    return true;
  }

  const Control& control_;
  const BlockVisitor& visit_;
  std::vector<std::vector<Row>> rows_;
  std::vector<std::span<const Row>> block_;  // Each atom's rows that agree with the bound variables.
  std::vector<Level> levels_;
  std::uint64_t steps_ = 0;
};

}  // namespace

bool for_each_block(const Body& body, const Control& control, const BlockVisitor& visit) {
  return GenericJoin(body, control, visit).run();
}

bool for_each_match(const Body& body, const Control& control, const MatchVisitor& visit) {
  std::vector<Row> match(body.atoms.size());
  std::vector<std::size_t> places(body.atoms.size());
  std::uint64_t listed = 0;
  return for_each_block(body, control, [&](std::span<const std::span<const Row>> block) {
    for (std::size_t atom = 0; atom < block.size(); ++atom) match[atom] = block[atom][0];
    for (bool more = true; more;) {
      if (!visit(match)) return false;
      if (++listed % 65536 == 0) control.throw_if_stopped();
      more = false;
      for (std::size_t atom = block.size(); !more && atom-- > 0;) {
        more = ++places[atom] < block[atom].size();
        if (!more) places[atom] = 0;
        match[atom] = block[atom][places[atom]];
      }
    }
    return true;
  });
}

}  // namespace delprop
