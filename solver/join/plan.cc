#include "solver/join/plan.h"

#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>

namespace delprop {
namespace {

/// The smallest other atom of the core that has every variable that `atom` shares with the core or with a
/// filter.
std::optional<std::uint32_t> find_parent(const Body& body, const std::vector<std::uint32_t>& core,
                                         std::uint32_t atom) {
  std::vector<VariableId> needed;
  for (const VariableId variable : body.atoms[atom].variables) {
    const auto holds = [&](std::uint32_t other) { return other != atom && body.atoms[other].has(variable); };
    if (is_filtered(body, variable) || std::ranges::any_of(core, holds)) needed.push_back(variable);
  }
  std::optional<std::uint32_t> smallest;
  for (const std::uint32_t other : core) {
    const BoundAtom& candidate = body.atoms[other];
    if (other == atom || !candidate.has_all(needed)) continue;
    if (!smallest || candidate.size < body.atoms[*smallest].size) smallest = other;
  }
  return smallest;
}

Ear make_ear(const Body& body, std::uint32_t atom, std::uint32_t parent) {
  const BoundAtom* smaller = &body.atoms[atom];
  const BoundAtom* larger = &body.atoms[parent];
  const bool swapped = larger->size < smaller->size;
  if (swapped) std::swap(smaller, larger);
  Keys keys = number_keys({smaller, larger}, shared_variables(*smaller, *larger));
  for (KeyId& key : keys.of_rows[1]) key = std::min(key, keys.count);
  return {.atom = atom,
          .parent = parent,
          .key_count = keys.count + 1,
          .keys = std::move(keys.of_rows[swapped ? 1 : 0]),
          .parent_keys = std::move(keys.of_rows[swapped ? 0 : 1])};
}

}  // namespace

JoinPlan plan_join(const Body& body) {
  JoinPlan plan;
  plan.core.resize(body.atoms.size());
  std::iota(plan.core.begin(), plan.core.end(), 0);
  for (std::size_t at = plan.core.size(); at-- > 0;) {
    if (const auto parent = find_parent(body, plan.core, plan.core[at])) {
      plan.ears.push_back(make_ear(body, plan.core[at], *parent));
      plan.core.erase(plan.core.begin() + static_cast<std::ptrdiff_t>(at));
      at = plan.core.size();
    }
  }
  return plan;
}

}  // namespace delprop
