// What the entry points share: a model and a ledger, and the way between exact counts and doubles.
#pragma once

#include "base/count.h"
#include "solver/cover/search/model.h"

namespace delprop::cover {

class Task {
 public:
  /// Builds the model, as far as the limits allow.
  Task(const Instance& instance, const Count& answers, Scope scope, const SearchOptions& options,
       const Control& control);

  Model& model() { return model_; }
  Ledger& ledger() { return ledger_; }
  double answers() const { return answers_.convert_to<double>(); }

  Aim aim_to_remove(const Count& k) const;
  Aim aim_within(Cost budget) const;

  /// Exact. `survivors` is the selection's count as a double, or Chain::kUncounted.
  Count removed_by(const Selection& selection, double survivors) const;
  /// Proven: nothing within the budget removes more.
  Count most_removed(Cost budget) const;
  /// A selection that needs no search, and removes all that can be removed.
  Candidate everything() const;
  /// For when a limit has left no result.
  [[noreturn]] void fail() const;

 private:
  Count answers_;
  Ledger ledger_;
  Model model_;
  Cost cheapest_;
};

}  // namespace delprop::cover
