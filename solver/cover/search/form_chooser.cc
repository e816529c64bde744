#include "solver/cover/search/form_chooser.h"

#include <cassert>
#include <cmath>
#include <new>

#include "base/machine.h"
#include "solver/cover/forms/counted_form.h"
#include "solver/cover/forms/elimination_form.h"
#include "solver/cover/forms/listed_form.h"
#include "solver/cover/forms/stream_form.h"
#include "solver/cover/forms/tree_form.h"
#include "solver/cover/junction_tree/bags.h"
#include "solver/cover/listed/integer_program.h"

namespace delprop::cover {
namespace {

constexpr double kInfinite = std::numeric_limits<double>::infinity();
/// A join with fewer matches than this is listed without trying another form.
constexpr double kFewMatches = 20'000;
/// With more derivations than this, variable elimination goes before listing, which would take long.
constexpr double kManyDerivations = 200'000;
/// A junction tree is used if the matches are this many times its rows.
constexpr double kLeastSaving = 4;
/// The work of listing one match, and of grouping one under its answer.
constexpr double kWorkToList = 100;
constexpr double kWorkToGroup = 500;
/// How many matches each form may take on for each second of the time limit, so that time is left to search.
constexpr double kListedInASecond = 1.5e6;
constexpr double kGroupedInASecond = 0.6e6;
constexpr double kBaggedInASecond = 4e6;
constexpr double kStreamedInASecond = 1e7;

/// Returns the bytes that the search may take: half of the limit, since the data and the join need memory
/// too.
double memory_for(const SearchOptions& options) {
  return static_cast<double>(options.memory_limit.value_or(usable_memory())) / 2;
}

}  // namespace

std::optional<double> time_limit_of(const SearchOptions& options) {
  if (options.time_limit || options.method != Method::Auto) return options.time_limit;
  return kDefaultTimeLimitSeconds;
}

FormChooser::FormChooser(const Instance& instance, double answers, SearchPurpose purpose,
                         const SearchOptions& options)
    : parallel_rows_(instance, options.method != Method::Ilp && instance.loss == Loss::All),
      instance_(parallel_rows_.instance()),
      catalogue_(instance_, options.method != Method::Ilp),
      is_plain_ilp_(options.method == Method::Ilp),
      may_list_later_(purpose == SearchPurpose::OneGoal && is_anytime(options.method)),
      by_head_(instance.loss == Loss::Any ||
               (purpose != SearchPurpose::EveryAnswer && !matches_are_answers(instance_))),
      answers_(answers),
      matches_(matches_are_answers(instance_) && !is_weighted(instance_) ? answers : 0),
      memory_(memory_for(options)),
      seconds_(time_limit_of(options)) {
  for (const Body& body : instance.bodies) width_ = std::max(width_, body.atoms.size());
  if (purpose != SearchPurpose::EveryAnswer) return;
  for (Body& body : instance_.bodies) body = unweighted(std::move(body));
}

double FormChooser::most_in_memory() const {
  const auto width = static_cast<double>(width_);
  const double bytes = (by_head_ ? 110 : 70) + 16 * width;
  constexpr double kMostCells = 0x1p31;
  return std::min(memory_ / bytes, kMostCells / (width + 1));
}

double FormChooser::most_in_time(double in_a_second) const {
  return is_plain_ilp_ || !seconds_ ? kInfinite : std::max(1.0, *seconds_) * in_a_second;
}

double FormChooser::most_listed() const {
  return std::min(most_in_memory(),
                  most_in_time(by_head_ && may_list_later_ ? kGroupedInASecond : kListedInASecond));
}

Limit FormChooser::listing_limit() const {
  if (is_listed_ || matches_ <= most_listed()) return Limit::None;
  return most_listed() < most_in_memory() ? Limit::Time : Limit::Memory;
}

std::size_t FormChooser::workers() const {
  assert(form_);
  constexpr double kBytesForEachCell = 24;
  const double room = memory_ / (kBytesForEachCell *
                                 (static_cast<double>(form_->pass_work()) + (is_listed_ ? matches_ : 0) + 1));
  return std::clamp<std::size_t>(
      static_cast<std::size_t>(std::min(room, static_cast<double>(usable_threads()))), 2, kMostWorkers);
}

double FormChooser::relative_error() const {
  return answers_ < double{kExactLimit} ? 0 : form_ ? form_->rounding() : 0x1p-52;
}

double FormChooser::grid() const {
  // The grid is coarse enough to cover the rounding of a product of weights.
  return answers_ < double{kExactLimit}
             ? 0
             : std::ldexp(1.0, std::ilogb(answers_ * static_cast<double>(width_ + 1)) - 49);
}

void FormChooser::build(Worker& worker) {
  if (matches_ == 0) {
    for (const Body& body : instance_.bodies)
      matches_ += count_up_to(body, by_head_ ? most_listed() : kInfinite, worker);
    if (!by_head_ && !is_weighted(instance_)) answers_ = matches_;
  }
  if (instance_.loss == Loss::Any) {
    list(worker);
    return;
  }
  if (try_junction_tree(worker) || try_elimination(worker)) return;
  if (listing_limit() == Limit::None) {
    list(worker);
    return;
  }
  constexpr double kBytesForEachHead = 80;
  const bool heads_fit = !by_head_ || is_weighted(instance_) || answers_ * kBytesForEachHead <= memory_;
  if (is_plain_ilp_ || !heads_fit) throw std::bad_alloc();
  if (worker.uses(Technique::Counting) && !by_head_ && matches_ > most_in_time(kStreamedInASecond)) {
    form_ = std::make_shared<CountedForm>(instance_, catalogue_, answers_, worker);
  } else {
    form_ = std::make_shared<StreamForm>(instance_, catalogue_,
                                         StreamForm::Size{answers_, matches_, memory_, by_head_}, worker);
  }
}

bool FormChooser::try_junction_tree(Worker& worker) {
  const bool can_list = listing_limit() == Limit::None;
  // Beyond 2^53 no listing follows a tree, and only a listing can be searched to the end.
  const double few = grid() == 0 ? kFewMatches : kManyDerivations;
  if (!worker.uses(Technique::JunctionTree) || by_head_ || is_plain_ilp_ || (matches_ <= few && can_list))
    return false;
  const double most_rows =
      std::min({memory_ / (24 + 8 * static_cast<double>(width_)), 0x1p31, most_in_time(kBaggedInASecond),
                can_list ? matches_ / kLeastSaving : kInfinite});
  std::optional<JunctionTree> tree = build_junction_tree(instance_, catalogue_, answers_, most_rows, worker);
  if (!tree || (can_list && static_cast<double>(tree->rows) * kLeastSaving > matches_)) return false;
  form_ = tree_ = std::make_shared<TreeForm>(std::move(*tree), memory_ / 2);
  return true;
}

bool FormChooser::try_elimination(Worker& worker) {
  const bool is_wanted = listing_limit() != Limit::None || (may_list_later_ && matches_ > kManyDerivations);
  // The flow adds up the derivations of an answer in a double, which must not overflow.
  if (!worker.uses(Technique::Elimination) || !is_wanted || !by_head_ || is_plain_ilp_ || !(matches_ < 1e250))
    return false;
  constexpr double kBytesForEachRow = 48;
  std::optional<Elimination> elimination =
      Elimination::build(instance_, std::min(memory_ / kBytesForEachRow, 0x1p31), worker);
  if (elimination)
    form_ =
        std::make_shared<EliminationForm>(std::move(*elimination), instance_, catalogue_, answers_, worker);
  return elimination.has_value();
}

void FormChooser::list(Worker& worker) {
  std::size_t rows = 0;
  for (const Body& body : instance_.bodies) {
    for (const BoundAtom& atom : body.atoms) rows += atom.size;
  }
  // Where each row is a set of its own, no two matches have the same sets.
  const bool merge = !is_plain_ilp_ && (by_head_ || rows != sets().size());
  SetSystem system = list_answers(instance_, catalogue_, by_head_, merge, worker, grid());
  if (is_plain_ilp_ && program_bytes(system) > memory_) throw std::bad_alloc();
  if (!is_plain_ilp_) system = without_dominated_sets(std::move(system), worker);
  form_ = std::make_shared<ListedForm>(sets(), Listing{std::move(system), memory_ / 2, tree_});
  is_listed_ = true;
}

Work FormChooser::work_with_listing(Work work) const {
  const bool lists = will_list() && matches_ * kWorkToList <= static_cast<double>(work);
  return lists ? std::max(work, static_cast<Work>(matches_ * kWorkToGroup)) : work;
}

bool FormChooser::try_listing(Work work, Worker& worker) {
  if (is_listed_ || relative_error() > 0) return false;
  const double affordable = static_cast<double>(work) / kWorkToList;
  if (worker.uses(Technique::Twins) && tree_ && !twins_ && instance_.bodies.size() == 1 &&
      !catalogue_.has_self_join()) {
    twins_.emplace(instance_.bodies[0], catalogue_);
    twin_matches_ = count_up_to(twins_->body(), std::min(most_listed(), matches_ / 2), worker);
  }
  const bool twins_help = twins_ && twin_matches_ <= std::min(most_listed(), matches_ / 2);
  // Beside the twins' listing, the full one adds only what branching can prove, so it waits longer.
  constexpr double kDelayBesideTwins = 50;
  if (will_list() && matches_ * (twins_help ? kDelayBesideTwins : 1) <= affordable) {
    list(worker);
    return true;
  }
  if (form_ != tree_ || !twins_help || twin_matches_ > affordable) return false;
  SetSystem classes = without_dominated_sets(twins_->list_answers(worker), worker);
  form_ = std::make_shared<ListedForm>(sets(), Listing{std::move(classes), memory_ / 2, tree_, &*twins_});
  return true;
}

}  // namespace delprop::cover
