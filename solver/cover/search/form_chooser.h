// The one place that chooses the form of an instance's answers, within the limits on time and memory.
#pragma once

#include <memory>
#include <optional>

#include "solver/cover/core/catalogue.h"
#include "solver/cover/core/form.h"
#include "solver/cover/core/parallel_rows.h"
#include "solver/cover/listed/listing.h"

namespace delprop::cover {

class IncrementalForm;

/// Returns the time limit in seconds: the user's, or the default for `auto`, or none.
std::optional<double> time_limit_of(const SearchOptions& options);

/// What the form will be used for. With EveryAnswer all the answers must go, so each match can count as an
/// answer of its own.
enum class SearchPurpose : std::uint8_t { OneGoal, EveryAnswer, WholeCurve };

class FormChooser {
 public:
  FormChooser(const Instance& instance, double answers, SearchPurpose purpose, const SearchOptions& options);
  FormChooser(const FormChooser&) = delete;
  FormChooser& operator=(const FormChooser&) = delete;

  /// Makes form(). Throws std::bad_alloc if none fits in memory.
  void build(Worker& worker);
  /// Moves to a listing, of the twin classes and later of all the answers, once a round of `work` can pay for
  /// it. Says whether form() changed.
  bool try_listing(Work work, Worker& worker);
  /// Returns the work for the next round: `work`, or enough to list a projection if this round would do that.
  Work work_with_listing(Work work) const;
  /// The current form, or null if a limit cut build() short.
  const std::shared_ptr<const Form>& form() const { return form_; }
  /// What keeps the answers from being listed one by one, if anything does.
  Limit listing_limit() const;
  /// Whether a long enough round would list the answers one by one.
  bool will_list() const { return !is_listed_ && listing_limit() == Limit::None && relative_error() == 0; }

  const ParallelRows& parallel_rows() const { return parallel_rows_; }
  /// The instance with each class of parallel rows as one tuple.
  const Instance& instance() const { return parallel_rows_.instance(); }
  const Catalogue& catalogue() const { return catalogue_; }
  const Sets& sets() const { return catalogue_.sets(); }
  /// How many workers there are cores and memory for, but at least two.
  std::size_t workers() const;
  /// The values for Cutoff::relative_error and Cutoff::slack. Both are 0 below 2^53 answers.
  double relative_error() const;
  double slack() const { return is_listed_ ? 3 * grid() * matches_ : 0; }

 private:
  /// The most matches that a listing can hold within the memory limit.
  double most_in_memory() const;
  /// The most matches that can be listed within both the memory limit and the time limit.
  double most_listed() const;
  /// The most matches that can be handled at this rate and still leave time to search.
  double most_in_time(double in_a_second) const;
  /// Beyond 2^53, a listing's weights are multiples of this, so that their sums are exact.
  double grid() const;
  bool try_junction_tree(Worker& worker);
  bool try_elimination(Worker& worker);
  void list(Worker& worker);

  ParallelRows parallel_rows_;
  Instance instance_;  // The instance of `parallel_rows_`, without its weights if every answer must go.
  Catalogue catalogue_;
  bool is_plain_ilp_;  // Whether the method is `ilp`, which lists every match and reduces nothing.
  bool may_list_later_;
  bool by_head_;  // Whether matches with equal heads must be grouped into one answer.
  double answers_;
  double matches_ = 0;     // The number of matches, or 0 until they are counted.
  std::size_t width_ = 0;  // The most atoms in a rule.
  double memory_;
  std::optional<double> seconds_;

  std::shared_ptr<const Form> form_;
  /// The junction tree, if one was built. A later listing keeps it.
  std::shared_ptr<const IncrementalForm> tree_;
  std::optional<Twins> twins_;
  double twin_matches_ = 0;
  bool is_listed_ = false;
};

}  // namespace delprop::cover
