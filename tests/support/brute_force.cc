#include "tests/support/brute_force.h"

#include <algorithm>
#include <bit>
#include <set>

namespace delprop::testing {

BruteForce::BruteForce(const Instance& instance) : instance_(instance) {
  for (const Body& body : instance.bodies) extend(body, {}, {});
  std::set<TupleId> used;
  for (const auto& match : matches()) used.insert(match.begin(), match.end());
  std::ranges::copy_if(used, std::back_inserter(candidates_),
                       [&](TupleId tuple) { return instance.cost(tuple) != kProtected; });
}

void BruteForce::extend(const Body& body, const std::map<VariableId, ValueId>& bound,
                        const std::vector<TupleId>& used) {
  if (used.size() == body.atoms.size()) {
    for (const Filter& filter : body.filters) {
      if (!filter.holds(bound.at(filter.left), bound.at(filter.right))) return;
    }
    std::vector<ValueId> answer;
    answer.reserve(body.head.size());
    for (const HeadTerm& term : body.head)
      answer.push_back(term.variable ? bound.at(*term.variable) : term.constant);
    derivations_[answer].push_back(used);
    return;
  }
  const BoundAtom& atom = body.atoms[used.size()];
  for (Row row = 0; row < atom.size; ++row) {
    const auto clashes = [&](VariableId v) {
      return bound.contains(v) && bound.at(v) != atom.column(v)[row];
    };
    if (std::ranges::any_of(atom.variables, clashes)) continue;
    auto wider = bound;
    for (const VariableId variable : atom.variables) wider[variable] = atom.column(variable)[row];
    auto longer = used;
    longer.push_back(atom.tuple(row));
    extend(body, wider, longer);
  }
}

std::vector<std::vector<TupleId>> BruteForce::matches() const {
  std::vector<std::vector<TupleId>> all;
  for (const auto& [answer, ways] : derivations_) all.insert(all.end(), ways.begin(), ways.end());
  return all;
}

std::size_t BruteForce::removed_by(const std::vector<TupleId>& deleted) const {
  const std::set<TupleId> gone(deleted.begin(), deleted.end());
  const auto is_hit = [&](const std::vector<TupleId>& way) {
    return std::ranges::any_of(way, [&](TupleId tuple) { return gone.contains(tuple); });
  };
  return std::ranges::count_if(
      derivations_, [&](const auto& answer) { return std::ranges::all_of(answer.second, is_hit); });
}

std::vector<Cost> BruteForce::cheapest() const {
  std::vector<std::vector<std::uint64_t>> masks;  // For each answer, the candidates in each derivation.
  for (const auto& [answer, ways] : derivations_) {
    masks.emplace_back();
    for (const auto& way : ways) {
      std::uint64_t& mask = masks.back().emplace_back();
      for (std::size_t i = 0; i < candidates_.size(); ++i) {
        if (std::ranges::count(way, candidates_[i]) > 0) mask |= std::uint64_t{1} << i;
      }
    }
  }
  std::vector<Cost> best(answers() + 1, kProtected);
  for (std::uint64_t subset = 0; subset < std::uint64_t{1} << candidates_.size(); ++subset) {
    Cost cost = 0;
    for (auto rest = subset; rest != 0; rest &= rest - 1)
      cost += instance_.cost(candidates_[std::countr_zero(rest)]);
    const auto removed = std::ranges::count_if(masks, [&](const auto& ways) {
      return std::ranges::all_of(ways, [&](std::uint64_t way) { return (way & subset) != 0; });
    });
    best[removed] = std::min(best[removed], cost);
  }
  for (std::size_t k = answers(); k-- > 0;) best[k] = std::min(best[k], best[k + 1]);
  return best;
}

}  // namespace delprop::testing
