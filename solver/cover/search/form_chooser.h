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

/// The time limit in force.
std::optional<double> time_limit_of(const SearchOptions& options);

/// Where all the answers must go, each match can count as an answer of its own.
enum class SearchPurpose : std::uint8_t { OneGoal, EveryAnswer, WholeCurve };

class FormChooser {
 public:
  FormChooser(const Instance& instance, double answers, SearchPurpose purpose, const SearchOptions& options);
  FormChooser(const FormChooser&) = delete;
  FormChooser& operator=(const FormChooser&) = delete;

  /// Makes form(). Throws std::bad_alloc if none fits in memory.
  void build(Worker& worker);
  /// Lists the twin classes and later the answers, once that is worth `work`. Says whether form() changed.
  bool deepen(Work work, Worker& worker);
  /// If a round of this length would list a projection, about as long as that takes.
  Work work_with_listing(Work work) const;
  /// Null if a limit cut build() short.
  const std::shared_ptr<const Form>& form() const { return form_; }
  /// What keeps the answers from being listed one by one, if anything does.
  Limit listing_limit() const;
  bool will_deepen() const { return !is_listed_ && listing_limit() == Limit::None && relative_error() == 0; }

  const ParallelRows& parallel_rows() const { return parallel_rows_; }
  /// With each class of parallel rows as one tuple.
  const Instance& instance() const { return parallel_rows_.instance(); }
  const Catalogue& catalogue() const { return catalogue_; }
  const Sets& sets() const { return catalogue_.sets(); }
  /// How many workers there are cores and memory for, but at least two.
  std::size_t workers() const;
  /// These two are the errors that a Cutoff allows for.
  double relative_error() const;
  double slack() const { return is_listed_ ? 3 * grid() * matches_ : 0; }

 private:
  double most_in_memory() const;
  double most_listed() const;
  /// The most matches that can be handled at this rate and still leave time to search.
  double most_in_time(double in_a_second) const;
  /// Beyond 2^53, a listing's weights are multiples of this, so that their sums are exact.
  double grid() const;
  bool try_junction_tree(Worker& worker);
  bool try_elimination(Worker& worker);
  void list(Worker& worker);

  ParallelRows parallel_rows_;
  Instance instance_;  // Without weights, where every answer must go.
  Catalogue catalogue_;
  bool is_plain_;
  bool may_list_later_;
  bool by_head_;
  double answers_;
  double matches_ = 0;  // 0 until counted.
  std::size_t width_ = 0;
  double memory_;
  std::optional<double> seconds_;

  std::shared_ptr<const Form> form_;
  std::shared_ptr<const IncrementalForm> tree_;  // Which a later listing keeps.
  std::optional<Twins> twins_;
  double twin_matches_ = 0;
  bool is_listed_ = false;
};

}  // namespace delprop::cover
