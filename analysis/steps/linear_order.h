// A yes/no query is a minimum cut if its atoms can stand in a line, and NP-hard if three form a triad
// (Freire, Gatterbauer, Immerman and Meliou, on resilience).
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
  LinearOrder(const Shape& shape, const TreeAtoms& atoms);

  /// Three deletable atoms, each pair linked by a path that avoids the third; as indices into Rule::body.
  std::optional<std::array<std::uint32_t, 3>> find_triad() const;
  std::optional<std::vector<LinePlace>> find_line() const;

 private:
  struct Move {
    std::size_t atom = 0;
    std::vector<std::size_t> before;  ///< Undeletable atoms that must come between the line so far and it.
    std::size_t largest_part = 0;     ///< The size of the largest part into which it cuts the later atoms.
  };

  std::optional<Move> move_to(std::size_t atom, const std::vector<std::size_t>& line,
                              const std::vector<bool>& placed) const;
  bool extend(std::vector<std::size_t>& line, std::size_t& patience) const;

  const TreeAtoms& atoms_;
  std::vector<bool> deletable_;
  /// For each deletable atom, the components that the atoms form without its variables.
  std::vector<std::vector<std::size_t>> parts_;
};

std::string describe_triad(std::string_view first, std::string_view second, std::string_view third);

}  // namespace delprop
