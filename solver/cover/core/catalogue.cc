#include "solver/cover/core/catalogue.h"

#include <map>
#include <numeric>

#include "solver/join/keys.h"

namespace delprop::cover {
namespace {

/// Marks the rows whose one partner in a narrower atom costs no more. Between atoms with the same variables
/// a tie goes to the earlier, so that following partners never goes round in a circle.
std::vector<bool> dominated_rows(const Instance& instance, const Body& body, const BoundAtom& atom) {
  std::vector<bool> dominated(atom.size);
  for (const BoundAtom& narrow : body.atoms) {
    if (&narrow == &atom || shared_variables(narrow, atom).size() < narrow.variables.size()) continue;
    const bool wins_ties = narrow.variables.size() < atom.variables.size() || &narrow < &atom;
    const Keys keys = number_keys({&narrow, &atom}, narrow.variables);
    for (Row row = 0; row < atom.size; ++row) {
      const KeyId partner = keys.of_rows[1][row];  // Rows are distinct, so keys are rows.
      if (partner == kNoKey) continue;
      const Cost own = instance.cost(atom.tuple(row));
      const Cost other = instance.cost(narrow.tuple(partner));
      if (other < own || (other == own && wins_ties)) dominated[row] = true;
    }
  }
  return dominated;
}

}  // namespace

Catalogue::Catalogue(const Instance& instance, bool reduce) {
  std::map<TupleId, std::vector<std::pair<const Body*, const BoundAtom*>>> uses_of_tables;
  for (const Body& body : instance.bodies) {
    for (const BoundAtom& atom : body.atoms) uses_of_tables[atom.first_tuple].emplace_back(&body, &atom);
  }
  for (const auto& [table, uses] : uses_of_tables) {
    std::vector<TupleId> tuples;
    for (const auto& [body, atom] : uses) {
      const auto middle = static_cast<std::ptrdiff_t>(tuples.size());
      const std::vector<bool> dominated =
          reduce && uses.size() == 1 ? dominated_rows(instance, *body, *atom) : std::vector<bool>(atom->size);
      for (Row row = 0; row < atom->size; ++row) {
        if (!dominated[row] && instance.cost(atom->tuple(row)) != kProtected)
          tuples.push_back(atom->tuple(row));
      }
      if (!std::is_sorted(tuples.begin() + middle, tuples.end()))
        std::sort(tuples.begin() + middle, tuples.end());
      std::inplace_merge(tuples.begin(), tuples.begin() + middle, tuples.end());
      const auto repeats = std::unique(tuples.begin(), tuples.end());
      has_self_join_ = has_self_join_ || repeats != tuples.end();
      tuples.erase(repeats, tuples.end());
    }
    if (tuples.empty()) continue;
    tuples_.insert(tuples_.end(), tuples.begin(), tuples.end());
    sets_.block_starts.push_back(static_cast<SetId>(tuples_.size()));
  }
  for (std::size_t set = 0; set < tuples_.size() && unit_ != 1; ++set) {
    unit_ = std::gcd(unit_, instance.cost(tuples_[set]));
  }
  unit_ = std::max<Cost>(unit_, 1);
  sets_.costs.reserve(tuples_.size());
  for (const TupleId tuple : tuples_) sets_.costs.push_back(instance.cost(tuple) / unit_);
}

std::vector<SetId> Catalogue::sets_of(const BoundAtom& atom) const {
  std::vector<SetId> sets(atom.size, kNoSet);
  auto next = tuples_.begin();  // Tuples mostly ascend, so this guess mostly saves a binary search.
  for (Row row = 0; row < atom.size; ++row) {
    const TupleId tuple = atom.tuple(row);
    if ((next != tuples_.end() && *next < tuple) || (next != tuples_.begin() && next[-1] >= tuple)) {
      next = std::ranges::lower_bound(tuples_, tuple);
    }
    if (next != tuples_.end() && *next == tuple) sets[row] = static_cast<SetId>(next++ - tuples_.begin());
  }
  return sets;
}

SetId Catalogue::set_of(TupleId tuple) const {
  const auto place = std::ranges::lower_bound(tuples_, tuple);
  return place != tuples_.end() && *place == tuple ? static_cast<SetId>(place - tuples_.begin()) : kNoSet;
}

std::vector<TupleId> Catalogue::tuples_of(const Selection& selection) const {
  std::vector<TupleId> tuples;
  tuples.reserve(selection.size());
  for (const SetId set : selection) tuples.push_back(tuples_[set]);
  std::ranges::sort(tuples);
  return tuples;
}

}  // namespace delprop::cover
