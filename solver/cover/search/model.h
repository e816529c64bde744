// Chooses how to hold an instance's answers, within the limits on time and memory.
#pragma once

#include <memory>
#include <optional>

#include "solver/cover/core/catalogue.h"
#include "solver/cover/core/evaluator.h"
#include "solver/cover/listed/listing.h"
#include "solver/cover/junction_tree/junction_tree.h"
#include "solver/cover/core/parallel_rows.h"
#include "solver/cover/elimination/elimination.h"
#include "solver/cover/search/stream.h"

namespace delprop::cover {

/// The time limit in force.
std::optional<double> time_limit_of(const SearchOptions& options);

/// Where all the answers must go, each match can count as an answer of its own.
enum class Scope : std::uint8_t { OneGoal, EveryAnswer, WholeCurve };

class Model {
 public:
  Model(const Instance& instance, double answers, Scope scope, const SearchOptions& options);
  Model(const Model&) = delete;
  Model& operator=(const Model&) = delete;

  /// Makes one of network(), listed() and streamed(). Throws std::bad_alloc if none fits in memory.
  void build(Lane& lane);
  /// Makes listed(), in place of streamed(). Needs there to be no obstacle().
  void list(Lane& lane);
  /// Beside a network, lists the twin classes and later the answers, once that is worth `work`.
  /// Says whether listed() changed.
  bool deepen(Work work, Lane& lane);
  /// What keeps the answers from being listed one by one, if anything does.
  Limit obstacle() const;

  const Bundles& bundles() const { return bundles_; }
  /// With each bundle as one tuple.
  const Instance& instance() const { return instance_; }
  const Catalogue& catalogue() const { return catalogue_; }
  const Sets& sets() const { return catalogue_.sets(); }
  double memory() const { return memory_; }
  /// The relative error of a number of survivors.
  double doubt() const;

  const std::optional<Network>& network() const { return network_; }
  const std::optional<SetSystem>& listed() const { return listed_; }
  /// Not null if the sets of listed() are classes of twins.
  const Twins* twins() const { return is_listed_by_class_ ? &*twins_ : nullptr; }
  const std::optional<Streamed>& streamed() const { return streamed_; }
  /// If there is one, streamed() came from it.
  const std::optional<Funnel>& funnel() const { return funnel_; }

  /// On the network, or else the listing.
  std::unique_ptr<Tally> make_tally(Lane& lane) const;
  /// About the work of one pass over that.
  Work pass_work() const;

 private:
  double most_in_memory() const;
  double most_listed() const;
  bool open_funnel(Lane& lane);

  Bundles bundles_;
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

  std::optional<Network> network_;
  std::optional<SetSystem> listed_;
  std::optional<Streamed> streamed_;
  std::optional<Funnel> funnel_;
  std::optional<Twins> twins_;
  double twin_matches_ = 0;
  bool is_listed_by_class_ = false;
};

}  // namespace delprop::cover
