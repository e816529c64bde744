// What the entry points in cover.h share: the form of the answers, the incumbent, and the conversions between
// exact counts and the search's doubles.
#pragma once

#include "base/count.h"
#include "solver/cover/cover.h"
#include "solver/cover/search/form_chooser.h"

namespace delprop::cover {

class Task {
 public:
  /// Builds the form, as far as the limits allow.
  Task(const Instance& instance, const Count& answers, SearchPurpose purpose, const SearchOptions& options,
       const Control& control);

  FormChooser& chooser() { return chooser_; }
  Incumbent& incumbent() { return incumbent_; }
  double answers() const { return answers_.convert_to<double>(); }

  Cutoff cutoff_to_remove(const Count& k) const;
  Cutoff cutoff_within(Cost budget) const;

  /// Returns the exact weight of the answers that the selection removes. `survivors` is the selection's count
  /// as a double, or Chain::kUncounted.
  Count removed_by(const Selection& selection, double survivors) const;
  /// Returns a proven upper bound on the answers that any selection within the budget removes.
  Count most_removed(Cost budget) const;
  /// Translates an earlier result to this task's sets, if that is possible. The candidate's `method` points
  /// into `solution`.
  std::optional<Candidate> candidate_of(const CoverSolution& solution) const;
  /// A selection that needs no search, and removes all that can be removed.
  Candidate everything() const;
  /// Throws the Fault or Stopped that explains why a limit left no result.
  [[noreturn]] void fail() const;

 private:
  Count answers_;
  Incumbent incumbent_;
  FormChooser chooser_;
  Cost cheapest_;
};

}  // namespace delprop::cover
