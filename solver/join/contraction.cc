#include "solver/join/contraction.h"

#include <utility>

#include "solver/join/counting.h"
#include "solver/join/matches.h"
#include "solver/join/projection.h"

namespace delprop {
namespace {

/// Two atoms are merged only if they have fewer matches than this. Each match takes about 40 bytes.
constexpr std::size_t kMostPairs = std::size_t{8} << 20;

Body pair_of(const Body& core, std::size_t left, std::size_t right) {
  return unweighted({.atoms = {core.atoms[left], core.atoms[right]}});
}

Body without_pair(Body core, std::size_t left, std::size_t right) {
  core.atoms.erase(core.atoms.begin() + static_cast<std::ptrdiff_t>(right));
  core.atoms.erase(core.atoms.begin() + static_cast<std::ptrdiff_t>(left));
  return core;
}

std::optional<Contraction> choose_pair(const Body& core, const Control& control) {
  std::optional<Contraction> best;
  Count fewest = kMostPairs;
  for (std::size_t right = 1; right < core.atoms.size(); ++right) {
    for (std::size_t left = 0; left < right; ++left) {
      const std::vector<VariableId> shared = shared_variables(core.atoms[left], core.atoms[right]);
      if (shared.empty()) continue;
      Body rest = without_pair(core, left, right);
      if (std::ranges::all_of(shared, [&](VariableId variable) { return reads(rest, variable); })) continue;
      const Body pair = pair_of(core, left, right);
      Count matches = count_matches(pair, plan_join(pair), control);
      if (matches >= fewest) continue;
      fewest = std::move(matches);
      best = Contraction{.shorter = std::move(rest), .left = left, .right = right};
    }
  }
  return best;
}

}  // namespace

std::optional<Contraction> contract(const Body& core, const Control& control) {
  if (core.atoms.size() < (core.filters.empty() ? 4 : 3)) return std::nullopt;
  std::optional<Contraction> merge = choose_pair(core, control);
  if (!merge) return std::nullopt;
  const Body pair = pair_of(core, merge->left, merge->right);
  for_each_match(pair, control, [&](std::span<const Row> rows) {
    merge->left_rows.push_back(rows[0]);
    merge->right_rows.push_back(rows[1]);
    return true;
  });
  BoundAtom joined{.size = static_cast<Row>(merge->left_rows.size())};
  for (const VariableId variable : variables_of(pair)) {
    if (!reads(merge->shorter, variable)) continue;
    const bool is_left = pair.atoms[0].has(variable);
    joined.variables.push_back(variable);
    joined.columns.push_back(
        gather(pair.atoms[is_left ? 0 : 1].column(variable), is_left ? merge->left_rows : merge->right_rows));
  }
  Keys keys = number_keys({&joined}, joined.variables);
  merge->shorter.atoms.push_back(project_rows(joined, joined.variables, first_rows(keys)));
  merge->merged_rows = std::move(keys.of_rows[0]);
  return merge;
}

}  // namespace delprop
