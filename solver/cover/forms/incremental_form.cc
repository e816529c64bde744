#include "solver/cover/forms/incremental_form.h"

#include "solver/cover/core/greedy.h"
#include "solver/cover/core/primal_dual.h"

namespace delprop::cover {
namespace {

constexpr std::size_t kMostSingleRelations = 8;

/// Runs greedy within each of the first few relations, and offers the results.
void offer_single_relations(Evaluator& evaluator) {
  const std::size_t blocks = std::min(evaluator.sets().blocks(), kMostSingleRelations);
  for (std::size_t block = 0; block < blocks && (blocks > 1 || evaluator.is_grouped()); ++block) {
    evaluator.assign({});
    // Where answers have several derivations, it is easier to see which sets can be put back than which will
    // help. So the whole relation is filled, and then trimmed.
    fill(evaluator, evaluator.is_grouped() ? Cutoff{.by_budget = true} : evaluator.worker().cutoff(), block);
    fit_and_offer(evaluator, kSingleRelation);
  }
}

}  // namespace

double prove_by_gains(Evaluator& empty) {
  const Line line = empty.worker().prove(empty.dual_of_survivors(), empty.sets(), kMarginalGains);
  return line.multiplier > 0 ? static_cast<double>(line.multiplier) : 1;
}

void IncrementalForm::offer_prefix(Selection order, std::string_view method, Worker& worker) const {
  order.resize(sets().longest_prefix_within(order, worker.cutoff().budget));
  const std::unique_ptr<Evaluator> current = evaluator(worker);
  current->assign(order);
  fit_and_offer(*current, method);
}

void IncrementalForm::drop_redundant(const Candidate& solution, Worker& worker) const {
  const std::unique_ptr<Evaluator> current = evaluator(worker);
  current->assign(solution.sets);
  cover::drop_redundant(*current, solution.method);
}

void IncrementalForm::open(Method method, bool is_fresh, Worker& worker) const {
  if (worker.index() > 0) {
    if (is_anytime(method) && is_fresh && worker.uses(Technique::Greedy))
      offer_single_relations(*evaluator(worker));
    return;
  }
  const std::unique_ptr<Evaluator> current = evaluator(worker);
  prove_by_gains(*current);
  if (method == Method::PrimalDual) {
    run_primal_dual(*current);
  } else if (method == Method::Greedy) {
    fill(*current, worker.cutoff());
    current->offer(kGreedy);
    worker.prove(current->dual_of_survivors(), sets(), kGreedy);
  } else if (is_fresh && !is_greedy_slow() && worker.uses(Technique::Greedy)) {
    fit_and_offer(*current, kGreedy);
  }
}

bool IncrementalForm::try_primal_dual(Work /*work*/, Worker& worker) const {
  run_primal_dual(*evaluator(worker));
  return true;
}

void IncrementalForm::add_chains(Method method, Worker& worker, std::vector<Chain>& chains) const {
  if (worker.index() > 0 && (!is_anytime(method) || sets().blocks() < 2)) return;
  const std::unique_ptr<Evaluator> current = evaluator(worker);
  const auto add_greedy = [&](std::optional<std::size_t> block) {
    fill(*current, {.by_budget = true}, block, &chains.emplace_back());
    if (is_anytime(method) && current->is_grouped()) chains.push_back(cover::chain_through(*current));
  };
  if (worker.index() > 0) {
    for (std::size_t block = 0; block < std::min(sets().blocks(), kMostSingleRelations); ++block) {
      current->assign({});
      add_greedy(block);
    }
    return;
  }
  prove_by_gains(*current);
  if (method == Method::PrimalDual) {
    run_primal_dual(*current, &chains.emplace_back());
  } else {
    add_greedy({});
  }
}

Chain IncrementalForm::chain_through(const Selection& selection, Worker& worker) const {
  const std::unique_ptr<Evaluator> current = evaluator(worker);
  current->assign(selection);
  return cover::chain_through(*current);
}

}  // namespace delprop::cover
