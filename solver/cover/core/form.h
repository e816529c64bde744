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

/// Gradients are taken at probabilities at least this far from 0 and 1, so that dividing by them is safe.
inline constexpr double kLeastChance = 1e-11;

inline constexpr std::string_view kGreedy = name_of(Technique::Greedy);
inline constexpr std::string_view kSingleRelation = "single-relation";
inline constexpr std::string_view kMarginalGains = "marginal-gains";

/// Whether the method keeps improving its solution and its bound until a limit stops it.
constexpr bool is_anytime(Method method) {
  return method == Method::Auto || method == Method::Exact;
}

/// A form's own techniques, at work on one cutoff. Each call works until the worker's clock reaches `until`,
/// or returns early if it has nothing to do.
class FormSearch {
 public:
  virtual ~FormSearch() = default;

  /// Shares the best solution and other results among the workers. It is called between rounds, when none is
  /// running.
  virtual void exchange(const Candidate& /*best*/) {}
  /// Works on the lower bound. Only the first worker calls this.
  virtual void prove(Worker& /*worker*/, Work /*until*/) {}
  /// Looks for better solutions. Several workers may call this at once.
  virtual void improve(Worker& /*worker*/, Work /*until*/) {}
  /// Whether branching has searched everything.
  virtual bool is_exhausted() const { return false; }
  /// Whether more time could close the gap between the solution and the bound.
  virtual bool can_close() const { return false; }
  /// Whether the memory limit is what keeps the gap from closing.
  virtual bool lacks_memory() const { return false; }
};

class Form {
 public:
  explicit Form(const Sets& sets) : sets_(sets) {}
  virtual ~Form() = default;

  const Sets& sets() const { return sets_; }
  virtual std::string_view name() const = 0;
  /// The approximate work of one pass over the answers.
  virtual Work pass_work() const = 0;
  /// The relative error of a count beyond 2^53.
  virtual double rounding() const = 0;
  /// Whether marginal gains are kept up to date from one deletion to the next, as greedy and primal-dual
  /// need.
  virtual bool is_incremental() const = 0;

  /// Returns the expected survivors if each set is kept with its probability in `keep`. Adds the derivatives
  /// by those probabilities, the marginal gains, to `gains`. Both may be estimates, from a sample that `draw`
  /// picks.
  virtual double gradient(std::span<const double> keep, std::span<double> gains, std::uint64_t draw,
                          Worker& worker) const = 0;

  /// Finds the prefix of `order` that suits the worker's cutoff, counts its survivors exactly, and offers it.
  /// `order` must hold every set.
  virtual void offer_prefix(Selection order, std::string_view method, Worker& worker) const = 0;
  /// Puts back the sets that `solution` does not need to reach the target, and offers the rest.
  virtual void drop_redundant(const Candidate& solution, Worker& worker) const = 0;

  /// Proves a first bound and offers the method's first solutions, which it may skip unless the search
  /// `is_fresh`, with no solution yet. Workers 0 and 1 each do a part.
  virtual void open(Method method, bool is_fresh, Worker& worker) const = 0;
  /// Runs primal-dual unless that is too slow for a round of `work`, and says whether it did.
  virtual bool try_primal_dual(Work /*work*/, Worker& /*worker*/) const { return false; }
  /// Adds the method's nested solutions to `chains`, for a curve. Workers 0 and 1 each do a part.
  virtual void add_chains(Method method, Worker& worker, std::vector<Chain>& chains) const = 0;
  /// Returns nested solutions of which `selection` is one, or an empty chain if the form cannot find them.
  virtual Chain chain_through(const Selection& /*selection*/, Worker& /*worker*/) const { return {}; }

  virtual std::unique_ptr<FormSearch> search(std::size_t /*workers*/, Worker& /*worker*/) const {
    return std::make_unique<FormSearch>();
  }

 private:
  const Sets& sets_;
};

}  // namespace delprop::cover
