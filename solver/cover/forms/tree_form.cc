#include "solver/cover/forms/tree_form.h"

#include <array>

#include "solver/cover/core/greedy.h"
#include "solver/cover/junction_tree/cooling.h"
#include "solver/cover/junction_tree/factor_bound.h"
#include "solver/cover/junction_tree/tree_evaluator.h"

namespace delprop::cover {
namespace {

class TreeSearch final : public FormSearch {
 public:
  TreeSearch(const JunctionTree& tree, double memory, std::size_t workers) : tree_(tree), memory_(memory) {
    for (std::size_t index = 0; index < workers; ++index) runs_.push_back(index == 0 ? 3 : 2 * (index - 1));
  }

  void exchange(const Candidate& best) override {
    best_ = best.sets;
    if (factors_) lp_values_ = factors_->lp_values();
  }

  void prove(Worker& worker, Work until) override {
    if (!worker.uses(Technique::Relaxation)) return;
    if (!factors_) factors_.emplace(tree_, best_, marginal_multiplier(worker), memory_);
    factors_->advance(worker, until);
  }

  /// Runs deterministic annealing, starting by turns from the best solution and from the bound's LP values.
  void improve(Worker& worker, Work until) override {
    if (!worker.uses(Technique::LocalSearch)) return;
    constexpr std::array kTemperatures{0.3, 0.6, 0.1, 1.0, 0.2};
    const Work work = until - worker.clock();
    const auto sweeps =
        static_cast<int>(std::clamp<Work>(work / (tree_.sets->size() + tree_.cells) / 4, 10, 300));
    Selection best = best_;
    TreeEvaluator evaluator(tree_, worker);
    do {
      const std::size_t run = runs_[worker.index()]++;
      std::vector<double> start = lp_values_;
      if (run % 2 == 0 || start.empty()) {
        start.assign(tree_.sets->size(), 0);
        for (const SetId set : best) start[set] = 1;
      }
      evaluator.assign(
          cool_mean_field(tree_, worker, start, {kTemperatures[run % kTemperatures.size()], sweeps}));
      if (fit_and_offer(evaluator, name_of(Technique::LocalSearch))) best = evaluator.selection();
    } while (worker.clock() + work / 4 < until);
  }

 private:
  /// The marginal gain for each unit of cost that divides the best solution's sets from the rest.
  double marginal_multiplier(Worker& worker) const {
    TreeEvaluator evaluator(tree_, worker);
    evaluator.assign(best_);
    DualSolution gains;
    for (SetId set = 0; set < tree_.sets->size(); ++set) gains.loads.push_back(evaluator.gain(set));
    const Line line = best_line(gains, *tree_.sets, {.by_budget = true, .budget = worker.cutoff().budget});
    if (line.multiplier > 0) return static_cast<double>(line.multiplier);
    evaluator.assign({});
    return prove_by_gains(evaluator);
  }

  const JunctionTree& tree_;
  double memory_;
  std::optional<FactorBound> factors_;
  Selection best_;                 // The best solution as of the last exchange.
  std::vector<double> lp_values_;  // The factor bound's values as of the last exchange.
  std::vector<std::size_t> runs_;  // How many runs each worker has made.
};

}  // namespace

std::unique_ptr<Evaluator> TreeForm::evaluator(Worker& worker) const {
  return std::make_unique<TreeEvaluator>(tree_, worker);
}

double TreeForm::gradient(std::span<const double> keep, std::span<double> gains, std::uint64_t /*draw*/,
                          Worker& worker) const {
  Messages<double> messages(tree_, worker);
  std::ranges::copy(keep, messages.factors().begin());
  const std::span<const double> slopes = messages.all_slopes();
  for (SetId set = 0; set < sets().size(); ++set) gains[set] += slopes[set];
  return messages.total();
}

/// On a junction tree primal-dual takes a pass for each deletion, so it runs only in a long round.
bool TreeForm::try_primal_dual(Work work, Worker& worker) const {
  constexpr Work kLeastPasses = 2000;
  return work > kLeastPasses * pass_work() && IncrementalForm::try_primal_dual(work, worker);
}

std::unique_ptr<FormSearch> TreeForm::search(std::size_t workers, Worker& /*worker*/) const {
  return std::make_unique<TreeSearch>(tree_, memory_, workers);
}

}  // namespace delprop::cover
