#include "solver/cover/forms/orders.h"

#include <cassert>
#include <utility>

#include "solver/join/keys.h"

namespace delprop::cover {

void score_atom(const Body& body, const BoundAtom& atom, const std::vector<double>& gains, bool by_head,
                const Catalogue& catalogue, std::vector<double>& scores) {
  assert(scores.size() == catalogue.sets().size());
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
  return {sets_by_score(scores)};
}

Chain chain_by_load(const DualSolution& dual, const Sets& sets, Worker& worker) {
  std::vector<double> scores = dual.loads;
  for (SetId set = 0; set < sets.size(); ++set) scores[set] /= static_cast<double>(sets.costs[set]);
  return chain_by_score(scores, worker);
}

PrefixCounter::PrefixCounter(std::vector<Chain> chains)
    : chains_(std::move(chains)), places_(chains_[0].order.size() + 1), counts_(places_.size()) {
  assert(chains_.size() <= kOrders);
  const auto sets = static_cast<std::int32_t>(chains_[0].order.size());
  places_.back().in += sets;
  for (std::size_t order = 0; order < chains_.size(); ++order) {
    assert(chains_[order].order.size() == chains_[0].order.size());
    for (std::int32_t place = 0; place < sets; ++place)
      places_[chains_[order].order[place]].in[order] = place;
  }
}

Places PrefixCounter::of_derivation(List sets) const {
  Places first = places_.back();
  for (const SetId set : sets) first = first.earlier(of_set(set));
  return first;
}

void PrefixCounter::add(const PrefixCounter& other) {
  for (std::size_t place = 0; place < counts_.size(); ++place) {
    for (std::size_t order = 0; order < kOrders; ++order)
      counts_[place][order] += other.counts_[place][order];
  }
}

std::vector<Chain> PrefixCounter::finish() && {
  for (std::size_t order = 0; order < chains_.size(); ++order) {
    std::vector<double>& survivors = chains_[order].survivors;
    survivors.resize(chains_[order].order.size());
    double later = 0;
    for (std::size_t place = survivors.size(); place-- > 0;) {
      later += counts_[place + 1][order];
      survivors[place] = later;
    }
  }
  return std::move(chains_);
}

}  // namespace delprop::cover
