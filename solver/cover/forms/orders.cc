#include "solver/cover/forms/orders.h"

#include <cassert>
#include <numeric>
#include <utility>

#include "solver/join/keys.h"

namespace delprop::cover {

void score_atom(const Body& body, const BoundAtom& atom, const std::vector<double>& gains, bool by_head,
                const Catalogue& catalogue, std::vector<double>& scores) {
  const std::vector<VariableId> head = head_variables(body);
  std::vector<VariableId> grouping = atom.variables;
  if (by_head) {
    std::erase_if(grouping, [&](VariableId one) { return !std::ranges::binary_search(head, one); });
  }
  const Keys keys = number_keys({&atom}, grouping.empty() ? atom.variables : grouping);
  const std::vector<SetId> sets = catalogue.sets_of(atom);
  std::vector<double> gains_of_keys(keys.count);
  std::vector<double> costs(keys.count);
  for (Row row = 0; row < atom.size; ++row) {
    if (sets[row] == kNoSet) continue;
    gains_of_keys[keys.of_rows[0][row]] += gains[row];
    costs[keys.of_rows[0][row]] += static_cast<double>(catalogue.sets().costs[sets[row]]);
  }
  for (Row row = 0; row < atom.size; ++row) {
    const KeyId key = keys.of_rows[0][row];
    if (sets[row] != kNoSet) scores[sets[row]] = std::max(scores[sets[row]], gains_of_keys[key] / costs[key]);
  }
}

Chain chain_by_score(const std::vector<double>& scores, Worker& worker) {
  worker.spend(100 * scores.size());
  Selection order(scores.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::ranges::greater(), [&](SetId set) { return scores[set]; });
  return {std::move(order)};
}

Chain chain_by_load(const DualSolution& dual, const Sets& sets, Worker& worker) {
  std::vector<double> scores = dual.loads;
  for (SetId set = 0; set < sets.size(); ++set) scores[set] /= static_cast<double>(sets.costs[set]);
  return chain_by_score(scores, worker);
}

Deaths::Deaths(std::vector<Chain> chains)
    : chains_(std::move(chains)), places_(chains_[0].order.size() + 1), counts_(places_.size()) {
  assert(chains_.size() <= kOrders);
  const auto sets = static_cast<std::int32_t>(chains_[0].order.size());
  places_.back().in += sets;
  for (std::size_t order = 0; order < chains_.size(); ++order) {
    for (std::int32_t place = 0; place < sets; ++place)
      places_[chains_[order].order[place]].in[order] = place;
  }
}

Places Deaths::of_derivation(List sets) const {
  Places first = places_.back();
  for (const SetId set : sets) first = first.earlier(of_set(set));
  return first;
}

void Deaths::add(const Deaths& other) {
  for (std::size_t place = 0; place < counts_.size(); ++place) {
    for (std::size_t order = 0; order < kOrders; ++order)
      counts_[place][order] += other.counts_[place][order];
  }
}

std::vector<Chain> Deaths::finish() && {
  for (std::size_t order = 0; order < chains_.size(); ++order) {
    std::vector<double>& survivors = chains_[order].survivors;
    survivors.resize(chains_[order].order.size());
    double later = 0;
    for (std::size_t place = survivors.size(); place-- > 0;)
      survivors[place] = later += counts_[place + 1][order];
  }
  return std::move(chains_);
}

}  // namespace delprop::cover
