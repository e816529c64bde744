// A form is one way to hold the answers. The search asks the same three things of each: marginal gains, exact
// counts, and bounds.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "solver/cover/core/incumbent.h"

namespace delprop::cover {

/// Gradients are taken this far inside the chances 0 and 1.
inline constexpr double kLeastChance = 1e-11;

inline constexpr std::string_view kGreedy = name_of(Technique::Greedy);
inline constexpr std::string_view kSingleRelation = "single-relation";
inline constexpr std::string_view kMarginalGains = "marginal-gains";

constexpr bool is_anytime(Method method) {
  return method == Method::Auto || method == Method::Exact;
}

/// A form's own techniques, at work on one cutoff. Each call works until the worker's clock reaches `until`,
/// or returns early if it has nothing to do.
class FormSearch {
 public:
  virtual ~FormSearch() = default;

  /// Between rounds, passes on what each worker may know of the others' work.
  virtual void exchange(const Candidate& /*best*/) {}
  /// For the first worker alone.
  virtual void prove(Worker& /*worker*/, Work /*until*/) {}
  /// For any workers at once.
  virtual void improve(Worker& /*worker*/, Work /*until*/) {}
  /// Whether branching has searched everything.
  virtual bool is_exhausted() const { return false; }
  /// Whether more time could close the gap, and if not, whether memory is what stands in the way.
  virtual bool can_close() const { return false; }
  virtual bool lacks_memory() const { return false; }
};

class Form {
 public:
  explicit Form(const Sets& sets) : sets_(sets) {}
  virtual ~Form() = default;

  const Sets& sets() const { return sets_; }
  virtual std::string_view name() const = 0;
  /// About the work of one pass.
  virtual Work pass_work() const = 0;
  /// The relative error of a count beyond 2^53.
  virtual double rounding() const = 0;
  /// Whether marginal gains are kept up to date from one deletion to the next, as greedy and primal-dual
  /// need.
  virtual bool is_incremental() const = 0;

  /// The survivors to expect if each set is kept with its own chance. Adds the derivatives by those chances,
  /// the marginal gains, to `gains`. Both may be estimates, from a sample that `draw` picks.
  virtual double gradient(std::span<const double> keep, std::span<double> gains, std::uint64_t draw,
                          Worker& worker) const = 0;

  /// Offers the prefix of an order of all the sets that suits the cutoff, counted exactly.
  virtual void offer_prefix(Selection order, std::string_view method, Worker& worker) const = 0;
  /// Offers what is left of a solution for a target, without the sets that it can do without.
  virtual void drop_redundant(const Candidate& solution, Worker& worker) const = 0;

  /// Proves a first bound and, if `is_fresh`, offers the method's first solutions. Two workers share the job.
  virtual void open(Method method, bool is_fresh, Worker& worker) const = 0;
  /// Runs primal-dual unless that is too slow for a round of `work`, and says whether it did.
  virtual bool try_primal_dual(Work /*work*/, Worker& /*worker*/) const { return false; }
  /// Adds the method's nested solutions, for a curve. Two workers share the job.
  virtual void add_chains(Method method, Worker& worker, std::vector<Chain>& chains) const = 0;
  /// Nested solutions, of which one is the selection; perhaps none.
  virtual Chain chain_through(const Selection& /*selection*/, Worker& /*worker*/) const { return {}; }

  virtual std::unique_ptr<FormSearch> search(std::size_t /*workers*/, Worker& /*worker*/) const {
    return std::make_unique<FormSearch>();
  }

 private:
  const Sets& sets_;
};

}  // namespace delprop::cover
