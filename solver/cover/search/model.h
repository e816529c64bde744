// Chooses how to hold an instance's answers, within the limits on time and memory.
#pragma once

#include <memory>
#include <optional>

#include "solver/cover/core/catalogue.h"
#include "solver/cover/core/evaluator.h"
#include "solver/cover/core/parallel_rows.h"
#include "solver/cover/elimination/elimination.h"
#include "solver/cover/junction_tree/junction_tree.h"
#include "solver/cover/listed/listing.h"
#include "solver/cover/search/stream.h"

namespace delprop::cover {

/// The time limit in force.
std::optional<double> time_limit_of(const SearchOptions& options);

/// Where all the answers must go, each match can count as an answer of its own.
enum class Purpose : std::uint8_t { OneGoal, EveryAnswer, WholeCurve };

class Model {
 public:
  Model(const Instance& instance, double answers, Purpose purpose, const SearchOptions& options);
  Model(const Model&) = delete;
  Model& operator=(const Model&) = delete;

  /// Makes one of junction tree(), listed() and streamed(). Throws std::bad_alloc if none fits in memory.
  void build(Worker& worker);
  /// Makes listed(), in place of streamed(). Needs there to be no obstacle().
  void list(Worker& worker);
  /// Beside a junction tree, lists the twin classes and later the answers, once that is worth `work`.
  /// Says whether listed() changed.
  bool deepen(Work work, Worker& worker);
  /// What keeps the answers from being listed one by one, if anything does.
  Limit obstacle() const;

  const ParallelRows& parallel_rows() const { return parallel_rows_; }
  /// With each class of parallel rows as one tuple.
  const Instance& instance() const { return instance_; }
  const Catalogue& catalogue() const { return catalogue_; }
  const Sets& sets() const { return catalogue_.sets(); }
  double memory() const { return memory_; }
  /// The relative error of a number of survivors.
  double relative_error() const;

  const std::optional<JunctionTree>& tree() const { return tree_; }
  const std::optional<SetSystem>& listed() const { return listed_; }
  /// Not null if the sets of listed() are classes of twins.
  const Twins* twins() const { return is_listed_by_class_ ? &*twins_ : nullptr; }
  const std::optional<Streamed>& streamed() const { return streamed_; }
  /// If there is one, streamed() came from it.
  const std::optional<Elimination>& elimination() const { return elimination_; }

  /// On the junction tree, or else the listing.
  std::unique_ptr<Evaluator> make_evaluator(Worker& worker) const;
  /// About the work of one pass over that.
  Work pass_work() const;

 private:
  double most_in_memory() const;
  double most_listed() const;
  bool open_elimination(Worker& worker);

  ParallelRows parallel_rows_;
  const Instance& instance_;
  Catalogue catalogue_;
  bool is_plain_;
  bool may_list_later_;
  bool by_head_;
  double answers_;
  double matches_ = 0;  // 0 until counted.
  std::size_t width_ = 0;
  double memory_;
  std::optional<double> seconds_;

  std::optional<JunctionTree> tree_;
  std::optional<SetSystem> listed_;
  std::optional<Streamed> streamed_;
  std::optional<Elimination> elimination_;
  std::optional<Twins> twins_;
  double twin_matches_ = 0;
  bool is_listed_by_class_ = false;
};

}  // namespace delprop::cover
