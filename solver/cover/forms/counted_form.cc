#include "solver/cover/forms/counted_form.h"

#include <cassert>
#include <numeric>
#include <utility>

#include "solver/cover/forms/orders.h"
#include "solver/join/counting.h"

namespace delprop::cover {
namespace {

constexpr Work kCountedRowWork = 100;

}  // namespace

CountedForm::CountedForm(const Instance& instance, const Catalogue& catalogue, double answers, Worker& worker)
    : ScannedForm(catalogue.sets(), answers), instance_(instance), catalogue_(catalogue) {
  DualSolution dual{.total = answers, .loads = std::vector<double>(sets().size())};
  std::vector<Chain> chains;
  for (const Body& body : instance.bodies) {
    const RowCounts<double> through = matches_through<double>(body, plan_join(body), worker.control());
    for (std::size_t atom = 0; atom < body.atoms.size(); ++atom) {
      rows_ += body.atoms[atom].size;
      const std::vector<SetId> sets = catalogue.sets_of(body.atoms[atom]);
      for (Row row = 0; row < sets.size(); ++row) {
        if (sets[row] != kNoSet) dual.loads[sets[row]] += through[atom][row];
      }
      if (instance.bodies.size() > 1 || catalogue.has_self_join() || answers >= double{kExactLimit}) continue;
      // The tuples of one atom share no answer, so subtracting their loads gives exact survivors.
      std::vector<double> scores(dual.loads.size());
      score_atom(body, body.atoms[atom], through[atom], false, catalogue, scores);
      Chain& chain = chains.emplace_back(chain_by_score(scores, worker));
      std::erase_if(chain.order, [&](SetId set) { return scores[set] == 0; });
      double survivors = answers;
      for (const SetId set : chain.order) {
        survivors -= dual.loads[set];
        chain.survivors.push_back(survivors);
      }
    }
  }
  dual.error = rounding() * std::reduce(dual.loads.begin(), dual.loads.end(), answers);
  chains.push_back(chain_by_load(dual, sets(), worker));
  chains.back().survivors.assign(chains.back().order.size(), Chain::kUncounted);
  set_opening(std::move(chains), std::move(dual));
}

/// A count may take much of the time limit. So the first count is of the shortest prefix whose loads could
/// reach the target, and longer prefixes follow until one does.
void CountedForm::open(Method method, bool is_fresh, Worker& worker) const {
  ScannedForm::open(method, is_fresh, worker);
  if (worker.index() > 0) return;
  const Cutoff cutoff = worker.cutoff();
  Chain chain = first_chains().back();
  std::size_t length = 0;
  for (double left = answers(); length < chain.order.size() && left > cutoff.max_survivors; ++length)
    left -= first_dual().loads[chain.order[length]];
  for (double growth = 1.15; !cutoff.by_budget && length > 0; growth *= growth) {
    const double survivors = count(chain, length, worker);
    if (survivors <= cutoff.safe_survivors() || length == chain.order.size()) break;
    length = std::min(chain.order.size(), static_cast<std::size_t>(growth * static_cast<double>(length)) + 1);
  }
  std::vector<Chain> chains;
  chains.push_back(std::move(chain));
  if (cutoff.by_budget) chains = counted(std::move(chains), worker);
  offer_best(chains, kGreedy, worker);
}

void CountedForm::add_chains(Method method, Worker& worker, std::vector<Chain>& chains) const {
  ScannedForm::add_chains(method, worker, chains);
  if (worker.index() > 0) return;
  // The last chain is counted whole. Its shorter prefixes are counted only if there are no chains of single
  // relations, which give points for free.
  const bool needs_prefixes = chains.size() == 1;
  for (std::size_t length = chains.back().order.size(); length > 0; length = needs_prefixes ? length / 3 : 0)
    count(chains.back(), length, worker);
}

double CountedForm::count(Chain& chain, std::size_t length, Worker& worker) const {
  assert(length > 0 && length <= chain.order.size());
  worker.spend(kCountedRowWork * rows_);
  const Selection prefix(chain.order.begin(), chain.order.begin() + static_cast<std::ptrdiff_t>(length));
  const Instance rest = without_tuples(instance_, catalogue_.tuples_of(prefix));
  Count survivors = 0;
  for (const Body& body : rest.bodies) survivors += count_matches(body, plan_join(body), worker.control());
  chain.survivors.resize(chain.order.size(), Chain::kUncounted);
  chain.survivors[length - 1] = survivors.convert_to<double>();
  return chain.survivors[length - 1];
}

std::vector<Chain> CountedForm::counted(std::vector<Chain> chains, Worker& worker) const {
  const Cutoff& cutoff = worker.cutoff();
  for (Chain& chain : chains) {
    chain.survivors.assign(chain.order.size(), Chain::kUncounted);
    std::size_t enough = sets().longest_prefix_within(chain.order, cutoff.budget);
    if (enough == 0 || count(chain, enough, worker) > cutoff.max_survivors || cutoff.by_budget) continue;
    for (std::size_t too_few = 0; enough - too_few > 1;) {
      const std::size_t middle = (too_few + enough) / 2;
      if (count(chain, middle, worker) <= cutoff.safe_survivors()) {
        enough = middle;
      } else {
        too_few = middle;
      }
    }
  }
  return chains;
}

double CountedForm::gradient(std::span<const double> keep, std::span<double> gains, std::uint64_t /*draw*/,
                             Worker& worker) const {
  worker.spend(kCountedRowWork * rows_);
  double survivors = 0;
  for (const Body& body : instance_.bodies) {
    RowCounts<SetId> sets;
    RowCounts<double> chances;
    for (const BoundAtom& atom : body.atoms) {
      std::vector<double>& of_atom = chances.emplace_back();
      for (const SetId set : sets.emplace_back(catalogue_.sets_of(atom)))
        of_atom.push_back(set == kNoSet ? 1 : keep[set]);
    }
    const RowCounts<double> through =
        matches_through<double>(body, plan_join(body), worker.control(), &chances);
    survivors += std::reduce(through[0].begin(), through[0].end());
    for (std::size_t atom = 0; atom < sets.size(); ++atom) {
      for (Row row = 0; row < sets[atom].size(); ++row) {
        if (const SetId set = sets[atom][row]; set != kNoSet) gains[set] += through[atom][row] / keep[set];
      }
    }
  }
  return survivors;
}

}  // namespace delprop::cover
