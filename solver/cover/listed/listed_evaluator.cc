#include "solver/cover/listed/listed_evaluator.h"

#include <cassert>

namespace delprop::cover {

ListedEvaluator::ListedEvaluator(const SetSystem& system, Worker& worker)
    : Evaluator(system.sets, worker),
      system_(system),
      hits_(system.members.size()),
      shares_(system.sets.size()),
      surviving_shares_(system.untouchable) {
  set_estimate(system.total);
  for (std::uint32_t element = 0; element < system.members.size(); ++element) {
    worker.spend(5);
    surviving_shares_ += system.shares[element];
    for (const SetId set : system.members[element]) shares_[set] += system.shares[element];
  }
  if (!system.is_grouped()) return;
  gains_.resize(system.sets.size());
  for (std::uint32_t answer = 0; answer < system.answers(); ++answer) {
    uncut_.push_back(system.answer_starts[answer + 1] - system.answer_starts[answer]);
    credit(answer, 1);
  }
}

void ListedEvaluator::credit(std::uint32_t answer, double sign) {
  const std::uint32_t uncut = uncut_[answer];
  if (uncut > system_.most_shared[answer]) return;
  const auto elements = system_.elements_of(answer);
  worker().spend(10 + elements.size());
  deciders_.clear();
  if (uncut == 0) {
    for (const std::uint32_t element : elements) {
      if (hits_[element].count == 1) deciders_.push_back(hits_[element].sets);
    }
    if (system_.most_shared[answer] > 1) {
      std::ranges::sort(deciders_);
      deciders_.erase(std::unique(deciders_.begin(), deciders_.end()), deciders_.end());
    }
  } else {
    for (const std::uint32_t element : elements) {
      if (hits_[element].count > 0) continue;
      const List members = system_.members[element];
      if (deciders_.empty()) {
        deciders_.assign(members.begin(), members.end());
      } else {
        std::erase_if(deciders_, [&](SetId set) { return std::ranges::find(members, set) == members.end(); });
      }
      if (deciders_.empty() || uncut == 1) break;
    }
  }
  for (const SetId set : deciders_) gains_[set] += sign * system_.answer_weights[answer];
}

inline ListedEvaluator::Hits ListedEvaluator::flip_element(std::uint32_t element, SetId set, bool deleting) {
  Hits& hits = hits_[element];
  const Hits others{deleting ? hits.count++ : --hits.count, deleting ? hits.sets : hits.sets ^ set};
  hits.sets ^= set;
  if (others.count > 1) return others;
  const double change = deleting ? -system_.shares[element] : system_.shares[element];
  if (others.count == 1) {
    shares_[others.sets] += change;
  } else {
    for (const SetId member : system_.members[element]) shares_[member] += change;
  }
  return others;
}

void ListedEvaluator::flip_in_answers(SetId set, bool deleting) {
  const List elements = system_.elements[set];
  worker().spend(8 * elements.size());
  const double own_gain = gains_[set];
  for (auto element = elements.begin(); element != elements.end();) {
    const std::uint32_t answer = system_.answer_of[*element];
    if (system_.most_shared[answer] == 1 && hits_[*element].count > (deleting ? 0 : 1)) {
      // The element stays cut, so only the gain of the one other set that cuts it can change.
      const Hits others = flip_element(*element++, set, deleting);
      if (others.count == 1 && uncut_[answer] == 0) {
        gains_[others.sets] += (deleting ? -1 : 1) * system_.answer_weights[answer];
      }
      continue;
    }
    credit(answer, -1);
    for (; element != elements.end() && *element < system_.answer_starts[answer + 1]; ++element) {
      if (flip_element(*element, set, deleting).count == 0) uncut_[answer] += deleting ? -1 : 1;
    }
    credit(answer, 1);
  }
  gains_[set] = own_gain;
}

void ListedEvaluator::flip(SetId set) {
  const List elements = system_.elements[set];
  worker().spend(20 + 8 * elements.size());
  const bool deleting = !is_deleted(set);
  assert(gain(set) >= -1e-9 * system_.total);  // Weights beyond 2^53 drift.
  const double own_share = shares_[set];
  record_flip(set, gain(set));
  if (is_grouped()) {
    flip_in_answers(set, deleting);
  } else {
    for (const std::uint32_t element : elements) flip_element(element, set, deleting);
  }
  shares_[set] = own_share;
  surviving_shares_ += deleting ? -own_share : own_share;
}

std::optional<Selection> ListedEvaluator::neighbours_of(const Selection& flipped) const {
  Selection neighbours;
  for (const SetId set : flipped) {
    for (const std::uint32_t element : system_.elements[set]) {
      const List members = system_.members[element];
      neighbours.insert(neighbours.end(), members.begin(), members.end());
    }
  }
  return neighbours;
}

}  // namespace delprop::cover
