#include "solver/join/matches.h"

#include <algorithm>
#include <vector>

#include "solver/join/generic_join.h"

namespace delprop {

bool for_each_block(const Body& body, const Control& control, const BlockVisitor& visit) {
  if (std::ranges::count(body.atoms, 0, &BoundAtom::size) > 0) return true;
  const GenericJoin join(body);
  GenericJoin::Walk walk(join, control);
  std::vector<std::span<const Row>> block(body.atoms.size());
  return walk.for_each_binding(0, join.depth(), [&] {
    for (std::size_t atom = 0; atom < block.size(); ++atom) block[atom] = walk.rows(atom);
    return visit(block);
  });
}

bool for_each_match(const Body& body, const Control& control, const MatchVisitor& visit) {
  constexpr std::uint64_t kMatchesPerStopCheck = 65536;
  std::vector<Row> match(body.atoms.size());
  std::vector<std::size_t> places(body.atoms.size());
  std::uint64_t listed = 0;
  return for_each_block(body, control, [&](std::span<const std::span<const Row>> block) {
    for (std::size_t atom = 0; atom < block.size(); ++atom) match[atom] = block[atom][0];
    for (bool more = true; more;) {
      if (!visit(match)) return false;
      if (++listed % kMatchesPerStopCheck == 0) control.throw_if_stopped();
      // Steps to the block's next combination of rows, like an odometer.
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
