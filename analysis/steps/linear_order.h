// Linear orders and triads (Freire, Gatterbauer, Immerman and Meliou, on resilience). Falsifying a Boolean
// query is a minimum cut if its atoms can stand in a line in which each deletable atom separates those before
// it from those after it. It is NP-hard if three atoms form a triad. The line is found by backtracking.
//
// An atom is dominated if it has all the variables of another and both have unit costs. Deleting from it is
// never needed, so here it counts as undeletable.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/steps/shape.h"

namespace delprop {

class LinearOrder {
 public:
  /// Keeps a reference to `atoms`.
  LinearOrder(const Shape& shape, const TreeAtoms& atoms);

  /// Finds a triad: three deletable atoms, each two linked by a path of variables that the third lacks.
  /// Returns their indices in Rule::body.
  std::optional<std::array<std::uint32_t, 3>> find_triad() const;
  /// Finds a linear order of the atoms. Returns nothing if there is a triad, or if the search gives up.
  std::optional<std::vector<LinePlace>> find_line() const;

 private:
  /// One way to extend a partial line by a deletable atom. Atoms are numbered by their index in `atoms_`.
  struct Move {
    std::size_t atom = 0;
    std::vector<std::size_t> before;  ///< The undeletable atoms that must be placed before `atom`.
    /// The most deletable atoms, of those still to place, that stay connected without the variables of
    /// `atom`.
    std::size_t largest_part = 0;
  };

  std::optional<Move> move_to(std::size_t atom, const std::vector<std::size_t>& line,
                              const std::vector<bool>& placed) const;
  /// Completes the line, and returns whether that succeeded. Each move that is tried counts against
  /// `moves_left`.
  bool extend(std::vector<std::size_t>& line, std::size_t& moves_left) const;

  const TreeAtoms& atoms_;
  std::vector<bool> deletable_;
  /// `parts_[a][b]` identifies the component of atom b once the variables of the deletable atom a are
  /// removed.
  std::vector<std::vector<std::size_t>> parts_;
};

std::string describe_triad(std::string_view first, std::string_view second, std::string_view third);

}  // namespace delprop
