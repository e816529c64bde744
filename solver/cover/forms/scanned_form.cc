#include "solver/cover/forms/scanned_form.h"

#include <cmath>
#include <utility>

#include "solver/cover/core/pareto_front.h"

namespace delprop::cover {
namespace {

/// Up to this work, a pass is spent on each deleted set rather than trust an estimate of its loss.
constexpr Work kLittleWork = 20'000'000;

}  // namespace

void ScannedForm::set_opening(std::vector<Chain> chains, DualSolution dual) {
  first_chains_ = std::move(chains);
  first_dual_ = std::move(dual);
}

std::vector<double> ScannedForm::losses(const Selection& selection, Worker& worker) const {
  std::vector<double> keep(sets().size(), 1 - kLeastChance);
  for (const SetId set : selection) keep[set] = kLeastChance;
  std::vector<double> gains(sets().size());
  gradient(keep, gains, 0, worker);
  for (double& gain : gains) gain = std::round(gain);
  return gains;
}

std::optional<Candidate> ScannedForm::offer_best(const std::vector<Chain>& chains, std::string_view method,
                                                 Worker& worker) const {
  ParetoFront front(answers_);
  for (const Chain& chain : chains) front.add(chain, sets());
  const Cutoff& cutoff = worker.cutoff();
  const ParetoFront::Point* point = cutoff.by_budget ? &front.within(cutoff.budget) : front.points().data();
  for (; point <= &front.points().back() && point->cost <= cutoff.budget; ++point) {
    if (point->survivors > cutoff.max_survivors) continue;
    Candidate found{point->selection(), point->cost, point->survivors, method};
    if (worker.offer(found)) return found;
  }
  return std::nullopt;
}

void ScannedForm::offer_prefix(Selection order, std::string_view method, Worker& worker) const {
  offer_best(counted({{std::move(order)}}, worker), method, worker);
}

/// Moves the sets that seem needless to the end of an order, the least useful last, and counts its prefixes.
void ScannedForm::drop_redundant(const Candidate& solution, Worker& worker) const {
  Candidate best = solution;
  std::vector<bool> is_needed(sets().size());
  const bool tries_all = pass_work() * best.sets.size() < kLittleWork;
  for (std::vector<double> loss = losses(best.sets, worker); !best.sets.empty();) {
    const double slack = worker.cutoff().safe_survivors() - best.survivors;
    const auto need = [&](SetId set) {
      return is_needed[set] || (loss[set] > slack && !tries_all)
                 ? HUGE_VAL
                 : loss[set] / static_cast<double>(sets().costs[set]);
    };
    Selection order = best.sets;
    std::ranges::stable_sort(order, std::ranges::greater(), need);
    const SetId last = order.back();
    if (std::isinf(need(last))) return;
    std::vector<bool> is_chosen(sets().size());
    for (const SetId set : order) is_chosen[set] = true;
    for (SetId set = 0; set < sets().size(); ++set) {
      if (!is_chosen[set]) order.push_back(set);
    }
    if (std::optional<Candidate> fewer =
            offer_best(counted({{std::move(order)}}, worker), best.method, worker)) {
      best = std::move(*fewer);
      loss = losses(best.sets, worker);
    } else {
      is_needed[last] = true;
    }
  }
}

void ScannedForm::open(Method /*method*/, bool /*is_fresh*/, Worker& worker) const {
  if (worker.index() > 0) return;
  worker.prove(first_dual_, sets(), kMarginalGains);
  offer_best(first_chains_, kSingleRelation, worker);
}

void ScannedForm::add_chains(Method /*method*/, Worker& worker, std::vector<Chain>& chains) const {
  if (worker.index() > 0) return;
  chains = first_chains_;
  worker.prove(first_dual_, sets(), kMarginalGains);
}

}  // namespace delprop::cover
