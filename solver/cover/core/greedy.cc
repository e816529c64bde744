#include "solver/cover/core/greedy.h"

#include <bit>
#include <cassert>
#include <utility>

namespace delprop::cover {
namespace {

/// Hands out sets by a score that only gets worse, so a score is looked up again only when it is on top.
/// Where answers have several derivations scores can improve too, so now and then all are looked up again.
template <class Score>
class LazyQueue {
 public:
  /// `score(set)` gives a set's current score. A set whose score is negative leaves the queue.
  LazyQueue(Evaluator& evaluator, const Selection& sets, bool highest_first, Score score)
      : evaluator_(evaluator),
        run_precision_(evaluator.run_precision()),
        highest_first_(highest_first),
        score_(std::move(score)) {
    heap_.reserve(sets.size());
    for (const SetId set : sets) heap_.emplace_back(0, set);
    rebuild();
  }

  SetId pop() {
    if (evaluator_.is_grouped() && ++popped_ >= next_rebuild_) rebuild();
    while (!heap_.empty()) {
      evaluator_.worker().spend(kHeapStepWork);
      std::ranges::pop_heap(heap_);
      const SetId set = heap_.back().second;
      heap_.pop_back();
      const std::uint64_t key = key_of(set);
      if (key == kDropped) continue;
      if (heap_.empty() || key >= heap_.front().first) return set;
      heap_.emplace_back(key, set);
      std::ranges::push_heap(heap_);
    }
    return kNoSet;
  }

 private:
  using Entry = std::pair<std::uint64_t, SetId>;
  static constexpr std::uint64_t kDropped = 0;

  /// Returns the set's score as an integer that is higher for a better set. With a run precision, the block's
  /// number goes between the score's leading bits and the rest, so close scores come out block by block.
  std::uint64_t key_of(SetId set) {
    const double score = score_(set);
    if (score < 0) return kDropped;
    auto bits = std::bit_cast<std::uint64_t>(score + 0.0);
    if (run_precision_) {
      const int fine_bits = std::numeric_limits<double>::digits - 1 - *run_precision_;
      const std::uint64_t fine = (std::uint64_t{1} << fine_bits) - 1;
      const std::uint64_t block = evaluator_.sets().block_of(set) & 0xFF;
      bits = (bits & ~fine) | block << (fine_bits - 8) | (bits & fine) >> 8;
    }
    return highest_first_ ? bits + 1 : ~bits;
  }

  void rebuild() {
    evaluator_.worker().spend(12 * heap_.size());
    for (Entry& entry : heap_) entry.first = key_of(entry.second);
    std::erase_if(heap_, [](const Entry& entry) { return entry.first == kDropped; });
    std::ranges::make_heap(heap_);
    next_rebuild_ = popped_ + 1 + std::max(popped_ / 4, heap_.size() / 256);
  }

  Evaluator& evaluator_;
  std::optional<int> run_precision_;
  bool highest_first_;
  Score score_;
  std::vector<Entry> heap_;
  std::size_t popped_ = 0;
  std::size_t next_rebuild_ = 0;
};

double counted_survivors(const Evaluator& evaluator) {
  return evaluator.is_settled() ? evaluator.estimate() : Chain::kUncounted;
}

}  // namespace

void fill(Evaluator& evaluator, const Cutoff& cutoff, std::optional<std::size_t> block, Chain* chain) {
  const Sets& sets = evaluator.sets();
  assert(!block || *block < sets.blocks());
  const double max_survivors = cutoff.by_budget ? 0 : cutoff.max_survivors;
  // An estimate errs on the low side, so it need only be checked when it says that the work is done.
  const auto is_done = [&] {
    return evaluator.estimate() <= max_survivors && evaluator.survivors() <= max_survivors;
  };
  if (evaluator.survivors() <= max_survivors) return;
  Selection open;
  const SetId end = block ? sets.block_starts[*block + 1] : sets.size();
  for (SetId set = block ? sets.block_starts[*block] : 0; set < end; ++set) {
    if (!evaluator.is_deleted(set)) open.push_back(set);
  }
  LazyQueue queue(evaluator, open, true, [&](SetId set) {
    if (cutoff.by_budget && evaluator.cost() + sets.costs[set] > cutoff.budget) return -1.0;
    const double gain =
        evaluator.is_grouped() ? (evaluator.gain(set) + evaluator.share(set)) / 2 : evaluator.gain(set);
    if (gain <= 0) return -1.0;
    return std::min(gain, std::max(1.0, evaluator.estimate() - max_survivors)) /
           static_cast<double>(sets.costs[set]);
  });
  while (!is_done()) {
    const SetId set = queue.pop();
    if (chain != nullptr && !chain->order.empty()) chain->survivors.back() = counted_survivors(evaluator);
    if (set == kNoSet) break;
    evaluator.flip(set);
    if (chain == nullptr) continue;
    chain->order.push_back(set);
    chain->survivors.push_back(Chain::kUncounted);
  }
  if (chain != nullptr && !chain->order.empty()) chain->survivors.back() = evaluator.survivors();
}

void trim(Evaluator& evaluator, const Cutoff& cutoff, Chain* chain) {
  const Sets& sets = evaluator.sets();
  evaluator.survivors();  // This brings the estimate up to date.
  LazyQueue queue(evaluator, evaluator.selection(), false, [&](SetId set) {
    const double loss = evaluator.gain(set);
    const bool may_go = cutoff.by_budget ? evaluator.cost() > cutoff.budget || loss <= 0
                                         : evaluator.estimate() + loss <= cutoff.max_survivors;
    return may_go ? std::max(loss, 0.0) / static_cast<double>(sets.costs[set]) : -1.0;
  });
  for (SetId set = queue.pop(); set != kNoSet; set = queue.pop()) {
    if (chain != nullptr) {
      chain->order.push_back(set);
      chain->survivors.push_back(counted_survivors(evaluator));
    }
    evaluator.flip(set);
  }
}

void fit(Evaluator& evaluator) {
  const Cutoff& cutoff = evaluator.worker().cutoff();
  if (!cutoff.by_budget) fill(evaluator, cutoff);
  trim(evaluator, cutoff);
  fill(evaluator, cutoff);
}

bool fit_and_offer(Evaluator& evaluator, std::string_view method) {
  Cutoff cutoff = evaluator.worker().cutoff();
  fit(evaluator);
  if (evaluator.offer(method)) return true;
  if (cutoff.by_budget || !cutoff.is_met_by(evaluator.cost(), evaluator.survivors())) return false;
  // The rounded count met the cutoff but the exact count did not, so fill up to a limit that is safe.
  cutoff.max_survivors = cutoff.safe_survivors();
  fill(evaluator, cutoff);
  return evaluator.offer(method);
}

void drop_redundant(Evaluator& evaluator, std::string_view method) {
  // One pass will do: a set that is needed now is needed with fewer others too.
  for (const SetId set : evaluator.selection()) {
    const double max_survivors = evaluator.worker().cutoff().safe_survivors();
    if (evaluator.survivors() + evaluator.gain(set) > max_survivors) continue;
    evaluator.flip(set);
    if (evaluator.survivors() > max_survivors) evaluator.flip(set);
  }
  evaluator.offer(method);
}

Chain chain_through(Evaluator& evaluator) {
  const Selection middle = evaluator.selection();
  Chain chain;
  trim(evaluator, {.by_budget = true, .budget = 0}, &chain);
  std::ranges::reverse(chain.order);
  std::ranges::reverse(chain.survivors);
  evaluator.assign(middle);
  evaluator.survivors();
  fill(evaluator, {.by_budget = true}, {}, &chain);
  return chain;
}

}  // namespace delprop::cover
