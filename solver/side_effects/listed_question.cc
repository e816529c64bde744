#include "solver/side_effects/listed_question.h"

#include <algorithm>
#include <cmath>

namespace delprop::side_effects {

Assignment::Assignment(const ListedQuestion& question, Worker& worker) : question_(question) {
  evaluators_.reserve(question.systems.size());
  for (const cover::SetSystem& system : question.systems) evaluators_.emplace_back(system, worker);
}

double Assignment::value(Criterion criterion) const {
  if (criterion == kCost) return static_cast<double>(evaluators_[0].cost());
  const double survivors = evaluators_[criterion - 1].estimate();
  return criterion == kSurvivors ? survivors : question_.system(criterion).total - survivors;
}

double Assignment::gain(Criterion criterion, SetId set) {
  return criterion == kCost ? static_cast<double>(question_.sets().costs[set])
                            : evaluators_[criterion - 1].gain(set);
}

double Assignment::share(Criterion criterion, SetId set) {
  return criterion == kCost ? gain(kCost, set) : evaluators_[criterion - 1].share(set);
}

void Assignment::flip(SetId set) {
  for (cover::ListedEvaluator& evaluator : evaluators_) evaluator.flip(set);
}

void Assignment::assign(const Selection& selection) {
  for (const SetId set : evaluators_[0].difference_from(selection)) flip(set);
}

ScoredSelection Assignment::scored(std::string_view method) const {
  ScoredSelection scored{.sets = selection(), .method = method};
  for (Criterion criterion = 0; criterion < question_.criteria(); ++criterion) {
    if (question_.error(criterion) > 0) return {scored.sets, question_.recount(scored.sets), method};
    scored.values.emplace_back(std::llround(value(criterion)));
  }
  return scored;
}

double Subproblem::cap(Criterion criterion) const {
  return caps_[criterion] ? caps_[criterion]->convert_to<double>() + question_->error(criterion) : kUncapped;
}

double Subproblem::cutoff() const {
  return best_ ? best_->values[objective_].convert_to<double>() - 1 + question_->error(objective_)
               : cap(objective_);
}

bool Subproblem::offer(const ScoredSelection& scored) {
  for (Criterion criterion = 0; criterion < caps_.size(); ++criterion) {
    if (caps_[criterion] && scored.values[criterion] > *caps_[criterion]) return false;
  }
  if (!best_ || scored.values[objective_] < best_->values[objective_]) best_ = scored;
  return true;
}

bool Subproblem::offer(const Assignment& state, std::string_view method) {
  for (Criterion criterion = 0; criterion < caps_.size(); ++criterion) {
    if (state.value(criterion) > cap(criterion)) return false;
  }
  return state.value(objective_) > cutoff() || offer(state.scored(method));
}

void Subproblem::prove(const Count& bound) {
  bound_ = std::max(bound_, best_ ? std::min(bound, best_->values[objective_]) : bound);
}

void Subproblem::prove_within_cutoff(double bound) {
  if (bound > cutoff() || bound == kUncapped) return exhaust();
  prove(Count(std::ceil(std::max(bound - question_->error(objective_), 0.0))));
}

void Subproblem::exhaust() {
  is_exhausted_ = true;
  if (best_) bound_ = best_->values[objective_];
}

void Subproblem::merge(const Subproblem& other) {
  if (other.best_) offer(*other.best_);
  prove(other.bound_);
  if (other.is_exhausted_) exhaust();
}

}  // namespace delprop::side_effects
