#include "solver/cover/core/greedy.h"

#include <bit>
#include <utility>

namespace delprop::cover {
namespace {

/// Hands out sets by a score that only gets worse, so a score is looked up again only when it is on top.
/// Where answers have several derivations scores can improve too, so now and then all are looked up again.
template <class Score>
class LazyQueue {
 public:
  /// A negative score drops the set.
  LazyQueue(Tally& tally, const Selection& sets, bool highest_first, Score score)
      : tally_(tally),
        run_precision_(tally.run_precision()),
        highest_first_(highest_first),
        score_(std::move(score)) {
    heap_.reserve(sets.size());
    for (const SetId set : sets) heap_.emplace_back(0, set);
    rebuild();
  }

  SetId pop() {
    if (tally_.is_grouped() && ++popped_ >= next_rebuild_) rebuild();
    while (!heap_.empty()) {
      tally_.lane().spend(kHeapStepWork);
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

  /// To make runs, scores that are close rank by block first.
  std::uint64_t key_of(SetId set) {
    const double score = score_(set);
    if (score < 0) return kDropped;
    auto bits = std::bit_cast<std::uint64_t>(score + 0.0);
    if (run_precision_) {
      const int fine_bits = std::numeric_limits<double>::digits - 1 - *run_precision_;
      const std::uint64_t fine = (std::uint64_t{1} << fine_bits) - 1;
      bits = (bits & ~fine) | (tally_.sets().block_of(set) & 0xFF) << (fine_bits - 8) | (bits & fine) >> 8;
    }
    return highest_first_ ? bits + 1 : ~bits;
  }

  void rebuild() {
    tally_.lane().spend(12 * heap_.size());
    for (Entry& entry : heap_) entry.first = key_of(entry.second);
    std::erase_if(heap_, [](const Entry& entry) { return entry.first == kDropped; });
    std::ranges::make_heap(heap_);
    next_rebuild_ = popped_ + 1 + std::max(popped_ / 4, heap_.size() / 256);
  }

  Tally& tally_;
  std::optional<int> run_precision_;
  bool highest_first_;
  Score score_;
  std::vector<Entry> heap_;
  std::size_t popped_ = 0;
  std::size_t next_rebuild_ = 0;
};

double counted_survivors(const Tally& tally) {
  return tally.is_settled() ? tally.estimate() : Chain::kUncounted;
}

}  // namespace

void fill(Tally& tally, const Aim& aim, std::optional<std::size_t> block, Chain* chain) {
  const Sets& sets = tally.sets();
  const double spare = aim.by_budget ? 0 : aim.spare;
  // An estimate errs on the low side, so it need only be checked when it says that the work is done.
  const auto is_done = [&] { return tally.estimate() <= spare && tally.survivors() <= spare; };
  if (tally.survivors() <= spare) return;
  Selection open;
  const SetId end = block ? sets.block_starts[*block + 1] : sets.size();
  for (SetId set = block ? sets.block_starts[*block] : 0; set < end; ++set) {
    if (!tally.is_deleted(set)) open.push_back(set);
  }
  LazyQueue queue(tally, open, true, [&](SetId set) {
    if (aim.by_budget && tally.cost() + sets.costs[set] > aim.budget) return -1.0;
    const double gain = tally.is_grouped() ? (tally.stake(set) + tally.share(set)) / 2 : tally.stake(set);
    if (gain <= 0) return -1.0;
    return std::min(gain, std::max(1.0, tally.estimate() - spare)) / static_cast<double>(sets.costs[set]);
  });
  while (!is_done()) {
    const SetId set = queue.pop();
    if (chain != nullptr && !chain->order.empty()) chain->survivors.back() = counted_survivors(tally);
    if (set == kNoSet) break;
    tally.flip(set);
    if (chain == nullptr) continue;
    chain->order.push_back(set);
    chain->survivors.push_back(Chain::kUncounted);
  }
  if (chain != nullptr && !chain->order.empty()) chain->survivors.back() = tally.survivors();
}

void trim(Tally& tally, const Aim& aim, Chain* chain) {
  const Sets& sets = tally.sets();
  tally.survivors();
  LazyQueue queue(tally, tally.selection(), false, [&](SetId set) {
    const double loss = tally.stake(set);
    const bool may_go =
        aim.by_budget ? tally.cost() > aim.budget || loss <= 0 : tally.estimate() + loss <= aim.spare;
    return may_go ? std::max(loss, 0.0) / static_cast<double>(sets.costs[set]) : -1.0;
  });
  for (SetId set = queue.pop(); set != kNoSet; set = queue.pop()) {
    if (chain != nullptr) {
      chain->order.push_back(set);
      chain->survivors.push_back(counted_survivors(tally));
    }
    tally.flip(set);
  }
}

void fit(Tally& tally) {
  const Aim& aim = tally.lane().aim();
  if (!aim.by_budget) fill(tally, aim);
  trim(tally, aim);
  fill(tally, aim);
}

bool fit_and_offer(Tally& tally, std::string_view method) {
  Aim aim = tally.lane().aim();
  fit(tally);
  if (tally.offer(method)) return true;
  if (aim.by_budget || !aim.is_met_by(tally.cost(), tally.survivors())) return false;
  // Rounding made it look good enough, but the exact count did not agree.
  aim.spare *= 1 - 4 * aim.doubt;
  fill(tally, aim);
  return tally.offer(method);
}

Chain chain_through(Tally& tally) {
  const Selection middle = tally.selection();
  Chain chain;
  trim(tally, {.by_budget = true, .budget = 0}, &chain);
  std::ranges::reverse(chain.order);
  std::ranges::reverse(chain.survivors);
  tally.assign(middle);
  tally.survivors();
  fill(tally, {.by_budget = true}, {}, &chain);
  return chain;
}

}  // namespace delprop::cover
