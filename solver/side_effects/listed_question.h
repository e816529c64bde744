// A question with side effects, listed: one set system for the query and one for each side query.
#pragma once

#include <cassert>
#include <cstddef>
#include <functional>
#include <limits>
#include <optional>
#include <string_view>
#include <vector>

#include "base/count.h"
#include "solver/cover/listed/listed_evaluator.h"

namespace delprop::side_effects {

using cover::Selection;
using cover::SetId;
using cover::Work;
using cover::Worker;

/// The index of a quantity by which selections are ranked; less is better in each. The cost and the query's
/// survivors come first, and then the loss of each side query.
using Criterion = std::size_t;
inline constexpr Criterion kCost = 0;
inline constexpr Criterion kSurvivors = 1;
inline constexpr Criterion kFirstLoss = 2;
inline constexpr double kUncapped = std::numeric_limits<double>::infinity();

struct ListedQuestion {
  /// The set system of each criterion from kSurvivors on. All are over the same sets.
  std::vector<cover::SetSystem> systems;
  /// Computes every criterion of a selection in exact arithmetic, for weights that a double cannot hold.
  std::function<std::vector<Count>(const Selection&)> recount;

  const cover::Sets& sets() const { return systems[0].sets; }
  std::size_t criteria() const { return systems.size() + 1; }
  const cover::SetSystem& system(Criterion criterion) const { return systems[criterion - 1]; }
  /// How far a criterion can be off as a double.
  double error(Criterion criterion) const {
    const double total = criterion == kCost ? 0 : system(criterion).total;
    return total < cover::kExactLimit ? 0 : 1e-9 * total;
  }
};

struct ScoredSelection {
  Selection sets;
  std::vector<Count> values;  ///< The value of each criterion.
  std::string_view method;
};

/// A selection that changes one set at a time, with every criterion kept up to date.
class Assignment {
 public:
  Assignment(const ListedQuestion& question, Worker& worker);

  bool is_deleted(SetId set) const { return evaluators_[0].is_deleted(set); }
  Selection selection() const { return evaluators_[0].selection(); }
  double value(Criterion criterion) const;
  /// By how much flipping the set would change the criterion.
  double gain(Criterion criterion, SetId set);
  /// What the gain would be if each answer were split among its matches. It is above 0 even where the set
  /// cuts only some of an answer's matches.
  double share(Criterion criterion, SetId set);
  void flip(SetId set);
  void assign(const Selection& selection);
  ScoredSelection scored(std::string_view method) const;

 private:
  const ListedQuestion& question_;
  std::vector<cover::ListedEvaluator> evaluators_;
};

/// One step of the lexicographic search: the least of one criterion, with a cap on any of them.
class Subproblem {
 public:
  Subproblem(const ListedQuestion& question, Criterion objective, std::vector<std::optional<Count>> caps)
      : question_(&question), objective_(objective), caps_(std::move(caps)) {
    assert(caps_.size() == question.criteria() && objective < caps_.size());
  }

  const ListedQuestion& question() const { return *question_; }
  Criterion objective() const { return objective_; }
  /// Returns the criterion's cap, or kUncapped. It includes the rounding error, so a value above it surely
  /// breaks the cap.
  double cap(Criterion criterion) const;
  /// Returns the highest objective that would be an improvement. Like cap(), it includes the rounding error.
  double cutoff() const;

  const std::optional<ScoredSelection>& best() const { return best_; }
  const Count& bound() const { return bound_; }
  /// Whether best() is proven optimal or, if there is no best(), the caps are proven impossible to meet.
  bool is_closed() const { return is_exhausted_ || (best_ && bound_ >= best_->values[objective_]); }

  /// Says whether the selection keeps to the caps, and stores it if it is the best so far.
  bool offer(const ScoredSelection& scored);
  bool offer(const Assignment& state, std::string_view method);
  void prove(const Count& bound);
  /// Records a lower bound that holds for the solutions within the cutoff.
  void prove_within_cutoff(double bound);
  /// Notes that nothing within the cutoff is left.
  void exhaust();
  /// Takes what a copy of this subproblem has found.
  void merge(const Subproblem& other);

 private:
  const ListedQuestion* question_;
  Criterion objective_;
  std::vector<std::optional<Count>> caps_;
  std::optional<ScoredSelection> best_;
  Count bound_;
  bool is_exhausted_ = false;
};

}  // namespace delprop::side_effects
