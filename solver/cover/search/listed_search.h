// The two workers' jobs on listed answers, for one cutoff. The first proves: the relaxation, then branch and
// cut on what the loads leave open. The second anneals, and so does the first when it has nothing to prove.
#pragma once

#include "solver/cover/core/random.h"
#include "solver/cover/listed/listed_evaluator.h"
#include "solver/cover/listed/relaxation.h"
#include "solver/cover/search/model.h"

namespace delprop::cover {

class ListedSearch {
 public:
  ListedSearch(const Model& model, double multiplier);

  /// Between rounds, passes on what each worker may know of the other's work.
  void exchange(const Candidate& best);
  void prove(Worker& worker, Work work);
  void improve(Worker& worker, Work work) { anneal_until(worker, worker.clock() + work, annealers_[1]); }
  /// Whether branch and cut has searched everything.
  bool is_exhausted() const { return is_exhausted_; }
  /// Whether the last try at branch and cut would not fit in memory.
  bool lacks_memory() const { return lacks_memory_; }

 private:
  struct Annealer {
    Random random;
    double multiplier = 0;
    int runs = 0;
    Selection elite;
  };

  void anneal_until(Worker& worker, Work until, Annealer& annealer) const;
  void deliver(ListedEvaluator& evaluator, std::string_view method) const;
  void branch(ListedEvaluator& evaluator, Work work);

  const Model& model_;
  const SetSystem& system_;
  std::optional<Relaxation> relaxation_;
  std::vector<Annealer> annealers_;
  Selection best_;                 // As of the last exchange.
  std::vector<double> lp_values_;  // The same, of the relaxation.
  bool is_exhausted_ = false;
  bool lacks_memory_ = false;
};

}  // namespace delprop::cover
