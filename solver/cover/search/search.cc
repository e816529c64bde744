#include "solver/cover/search/search.h"

#include <array>

#include "solver/cover/core/mean_field.h"

namespace delprop::cover {
namespace {

constexpr Work kLongestRound = Work{1} << 50;
/// Shorter rounds have two workers on any machine, so that a quick search ends alike on all.
constexpr Work kLeastWorkForAllCores = 50'000'000;
/// Where greedy runs, most searches end in the first rounds, so the costlier techniques wait for these many.
constexpr int kRoundsBeforeMeanField = 3;
constexpr int kRoundsBeforeListing = 2;
/// Where nothing could close the gap, the search ends after a round of this many passes: the first number for
/// an incremental form, and the second for a scanned one.
constexpr Work kMaxHopelessPasses = 20'000;
constexpr Work kMaxHopelessScans = 1'000;

class Anytime {
 public:
  Anytime(FormChooser& chooser, Incumbent& incumbent, Method method, bool is_fresh)
      : chooser_(chooser),
        incumbent_(incumbent),
        method_(method),
        is_fresh_(is_fresh),
        workers_(chooser.workers()) {}

  void run(int rounds) {
    Work work = 0;
    for (int round = 0; round < rounds; ++round, work = std::min(2 * work, kLongestRound)) {
      if (form_ != chooser_.form()) {
        // With the first form that greedy can search, the rounds start short again.
        if (!form_ || !form_->is_incremental())
          work = (form_ ? 80 : 20) * chooser_.form()->pass_work() + 5000;
        if (!switch_form()) return;
      }
      if (!form_->is_incremental() && round >= kRoundsBeforeListing) work = chooser_.work_with_listing(work);
      incumbent_.end_overtime();
      search_->exchange(*incumbent_.best());
      const auto job = [&](Worker& worker) { work_on(worker, work, round); };
      if (!incumbent_.run(job, work < kLeastWorkForAllCores ? 2 : workers_, work) || search_->is_exhausted())
        return;
      const bool is_hopeless = !search_->can_close() && !chooser_.will_list() &&
                               chooser_.listing_limit() != Limit::Time && form_ == chooser_.form();
      if (is_hopeless &&
          work > (form_->is_incremental() ? kMaxHopelessPasses : kMaxHopelessScans) * form_->pass_work()) {
        if (chooser_.listing_limit() == Limit::Memory || search_->lacks_memory())
          incumbent_.give_up(Limit::Memory);
        return;
      }
    }
  }

 private:
  /// Switches to the chooser's current form, gets first solutions and bounds from it, and sets up its search.
  /// Says whether the search should go on.
  bool switch_form() {
    const bool had_greedy = form_ && form_->is_incremental();
    search_.reset();
    form_ = chooser_.form();
    const auto open = [&](Worker& worker) {
      form_->open(method_, is_fresh_, worker);
      if (worker.index() == 1) match_primal_dual(0, worker);
    };
    if (!had_greedy && !incumbent_.run(open, 2, 20 * form_->pass_work())) return false;
    const auto prepare = [&](Worker& worker) {
      if (!incumbent_.best()) form_->offer_prefix(all_sets(form_->sets().size()), kGreedy, worker);
      search_ = form_->search(workers_, worker);
      while (fields_.size() < workers_) fields_.emplace_back(worker.seed(kMostWorkers + fields_.size()));
    };
    return form_->sets().size() > 0 && incumbent_.run(prepare) && incumbent_.best();
  }

  /// Runs primal-dual once, as soon as a round is long enough, so that the result never costs more than that
  /// method's.
  void match_primal_dual(Work work, Worker& worker) {
    if (!is_fresh_ || has_matched_primal_dual_ || !worker.uses(Technique::PrimalDual)) return;
    has_matched_primal_dual_ = form_->try_primal_dual(work, worker);
  }

  /// Does one worker's part of a round. The first worker proves bounds, and improves solutions like the
  /// others only in the time that is left.
  void work_on(Worker& worker, Work work, int round) {
    // On a form without greedy, the solutions come from rounding the bound. So the first worker keeps
    // proving, and the second does the listing.
    const std::size_t lister = form_->is_incremental() ? 0 : 1;
    const bool has_listed =
        worker.index() == lister && round >= kRoundsBeforeListing && chooser_.try_listing(work, worker);
    if (has_listed && lister == 1) return;
    if (worker.index() == 0 && !has_listed && worker.clock() < work) search_->prove(worker, work);
    if (worker.index() == 1) match_primal_dual(work, worker);
    if (worker.clock() + work / 4 >= work || (worker.index() == 0 && search_->is_exhausted())) return;
    // Mean field gets half of the remaining time if it found the best solution, and otherwise a quarter.
    const Candidate& best = *incumbent_.best();
    const bool uses_field =
        worker.uses(Technique::MeanField) && (round >= kRoundsBeforeMeanField || !form_->is_incremental());
    const Work quarters = !uses_field ? 4 : best.method == name_of(Technique::MeanField) ? 2 : 3;
    search_->improve(worker, worker.clock() + (work - worker.clock()) * quarters / 4);
    if (uses_field) fields_[worker.index()].advance(*form_, best, worker, work);
  }

  FormChooser& chooser_;
  Incumbent& incumbent_;
  Method method_;
  bool is_fresh_;  // A fresh search starts from nothing, and so tries greedy and primal-dual.
  bool has_matched_primal_dual_ = false;
  std::size_t workers_;
  std::shared_ptr<const Form> form_;  // The chooser's form as of the start of the round.
  std::unique_ptr<FormSearch> search_;
  std::vector<MeanField> fields_;
};

}  // namespace

void run_search(FormChooser& chooser, Incumbent& incumbent, Method method, int rounds) {
  if (!chooser.form()) return;
  if (is_anytime(method)) {
    Anytime(chooser, incumbent, method, !incumbent.best() || incumbent.best()->sets.empty()).run(rounds);
    return;
  }
  const bool is_open = incumbent.run([&](Worker& worker) { chooser.form()->open(method, true, worker); });
  if (is_open && !chooser.form()->is_incremental()) incumbent.give_up(chooser.listing_limit());
}

void add_nested_solutions(const FormChooser& chooser, Incumbent& incumbent, Method method,
                          ParetoFront& front) {
  if (!chooser.form()) return;
  std::array<std::vector<Chain>, 2> chains;
  const auto add_chains = [&](Worker& worker) {
    chooser.form()->add_chains(method, worker, chains[worker.index()]);
  };
  incumbent.run(add_chains, chains.size(), 20 * chooser.form()->pass_work());
  for (std::vector<Chain>& found : chains) {
    for (Chain& chain : found) front.add(std::move(chain), chooser.sets());
  }
}

}  // namespace delprop::cover
