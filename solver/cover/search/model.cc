#include "solver/cover/search/model.h"

#include <new>

#include "base/machine.h"
#include "solver/cover/junction_tree/bags.h"
#include "solver/cover/junction_tree/tree_evaluator.h"
#include "solver/cover/listed/integer_program.h"
#include "solver/cover/listed/listed_evaluator.h"
#include "solver/cover/search/elimination_search.h"

namespace delprop::cover {
namespace {

constexpr double kInfinite = std::numeric_limits<double>::infinity();
/// So few matches are listed at once.
constexpr double kFewMatches = 20'000;
/// Listing so many takes long enough that variable elimination goes first.
constexpr double kManyDerivations = 200'000;
/// A junction tree is used if the matches are this many times its rows.
constexpr double kLeastSaving = 4;
/// What leaves time to search, for each second of the limit.
constexpr double kListedInASecond = 1.5e6;
constexpr double kBaggedInASecond = 4e6;
constexpr double kStreamedInASecond = 1e7;

/// Half of the limit, since the data and the join need memory too.
double memory_for(const SearchOptions& options) {
  return static_cast<double>(options.memory_limit.value_or(usable_memory())) / 2;
}

bool has_distinct_matches(const Instance& instance) {
  return instance.bodies.size() == 1 && is_full(instance.bodies[0]);
}

}  // namespace

std::optional<double> time_limit_of(const SearchOptions& options) {
  if (options.time_limit || options.method != Method::Auto) return options.time_limit;
  return kDefaultTimeLimitSeconds;
}

Model::Model(const Instance& instance, double answers, Purpose purpose, const SearchOptions& options)
    : parallel_rows_(instance, options.method != Method::Ilp),
      instance_(parallel_rows_.instance()),
      catalogue_(instance_, options.method != Method::Ilp),
      is_plain_(options.method == Method::Ilp),
      may_list_later_(purpose == Purpose::OneGoal &&
                      (options.method == Method::Auto || options.method == Method::Exact)),
      by_head_(purpose != Purpose::EveryAnswer && !has_distinct_matches(instance_)),
      answers_(answers),
      matches_(has_distinct_matches(instance_) ? answers : 0),
      memory_(memory_for(options)),
      seconds_(time_limit_of(options)) {
  for (const Body& body : instance.bodies) width_ = std::max(width_, body.atoms.size());
}

double Model::most_in_memory() const {
  const auto width = static_cast<double>(width_);
  const double bytes = (by_head_ ? 110 : 70) + 16 * width;
  constexpr double kMostCells = 0x1p31;
  return std::min(memory_ / bytes, kMostCells / (width + 1));
}

double Model::most_listed() const {
  if (is_plain_ || !seconds_) return most_in_memory();
  return std::min(most_in_memory(), std::max(1.0, *seconds_) * kListedInASecond);
}

Limit Model::obstacle() const {
  if (matches_ <= most_listed()) return Limit::None;
  return most_listed() < most_in_memory() ? Limit::Time : Limit::Memory;
}

double Model::relative_error() const {
  if (answers_ < double{kExactLimit}) return 0;
  return tree_ ? tree_->rounding() : 0x1p-52;
}

void Model::build(Worker& worker) {
  if (matches_ == 0) {
    const double enough = by_head_ ? most_listed() : kInfinite;
    for (const Body& body : instance_.bodies) matches_ += count_up_to(body, enough, worker);
    if (!by_head_) answers_ = matches_;
  }
  const bool can_list = obstacle() == Limit::None;
  if (!by_head_ && !is_plain_ && (matches_ > kFewMatches || !can_list)) {
    double most_rows = std::min(memory_ / (24 + 8 * static_cast<double>(width_)), 0x1p31);
    if (seconds_) most_rows = std::min(most_rows, std::max(1.0, *seconds_) * kBaggedInASecond);
    if (can_list) most_rows = std::min(most_rows, matches_ / kLeastSaving);
    tree_ = build_junction_tree(instance_, catalogue_, matches_, most_rows, worker);
    if (tree_ && can_list && static_cast<double>(tree_->rows) * kLeastSaving > matches_) tree_.reset();
    if (tree_) return;
  }
  if ((!can_list || (may_list_later_ && matches_ > kManyDerivations)) && open_elimination(worker)) return;
  if (can_list) {
    list(worker);
    return;
  }
  constexpr double kBytesForEachHead = 80;
  if (is_plain_ || (by_head_ && answers_ * kBytesForEachHead > memory_)) throw std::bad_alloc();
  const bool is_countable =
      has_distinct_matches(instance_) && !catalogue_.has_self_join() && relative_error() == 0;
  const bool is_slow = seconds_ && matches_ > std::max(1.0, *seconds_) * kStreamedInASecond;
  streamed_ = is_countable && is_slow ? sketch_by_counting(instance_.bodies[0], catalogue_, worker)
                                      : stream_matches(instance_, catalogue_, by_head_, worker);
}

bool Model::open_elimination(Worker& worker) {
  // The flow adds up the derivations of an answer in a double.
  if (!by_head_ || is_plain_ || !(matches_ < 1e250)) return false;
  constexpr double kBytesForEachRow = 48;
  elimination_ = Elimination::build(instance_, std::min(memory_ / kBytesForEachRow, 0x1p31), worker);
  if (elimination_) streamed_ = sketch_elimination(*elimination_, instance_, catalogue_, worker);
  return elimination_.has_value();
}

void Model::list(Worker& worker) {
  streamed_.reset();
  elimination_.reset();
  listed_.reset();
  is_listed_by_class_ = false;
  std::size_t rows = 0;
  for (const Body& body : instance_.bodies) {
    for (const BoundAtom& atom : body.atoms) rows += atom.size;
  }
  // Where each row is a set of its own, no two matches have the same sets.
  const bool merge = !is_plain_ && (by_head_ || rows != sets().size());
  SetSystem system = list_answers(instance_, catalogue_, by_head_, merge, worker);
  if (is_plain_ && program_bytes(system) > memory_) throw std::bad_alloc();
  listed_ = is_plain_ ? std::move(system) : without_dominated_sets(std::move(system), worker);
}

bool Model::deepen(Work work, Worker& worker) {
  if (!tree_ || (listed_ && !is_listed_by_class_) || relative_error() > 0) return false;
  const auto affordable = static_cast<double>(work) / 100;
  if (!twins_ && instance_.bodies.size() == 1 && !catalogue_.has_self_join()) {
    twins_.emplace(instance_.bodies[0], catalogue_);
    twin_matches_ = count_up_to(twins_->body(), std::min(most_listed(), matches_ / 2), worker);
  }
  const bool twins_help = twins_ && twin_matches_ <= std::min(most_listed(), matches_ / 2);
  // Beside the twins' listing, the full one adds only what branching can prove, so it waits longer.
  if (obstacle() == Limit::None && matches_ * (twins_help ? 50 : 1) <= affordable) {
    list(worker);
    return true;
  }
  if (listed_ || !twins_help || twin_matches_ > affordable) return false;
  listed_ = without_dominated_sets(twins_->list_answers(worker), worker);
  is_listed_by_class_ = true;
  return true;
}

std::unique_ptr<Evaluator> Model::make_evaluator(Worker& worker) const {
  if (tree_) return std::make_unique<TreeEvaluator>(*tree_, worker);
  return std::make_unique<ListedEvaluator>(*listed_, worker);
}

Work Model::pass_work() const {
  return sets().size() + (tree_ ? tree_->cells : listed_ ? listed_->members.cells() : 0);
}

}  // namespace delprop::cover
