#include "analysis/steps/linear_order.h"

#include <fmt/core.h>

#include <algorithm>

namespace delprop {

LinearOrder::LinearOrder(const Shape& shape, const TreeAtoms& atoms)
    : atoms_(atoms), deletable_(atoms.size()), parts_(atoms.size()) {
  const std::vector<VariableSet> sets = sets_of(atoms);
  const auto pricing = [&](std::size_t i) { return shape.pricing_of(atoms[i].atom); };
  // A tuple of a dominated atom can be swapped for the one that it joins in the dominating atom, but only
  // if the two cost the same.
  const auto dominates = [&](std::size_t inner, std::size_t outer) {
    return pricing(inner) == Pricing::Unit && pricing(outer) == Pricing::Unit &&
           lies_inside(sets[inner], sets[outer]) && (inner < outer || sets[inner] != sets[outer]);
  };
  for (std::size_t i = 0; i < atoms.size(); ++i) {
    deletable_[i] = pricing(i) != Pricing::Protected;
    for (std::size_t other = 0; other < atoms.size() && deletable_[i]; ++other) {
      deletable_[i] = !dominates(other, i);
    }
    if (deletable_[i]) parts_[i] = component_leaders(sets, sets[i]);
  }
}

std::optional<std::array<std::uint32_t, 3>> LinearOrder::find_triad() const {
  for (std::size_t a = 0; a < atoms_.size(); ++a) {
    for (std::size_t b = a + 1; b < atoms_.size() && deletable_[a]; ++b) {
      for (std::size_t c = b + 1; c < atoms_.size() && deletable_[b]; ++c) {
        if (deletable_[c] && parts_[a][b] == parts_[a][c] && parts_[b][a] == parts_[b][c] &&
            parts_[c][a] == parts_[c][b]) {
          return std::array{atoms_[a].atom, atoms_[b].atom, atoms_[c].atom};
        }
      }
    }
  }
  return std::nullopt;
}

// A deletable atom must separate the atoms before it from those after it. So every atom that the line so far
// reaches without the variables of `atom` must be placed first, and the move fails if one of them is
// deletable.
std::optional<LinearOrder::Move> LinearOrder::move_to(std::size_t atom, const std::vector<std::size_t>& line,
                                                      const std::vector<bool>& placed) const {
  const std::vector<std::size_t>& parts = parts_[atom];
  std::vector<bool> reached(atoms_.size());
  for (const std::size_t earlier : line) reached[parts[earlier]] = true;
  Move move{.atom = atom};
  std::vector<std::size_t> sizes(atoms_.size());
  for (std::size_t other = 0; other < atoms_.size(); ++other) {
    if (placed[other] || other == atom) continue;
    if (reached[parts[other]]) {
      if (deletable_[other]) return std::nullopt;
      move.before.push_back(other);
    } else if (deletable_[other]) {
      move.largest_part = std::max(move.largest_part, ++sizes[parts[other]]);
    }
  }
  return move;
}

bool LinearOrder::extend(std::vector<std::size_t>& line, std::size_t& moves_left) const {
  std::vector<bool> placed(atoms_.size());
  for (const std::size_t atom : line) placed[atom] = true;
  std::vector<Move> moves;
  bool finished = true;
  for (std::size_t atom = 0; atom < atoms_.size(); ++atom) {
    if (placed[atom] || !deletable_[atom]) continue;
    finished = false;
    if (auto move = move_to(atom, line, placed)) moves.push_back(std::move(*move));
  }
  if (finished) {
    for (std::size_t atom = 0; atom < atoms_.size(); ++atom) {
      if (!placed[atom]) line.push_back(atom);
    }
    return true;
  }
  // An atom that leaves the rest in one large piece is at an end of what remains, so it is tried first.
  std::ranges::stable_sort(moves, std::greater(), &Move::largest_part);
  const std::size_t length = line.size();
  for (const Move& move : moves) {
    if (moves_left == 0) break;
    --moves_left;
    line.insert(line.end(), move.before.begin(), move.before.end());
    line.push_back(move.atom);
    if (extend(line, moves_left)) return true;
    line.resize(length);
  }
  return false;
}

std::optional<std::vector<LinePlace>> LinearOrder::find_line() const {
  std::vector<std::size_t> order;
  constexpr std::size_t kMostMovesTried = 4 * kMaxRuleAtoms;
  std::size_t moves_left = kMostMovesTried;
  if (find_triad() || !extend(order, moves_left)) return std::nullopt;
  std::vector<LinePlace> line;
  line.reserve(order.size());
  for (const std::size_t atom : order) line.push_back({atoms_[atom].atom, deletable_[atom]});
  return line;
}

std::string describe_triad(std::string_view first, std::string_view second, std::string_view third) {
  return fmt::format("{}, {} and {} form a triad: each two are linked by attributes that the third lacks.",
                     first, second, third);
}

}  // namespace delprop
