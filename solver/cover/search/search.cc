#include "solver/cover/search/search.h"

#include <array>

#include "solver/cover/core/greedy.h"
#include "solver/cover/core/primal_dual.h"
#include "solver/cover/junction_tree/factor_bound.h"
#include "solver/cover/junction_tree/mean_field.h"
#include "solver/cover/junction_tree/tree_evaluator.h"
#include "solver/cover/listed/integer_program.h"
#include "solver/cover/search/elimination_search.h"
#include "solver/cover/search/listed_search.h"
#include "solver/cover/search/orders.h"

namespace delprop::cover {
namespace {

constexpr std::string_view kSingleRelation = "single-relation";
constexpr std::size_t kMostSingleRelations = 8;
constexpr Work kLongestRound = Work{1} << 50;
/// Where nothing could close the gap, the search ends after a round of this many passes.
constexpr Work kMostVainPasses = 20'000;
constexpr int kEliminationRoundsBeforeListing = 16;
constexpr int kMostEliminationRounds = 100;

/// Returns the multiplier at the margin.
double prove_by_gains(Evaluator& empty) {
  const Line line = empty.worker().prove(empty.dual_of_survivors(), empty.sets());
  return line.multiplier > 0 ? static_cast<double>(line.multiplier) : 1;
}

void offer_single_relations(Evaluator& evaluator) {
  const std::size_t blocks = std::min(evaluator.sets().blocks(), kMostSingleRelations);
  for (std::size_t block = 0; block < blocks && (blocks > 1 || evaluator.is_grouped()); ++block) {
    evaluator.assign({});
    // Where answers have several derivations, it is easier to see what can be spared than what will help.
    fill(evaluator, evaluator.is_grouped() ? Cutoff{.by_budget = true} : evaluator.worker().cutoff(), block);
    fit_and_offer(evaluator, kSingleRelation);
  }
}

void offer_streamed(const Model& model, Worker& worker) {
  worker.prove(model.streamed()->dual, model.sets());
  offer_best_prefix(model.streamed()->chains, model.sets(), model.streamed()->answers, kSingleRelation,
                    worker);
}

/// For answers that are neither listed nor summed by messages. Says whether they have been listed since.
bool search_unlisted(Model& model, Incumbent& incumbent, Method method) {
  if (!incumbent.run([&](Worker& worker) { offer_streamed(model, worker); })) return false;
  const bool can_list = model.obstacle() == Limit::None;
  if (model.elimination() && is_anytime(method) &&
      !search_elimination(*model.elimination(), model.instance(), model.catalogue(), *model.streamed(),
                          can_list ? kEliminationRoundsBeforeListing : kMostEliminationRounds, incumbent)) {
    return false;
  }
  if (!can_list) incumbent.give_up(model.obstacle());
  return incumbent.run([&](Worker& worker) { model.list(worker); });
}

void run_alone(const Model& model, Method method, Worker& worker) {
  const std::unique_ptr<Evaluator> evaluator = model.make_evaluator(worker);
  prove_by_gains(*evaluator);
  if (method == Method::PrimalDual) {
    run_primal_dual(*evaluator);
  } else if (method == Method::Greedy) {
    fill(*evaluator, worker.cutoff());
    evaluator->offer(kGreedy);
    worker.prove(evaluator->dual_of_survivors(), model.sets());
  } else {
    const auto offer = [&](const Selection& selection) {
      evaluator->assign(selection);
      fit_and_offer(*evaluator, "ilp");
    };
    solve_reduced({*model.listed()}, {.is_faithful = true, .on_solution = offer}, worker);
  }
}

class Anytime {
 public:
  Anytime(Model& model, Incumbent& incumbent) : model_(model), incumbent_(incumbent) {}

  /// A fresh search starts from nothing, and so tries the greedy methods and primal-dual first.
  void run(int rounds, bool is_fresh) {
    Work work = 20 * model_.pass_work() + 5000;
    if (!incumbent_.run([&](Worker& worker) { open_with_greedy(worker, is_fresh); },
                        [&](Worker& worker) { open_with_relations(worker, is_fresh); }, work) ||
        !incumbent_.best()) {
      return;
    }
    for (int round = 0; round < rounds; ++round, work = std::min(2 * work, kLongestRound)) {
      if (round > 1 && !incumbent_.run([&](Worker& worker) { deepen(work, worker); })) return;
      if (!listed_ && model_.listed()) listed_.emplace(model_, multiplier_);
      if (listed_) listed_->exchange(*incumbent_.best());
      if (factors_) lp_values_ = factors_->lp_values();
      if (!incumbent_.run([&](Worker& worker) { prove(worker, work); },
                          [&](Worker& worker) { improve(worker, work, round); }, work)) {
        return;
      }
      if (listed_ && listed_->is_exhausted()) return;
      const bool is_vain = model_.obstacle() == Limit::Memory || (listed_ && listed_->lacks_memory());
      if (is_vain && work > kMostVainPasses * model_.pass_work()) {
        incumbent_.give_up(Limit::Memory);
      }
    }
  }

 private:
  void open_with_greedy(Worker& worker, bool is_fresh) {
    const std::unique_ptr<Evaluator> evaluator = model_.make_evaluator(worker);
    multiplier_ = prove_by_gains(*evaluator);
    // On a large junction tree, turning from one relation to another too often would use up the time.
    const bool is_slow = model_.tree() && model_.tree()->is_large() && model_.sets().blocks() > 1;
    if (is_fresh && !is_slow) fit_and_offer(*evaluator, kGreedy);
  }

  void open_with_relations(Worker& worker, bool is_fresh) {
    needs_primal_dual_ = is_fresh;
    if (!is_fresh) return;
    offer_single_relations(*model_.make_evaluator(worker));
    if (!model_.tree()) match_primal_dual(worker);
  }

  /// Keeps the promise never to cost more than primal-dual.
  void match_primal_dual(Worker& worker) {
    needs_primal_dual_ = false;
    run_primal_dual(*model_.make_evaluator(worker));
  }

  void deepen(Work work, Worker& worker) {
    if (model_.deepen(work, worker)) listed_.reset();
  }

  void prove(Worker& worker, Work work) {
    if (listed_) {
      listed_->prove(worker, work);
      return;
    }
    const JunctionTree& tree = *model_.tree();
    if (!factors_) {
      multiplier_ = marginal_multiplier(worker);
      factors_.emplace(tree, incumbent_.best()->sets, multiplier_, model_.memory() / 2);
    }
    factors_->advance(worker, work);
    if (worker.clock() < work / 2) cool(worker, work, coolers_[0]);
  }

  /// The marginal gain for each unit of cost that divides the best solution's sets from the rest.
  double marginal_multiplier(Worker& worker) const {
    TreeEvaluator evaluator(*model_.tree(), worker);
    evaluator.assign(incumbent_.best()->sets);
    DualSolution gains;
    for (SetId set = 0; set < model_.sets().size(); ++set) gains.loads.push_back(evaluator.gain(set));
    const Line line = best_line(gains, model_.sets(), {.by_budget = true, .budget = worker.cutoff().budget});
    return line.multiplier > 0 ? static_cast<double>(line.multiplier) : multiplier_;
  }

  void improve(Worker& worker, Work work, int round) {
    // On a junction tree it takes a pass for each step, so it waits for a long round.
    if (needs_primal_dual_ && work > 2000 * model_.pass_work()) match_primal_dual(worker);
    if (worker.clock() > work / 2) return;
    if (!listed_ || (model_.tree() && round % 3 == 0)) cool(worker, listed_ ? work / 2 : work, coolers_[1]);
    if (listed_ && worker.clock() < work) listed_->improve(worker, work - worker.clock());
  }

  /// Starts by turns from the best solution and from the bound's LP values.
  void cool(Worker& worker, Work until, int& runs) const {
    constexpr std::array kTemperatures{0.3, 0.6, 0.1, 1.0, 0.2};
    const JunctionTree& tree = *model_.tree();
    const auto sweeps = static_cast<int>(std::clamp<Work>(until / model_.pass_work() / 4, 10, 300));
    Selection best = incumbent_.best()->sets;
    TreeEvaluator evaluator(tree, worker);
    do {
      const int run = runs++;
      std::vector<double> start = lp_values_;
      if (run % 2 == 0 || start.empty()) {
        start.assign(model_.sets().size(), 0);
        for (const SetId set : best) start[set] = 1;
      }
      const double temperature = kTemperatures[run % kTemperatures.size()];
      evaluator.assign(cool_mean_field(tree, worker, start, {temperature, sweeps}));
      if (fit_and_offer(evaluator, "mean-field")) best = evaluator.selection();
    } while (worker.clock() < until * 3 / 4);
  }

  Model& model_;
  Incumbent& incumbent_;
  double multiplier_ = 1;
  bool needs_primal_dual_ = false;
  std::optional<FactorBound> factors_;
  std::vector<double> lp_values_;     // The factor bound's, as of the last round.
  std::array<int, 2> coolers_{3, 0};  // The runs of each worker so far.
  std::optional<ListedSearch> listed_;
};

}  // namespace

bool is_anytime(Method method) {
  return method == Method::Auto || method == Method::Exact;
}

void pursue(Model& model, Incumbent& incumbent, Method method, int rounds) {
  const bool is_fresh = !incumbent.best() || incumbent.best()->sets.empty();
  if (model.streamed() && !search_unlisted(model, incumbent, method)) return;
  if (is_anytime(method)) {
    Anytime(model, incumbent).run(rounds, is_fresh);
  } else {
    incumbent.run([&](Worker& worker) { run_alone(model, method, worker); });
  }
}

void sketch_curve(const Model& model, Incumbent& incumbent, Method method, ParetoFront& front) {
  if (model.streamed()) {
    for (const Chain& chain : model.streamed()->chains) front.add(chain, model.sets());
    incumbent.run([&](Worker& worker) { worker.prove(model.streamed()->dual, model.sets()); });
    return;
  }
  std::array<std::vector<Chain>, 2> chains;
  const auto whole = [&](Worker& worker) {
    const std::unique_ptr<Evaluator> evaluator = model.make_evaluator(worker);
    prove_by_gains(*evaluator);
    Chain& chain = chains[0].emplace_back();
    if (method == Method::PrimalDual) {
      run_primal_dual(*evaluator, &chain);
    } else {
      fill(*evaluator, {.by_budget = true}, {}, &chain);
    }
    if (is_anytime(method) && evaluator->is_grouped()) chains[0].push_back(chain_through(*evaluator));
  };
  const auto single_relations = [&](Worker& worker) {
    if (!is_anytime(method) || model.sets().blocks() < 2) return;
    const std::unique_ptr<Evaluator> evaluator = model.make_evaluator(worker);
    for (std::size_t block = 0; block < std::min(model.sets().blocks(), kMostSingleRelations); ++block) {
      evaluator->assign({});
      fill(*evaluator, {.by_budget = true}, block, &chains[1].emplace_back());
      if (evaluator->is_grouped()) chains[1].push_back(chain_through(*evaluator));
    }
  };
  incumbent.run(whole, single_relations, 20 * model.pass_work());
  for (std::vector<Chain>& found : chains) {
    for (Chain& chain : found) front.add(std::move(chain), model.sets());
  }
}

}  // namespace delprop::cover
