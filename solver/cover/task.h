// What the entry points share: a form and an incumbent, and the way between exact counts and doubles.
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

  /// Exact. `survivors` is the selection's count as a double, or Chain::kUncounted.
  Count removed_by(const Selection& selection, double survivors) const;
  /// Proven: nothing within the budget removes more.
  Count most_removed(Cost budget) const;
  /// An earlier result in terms of these sets, if it can be put so. It borrows the method's name.
  std::optional<Candidate> candidate_of(const CoverSolution& solution) const;
  /// A selection that needs no search, and removes all that can be removed.
  Candidate everything() const;
  /// For when a limit has left no result.
  [[noreturn]] void fail() const;

 private:
  Count answers_;
  Incumbent incumbent_;
  FormChooser chooser_;
  Cost cheapest_;
};

}  // namespace delprop::cover
