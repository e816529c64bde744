#include "solver/join/sorted_ear.h"

#include <algorithm>
#include <cstdint>
#include <utility>

namespace delprop {
namespace {

/// Fills in the ear's slots. The ear's variable must stand on the filter's left. Without a filter, all ranks
/// are equal.
void assign_slots(SortedEar& ear, const BoundAtom& atom, const std::optional<Filter>& filter) {
  const BoundAtom& parent = ear.rest.atoms[ear.parent];
  const Keys keys = number_keys({&atom, &parent}, shared_variables(atom, parent));
  ear.slots.resize(atom.size);
  ear.parent_slots.resize(parent.size);
  std::vector<std::pair<std::uint64_t, Row*>> entries;
  entries.reserve(std::size_t{atom.size} + parent.size);
  for (Row row = 0; row < atom.size; ++row) {
    const Rank rank = filter ? filter->left_rank(atom.column(filter->left)[row]) : 0;
    entries.emplace_back(std::uint64_t{keys.of_rows[0][row]} << 32 | rank, &ear.slots[row]);
  }
  for (Row row = 0; row < parent.size; ++row) {
    const Rank rank = filter ? filter->right_rank(parent.column(filter->right)[row]) : 0;
    entries.emplace_back(std::uint64_t{keys.of_rows[1][row]} << 32 | rank, &ear.parent_slots[row]);
  }
  std::ranges::sort(entries, {}, [](const auto& entry) { return entry.first; });
  for (std::size_t i = 0; i < entries.size(); ++i) {
    if (i == 0 || entries[i].first != entries[i - 1].first) ear.slot_keys.push_back(entries[i].first >> 32);
    *entries[i].second = static_cast<Row>(ear.slot_keys.size() - 1);
  }
}

Filter with_sides_swapped(const Filter& filter) {
  return {filter.right, filter.left, mirrored(filter.comparator), filter.right_ranks, filter.left_ranks};
}

}  // namespace

std::optional<SortedEar> find_sorted_ear(const Body& core) {
  for (std::size_t index = 0; index < core.atoms.size(); ++index) {
    const BoundAtom& atom = core.atoms[index];
    SortedEar ear{.rest = {.atoms = core.atoms}, .atom = index};
    ear.rest.atoms.erase(ear.rest.atoms.begin() + static_cast<std::ptrdiff_t>(index));
    const BoundAtom others{.variables = variables_of(ear.rest)};
    std::vector<VariableId> needed = shared_variables(atom, others);
    std::vector<Filter> own;
    for (const Filter& filter : core.filters) {
      if (others.has(filter.left) && others.has(filter.right)) {
        ear.rest.filters.push_back(filter);
      } else {
        own.push_back(others.has(filter.left) ? with_sides_swapped(filter) : filter);
        needed.push_back(own.back().right);
      }
    }
    const auto parent =
        std::ranges::find_if(ear.rest.atoms, [&](const BoundAtom& other) { return other.has_all(needed); });
    if (own.size() > 1 || parent == ear.rest.atoms.end()) continue;
    ear.parent = parent - ear.rest.atoms.begin();
    if (!own.empty()) ear.comparator = own[0].comparator;
    assign_slots(ear, atom, own.empty() ? std::nullopt : std::optional(own[0]));
    return ear;
  }
  return std::nullopt;
}

}  // namespace delprop
