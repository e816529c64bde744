#include "solver/side_effects/model.h"

#include <algorithm>
#include <cmath>

namespace delprop::side_effects {

State::State(const Model& model, Worker& worker) : model_(model) {
  evaluators_.reserve(model.systems.size());
  for (const cover::SetSystem& system : model.systems) evaluators_.emplace_back(system, worker);
}

double State::value(Criterion criterion) const {
  if (criterion == kCost) return static_cast<double>(evaluators_[0].cost());
  const double survivors = evaluators_[criterion - 1].estimate();
  return criterion == kSurvivors ? survivors : model_.system(criterion).total - survivors;
}

double State::gain(Criterion criterion, SetId set) {
  return criterion == kCost ? static_cast<double>(model_.sets().costs[set])
                            : evaluators_[criterion - 1].gain(set);
}

double State::share(Criterion criterion, SetId set) {
  return criterion == kCost ? gain(kCost, set) : evaluators_[criterion - 1].share(set);
}

void State::flip(SetId set) {
  for (cover::ListedEvaluator& evaluator : evaluators_) evaluator.flip(set);
}

void State::assign(const Selection& selection) {
  for (const SetId set : evaluators_[0].difference_from(selection)) flip(set);
}

Judged State::judged(std::string_view method) const {
  Judged judged{.sets = selection(), .method = method};
  for (Criterion criterion = 0; criterion < model_.criteria(); ++criterion) {
    if (model_.error(criterion) > 0) return {judged.sets, model_.recount(judged.sets), method};
    judged.values.emplace_back(std::llround(value(criterion)));
  }
  return judged;
}

double Stage::cap(Criterion criterion) const {
  return caps_[criterion] ? caps_[criterion]->convert_to<double>() + model_->error(criterion) : kUncapped;
}

double Stage::cutoff() const {
  return best_ ? best_->values[objective_].convert_to<double>() - 1 + model_->error(objective_)
               : cap(objective_);
}

bool Stage::offer(const Judged& judged) {
  for (Criterion criterion = 0; criterion < caps_.size(); ++criterion) {
    if (caps_[criterion] && judged.values[criterion] > *caps_[criterion]) return false;
  }
  if (!best_ || judged.values[objective_] < best_->values[objective_]) best_ = judged;
  return true;
}

bool Stage::offer(const State& state, std::string_view method) {
  for (Criterion criterion = 0; criterion < caps_.size(); ++criterion) {
    if (state.value(criterion) > cap(criterion)) return false;
  }
  return state.value(objective_) > cutoff() || offer(state.judged(method));
}

void Stage::prove(const Count& bound) {
  bound_ = std::max(bound_, best_ ? std::min(bound, best_->values[objective_]) : bound);
}

void Stage::prove_within_cutoff(double bound) {
  if (bound > cutoff() || bound == kUncapped) return exhaust();
  prove(Count(std::ceil(std::max(bound - model_->error(objective_), 0.0))));
}

void Stage::exhaust() {
  is_exhausted_ = true;
  if (best_) bound_ = best_->values[objective_];
}

void Stage::merge(const Stage& other) {
  if (other.best_) offer(*other.best_);
  prove(other.bound_);
  if (other.is_exhausted_) exhaust();
}

}  // namespace delprop::side_effects
