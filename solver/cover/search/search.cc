#include "solver/cover/search/search.h"

#include <array>

#include "solver/cover/core/greedy.h"
#include "solver/cover/core/primal_dual.h"
#include "solver/cover/listed/integer_program.h"
#include "solver/cover/junction_tree/factor_bound.h"
#include "solver/cover/junction_tree/mean_field.h"
#include "solver/cover/junction_tree/tree_evaluator.h"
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
constexpr int kFunnelRoundsBeforeListing = 16;
constexpr int kMostFunnelRounds = 100;

/// Returns the price at the margin.
double prove_by_stakes(Tally& empty) {
  const Line line = empty.lane().prove(empty.weigh_survivors(), empty.sets());
  return line.price > 0 ? static_cast<double>(line.price) : 1;
}

void offer_single_relations(Tally& tally) {
  const std::size_t blocks = std::min(tally.sets().blocks(), kMostSingleRelations);
  for (std::size_t block = 0; block < blocks && (blocks > 1 || tally.is_grouped()); ++block) {
    tally.assign({});
    // Where answers have several derivations, it is easier to see what can be spared than what will help.
    fill(tally, tally.is_grouped() ? Aim{.by_budget = true} : tally.lane().aim(), block);
    fit_and_offer(tally, kSingleRelation);
  }
}

void offer_streamed(const Model& model, Lane& lane) {
  lane.prove(model.streamed()->weighing, model.sets());
  offer_best_prefix(model.streamed()->chains, model.sets(), model.streamed()->answers, kSingleRelation, lane);
}

/// For answers that are neither listed nor summed by messages. Says whether they have been listed since.
bool search_unlisted(Model& model, Ledger& ledger, Method method) {
  if (!ledger.run([&](Lane& lane) { offer_streamed(model, lane); })) return false;
  const bool can_list = model.obstacle() == Limit::None;
  if (model.funnel() && is_anytime(method) &&
      !search_funnel(*model.funnel(), model.instance(), model.catalogue(), *model.streamed(),
                     can_list ? kFunnelRoundsBeforeListing : kMostFunnelRounds, ledger)) {
    return false;
  }
  if (!can_list) ledger.give_up(model.obstacle());
  return ledger.run([&](Lane& lane) { model.list(lane); });
}

void run_alone(const Model& model, Method method, Lane& lane) {
  const std::unique_ptr<Tally> tally = model.make_tally(lane);
  prove_by_stakes(*tally);
  if (method == Method::PrimalDual) {
    run_primal_dual(*tally);
  } else if (method == Method::Greedy) {
    fill(*tally, lane.aim());
    tally->offer(kGreedy);
    lane.prove(tally->weigh_survivors(), model.sets());
  } else {
    const auto offer = [&](const Selection& selection) {
      tally->assign(selection);
      fit_and_offer(*tally, "ilp");
    };
    solve_residue({*model.listed()}, {.is_faithful = true, .on_solution = offer}, lane);
  }
}

class Anytime {
 public:
  Anytime(Model& model, Ledger& ledger) : model_(model), ledger_(ledger) {}

  /// A fresh search starts from nothing, and so tries the greedy methods and primal-dual first.
  void run(int rounds, bool is_fresh) {
    Work work = 20 * model_.pass_work() + 5000;
    if (!ledger_.run([&](Lane& lane) { open_with_greedy(lane, is_fresh); },
                     [&](Lane& lane) { open_with_relations(lane, is_fresh); }, work) ||
        !ledger_.best()) {
      return;
    }
    for (int round = 0; round < rounds; ++round, work = std::min(2 * work, kLongestRound)) {
      if (round > 1 && !ledger_.run([&](Lane& lane) { deepen(work, lane); })) return;
      if (!listed_ && model_.listed()) listed_.emplace(model_, price_);
      if (listed_) listed_->exchange(*ledger_.best());
      if (factors_) degrees_ = factors_->degrees();
      if (!ledger_.run([&](Lane& lane) { prove(lane, work); },
                       [&](Lane& lane) { improve(lane, work, round); }, work)) {
        return;
      }
      if (listed_ && listed_->is_exhausted()) return;
      const bool is_vain = model_.obstacle() == Limit::Memory || (listed_ && listed_->lacks_memory());
      if (is_vain && work > kMostVainPasses * model_.pass_work()) {
        ledger_.give_up(Limit::Memory);
      }
    }
  }

 private:
  void open_with_greedy(Lane& lane, bool is_fresh) {
    const std::unique_ptr<Tally> tally = model_.make_tally(lane);
    price_ = prove_by_stakes(*tally);
    // On a large network, turning from one relation to another too often would use up the time.
    const bool is_slow = model_.network() && model_.network()->is_large() && model_.sets().blocks() > 1;
    if (is_fresh && !is_slow) fit_and_offer(*tally, kGreedy);
  }

  void open_with_relations(Lane& lane, bool is_fresh) {
    needs_primal_dual_ = is_fresh;
    if (!is_fresh) return;
    offer_single_relations(*model_.make_tally(lane));
    if (!model_.network()) match_primal_dual(lane);
  }

  /// Keeps the promise never to cost more than primal-dual.
  void match_primal_dual(Lane& lane) {
    needs_primal_dual_ = false;
    run_primal_dual(*model_.make_tally(lane));
  }

  void deepen(Work work, Lane& lane) {
    if (model_.deepen(work, lane)) listed_.reset();
  }

  void prove(Lane& lane, Work work) {
    if (listed_) {
      listed_->prove(lane, work);
      return;
    }
    const Network& network = *model_.network();
    if (!factors_) {
      price_ = marginal_price(lane);
      factors_.emplace(network, ledger_.best()->sets, price_, model_.memory() / 2);
    }
    factors_->advance(lane, work);
    if (lane.clock() < work / 2) cool(lane, work, coolers_[0]);
  }

  /// The stake for each unit of cost that divides the best solution's sets from the rest.
  double marginal_price(Lane& lane) const {
    NetworkTally tally(*model_.network(), lane);
    tally.assign(ledger_.best()->sets);
    Weighing stakes;
    for (SetId set = 0; set < model_.sets().size(); ++set) stakes.loads.push_back(tally.stake(set));
    const Line line = best_line(stakes, model_.sets(), {.by_budget = true, .budget = lane.aim().budget});
    return line.price > 0 ? static_cast<double>(line.price) : price_;
  }

  void improve(Lane& lane, Work work, int round) {
    // On a network it takes a pass for each step, so it waits for a long round.
    if (needs_primal_dual_ && work > 2000 * model_.pass_work()) match_primal_dual(lane);
    if (lane.clock() > work / 2) return;
    if (!listed_ || (model_.network() && round % 3 == 0)) cool(lane, listed_ ? work / 2 : work, coolers_[1]);
    if (listed_ && lane.clock() < work) listed_->improve(lane, work - lane.clock());
  }

  /// Starts by turns from the best solution and from the bound's degrees.
  void cool(Lane& lane, Work until, int& runs) const {
    constexpr std::array kHeats{0.3, 0.6, 0.1, 1.0, 0.2};
    const Network& network = *model_.network();
    const auto sweeps = static_cast<int>(std::clamp<Work>(until / model_.pass_work() / 4, 10, 300));
    Selection best = ledger_.best()->sets;
    NetworkTally tally(network, lane);
    do {
      const int run = runs++;
      std::vector<double> start = degrees_;
      if (run % 2 == 0 || start.empty()) {
        start.assign(model_.sets().size(), 0);
        for (const SetId set : best) start[set] = 1;
      }
      const double heat = kHeats[run % kHeats.size()];
      tally.assign(cool_mean_field(network, lane, start, {heat, sweeps}));
      if (fit_and_offer(tally, "mean-field")) best = tally.selection();
    } while (lane.clock() < until * 3 / 4);
  }

  Model& model_;
  Ledger& ledger_;
  double price_ = 1;
  bool needs_primal_dual_ = false;
  std::optional<FactorBound> factors_;
  std::vector<double> degrees_;       // The factor bound's, as of the last round.
  std::array<int, 2> coolers_{3, 0};  // The runs of each lane so far.
  std::optional<ListedSearch> listed_;
};

}  // namespace

bool is_anytime(Method method) {
  return method == Method::Auto || method == Method::Exact;
}

void pursue(Model& model, Ledger& ledger, Method method, int rounds) {
  const bool is_fresh = !ledger.best() || ledger.best()->sets.empty();
  if (model.streamed() && !search_unlisted(model, ledger, method)) return;
  if (is_anytime(method)) {
    Anytime(model, ledger).run(rounds, is_fresh);
  } else {
    ledger.run([&](Lane& lane) { run_alone(model, method, lane); });
  }
}

void sketch_curve(const Model& model, Ledger& ledger, Method method, Frontier& frontier) {
  if (model.streamed()) {
    for (const Chain& chain : model.streamed()->chains) frontier.add(chain, model.sets());
    ledger.run([&](Lane& lane) { lane.prove(model.streamed()->weighing, model.sets()); });
    return;
  }
  std::array<std::vector<Chain>, 2> chains;
  const auto whole = [&](Lane& lane) {
    const std::unique_ptr<Tally> tally = model.make_tally(lane);
    prove_by_stakes(*tally);
    Chain& chain = chains[0].emplace_back();
    if (method == Method::PrimalDual) {
      run_primal_dual(*tally, &chain);
    } else {
      fill(*tally, {.by_budget = true}, {}, &chain);
    }
    if (is_anytime(method) && tally->is_grouped()) chains[0].push_back(chain_through(*tally));
  };
  const auto single_relations = [&](Lane& lane) {
    if (!is_anytime(method) || model.sets().blocks() < 2) return;
    const std::unique_ptr<Tally> tally = model.make_tally(lane);
    for (std::size_t block = 0; block < std::min(model.sets().blocks(), kMostSingleRelations); ++block) {
      tally->assign({});
      fill(*tally, {.by_budget = true}, block, &chains[1].emplace_back());
      if (tally->is_grouped()) chains[1].push_back(chain_through(*tally));
    }
  };
  ledger.run(whole, single_relations, 20 * model.pass_work());
  for (std::vector<Chain>& found : chains) {
    for (Chain& chain : found) frontier.add(std::move(chain), model.sets());
  }
}

}  // namespace delprop::cover
