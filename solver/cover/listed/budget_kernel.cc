#include "solver/cover/listed/budget_kernel.h"

#include <cassert>
#include <utility>

namespace delprop::cover {
namespace {

class KernelBuilder {
 public:
  KernelBuilder(const SetSystem& system, const Relaxation::Start& relaxed, std::vector<Fixing> fixings,
                Cost budget)
      : system_(system),
        relaxed_(relaxed),
        fixings_(std::move(fixings)),
        budget_(budget),
        marks_(fixings_.size()),
        numbers_(fixings_.size(), kNoSet),
        alone_(fixings_.size()) {
    for (SetId set = 0; set < fixings_.size(); ++set) {
      if (fixings_[set] == Fixing::Free && system.sets.costs[set] > budget) fixings_[set] = Fixing::Zero;
    }
    kernel_.system.untouchable = kernel_.system.total = system.untouchable;
    kernel_.relaxed = {.multiplier = relaxed.multiplier, .balance = relaxed.balance};
  }

  void add(std::uint32_t answer) {
    const bool is_touchable = read(answer);
    if (is_touchable && derivations_.empty()) return;
    const double weight = system_.weight(answer);
    kernel_.system.total += weight;
    if (is_touchable && derivations_.size() > 1) apply_sunflower_rule(answer + 1);
    if (!is_touchable || derivations_[0].size == 0) {
      kernel_.system.untouchable += weight;
    } else if (derivations_.size() == 1 && derivations_[0].size == 1) {
      alone_[sets_[derivations_[0].start]] += weight;
    } else {
      write(weight);
    }
  }

  Kernel finish() && {
    for (SetId set = 0; set < alone_.size(); ++set) {
      if (alone_[set] == 0) continue;
      sets_.assign(1, set);
      derivations_.assign(1, {0, 1, alone_[set]});
      write(alone_[set]);
    }
    return std::move(kernel_);
  }

 private:
  struct Derivation {
    std::size_t start;
    std::size_t size;
    double dual;
  };
  /// What is known of a set in one answer.
  struct Mark {
    std::uint32_t stamp = 0;  // The number, plus 1, of the answer that this mark is about.
    std::uint32_t derivations = 0;
    bool is_packed = false;
    bool is_forced = false;  // Whether the set is some derivation's only set outside the core.
  };

  std::span<SetId> sets_of(const Derivation& derivation) {
    return {sets_.data() + derivation.start, derivation.size};
  }

  /// Loads the free sets of the answer's uncut derivations. Returns false if one of those has no free set, so
  /// that the answer cannot be removed.
  bool read(std::uint32_t answer) {
    derivations_.clear();
    sets_.clear();
    for (const std::uint32_t element : system_.elements_of(answer)) {
      const std::size_t start = sets_.size();
      bool is_cut = false;
      for (const SetId set : system_.members[element]) {
        is_cut = is_cut || fixings_[set] == Fixing::One;
        if (fixings_[set] == Fixing::Free) sets_.push_back(set);
      }
      if (is_cut) {
        sets_.resize(start);
        continue;
      }
      if (sets_.size() == start) return false;
      derivations_.push_back(
          {start, sets_.size() - start, system_.shares[element] * relaxed_.weights[element]});
    }
    return true;
  }

  /// Greedily packs disjoint petals, and returns a lower bound on the cost of cutting them all. A
  /// derivation's petal is its sets outside the core, and the core is the sets that are in `core_count`
  /// derivations.
  Cost pack_petals(std::uint32_t core_count, std::size_t core_size) {
    Cost needed = 0;
    for (const bool is_single : {true, false}) {
      for (const Derivation& derivation : derivations_) {
        if ((derivation.size <= core_size + 1) != is_single ||
            std::ranges::any_of(sets_of(derivation), [&](SetId set) { return marks_[set].is_packed; })) {
          continue;
        }
        Cost cheapest = budget_ + 1;
        for (const SetId set : sets_of(derivation)) {
          if (marks_[set].derivations == core_count) continue;
          marks_[set].is_packed = true;
          marks_[set].is_forced = is_single;
          cheapest = std::min(cheapest, system_.sets.costs[set]);
        }
        needed += cheapest;
        if (needed > budget_) return needed;
      }
    }
    return needed;
  }

  void apply_sunflower_rule(std::uint32_t stamp) {
    for (const SetId set : sets_) {
      if (marks_[set].stamp != stamp) marks_[set] = {.stamp = stamp};
      ++marks_[set].derivations;
    }
    const auto count = static_cast<std::uint32_t>(derivations_.size());
    const auto is_in_core = [&](SetId set) { return marks_[set].derivations == count; };
    const auto core_size =
        static_cast<std::size_t>(std::ranges::count_if(sets_of(derivations_[0]), is_in_core));
    const Cost room = budget_ - pack_petals(count, core_size);
    const auto is_useless = [&](SetId set) {
      return !is_in_core(set) && (room < 0 || (!marks_[set].is_packed && system_.sets.costs[set] > room));
    };
    double dual = 0;
    for (const Derivation& derivation : derivations_) dual += derivation.dual;
    std::size_t kept = 0;
    for (Derivation derivation : derivations_) {
      const std::span<SetId> sets = sets_of(derivation);
      const bool is_implied = derivation.size > core_size + 1 &&
                              std::ranges::any_of(sets, [&](SetId set) { return marks_[set].is_forced; });
      derivation.size -= std::ranges::remove_if(sets, is_useless).size();
      if (derivation.size == core_size) {
        derivations_.assign(1, {derivation.start, core_size, dual});
        return;
      }
      if (!is_implied) derivations_[kept++] = derivation;
    }
    derivations_.resize(kept);
  }

  /// Adds the current derivations to the kernel, as one answer.
  void write(double weight) {
    for (const Derivation& derivation : derivations_) {
      for (SetId& set : sets_of(derivation)) {
        if (numbers_[set] == kNoSet) {
          numbers_[set] = kernel_.system.sets.size();
          kernel_.originals.push_back(set);
          kernel_.system.sets.costs.push_back(system_.sets.costs[set]);
          kernel_.relaxed.lp_values.push_back(relaxed_.lp_values[set]);
        }
        set = numbers_[set];
      }
      kernel_.system.members.add(sets_of(derivation));
      kernel_.relaxed.weights.push_back(
          static_cast<float>(derivation.dual * static_cast<double>(derivations_.size()) / weight));
    }
    kernel_.system.end_answer(weight, system_.is_grouped());
  }

  const SetSystem& system_;
  const Relaxation::Start& relaxed_;
  std::vector<Fixing> fixings_;
  Cost budget_;
  std::vector<Mark> marks_;
  Selection numbers_;  // The number that each set has in the kernel.
  /// For each set, the weight of the answers that go exactly when it is deleted.
  std::vector<double> alone_;
  Kernel kernel_;
  // The derivations of the current answer, and their sets one after another.
  std::vector<Derivation> derivations_;
  Selection sets_;
};

}  // namespace

Kernel budget_kernel(const SetSystem& system, const Relaxation::Start& relaxed,
                     const std::vector<Fixing>& fixings, Cost budget, Worker& worker) {
  assert(fixings.size() == system.sets.size() && budget >= 0);
  worker.spend(10 * (system.members.cells() + system.sets.size()));
  KernelBuilder builder(system, relaxed, fixings, budget);
  for (std::uint32_t answer = 0; answer < system.answers(); ++answer) builder.add(answer);
  return std::move(builder).finish();
}

}  // namespace delprop::cover
