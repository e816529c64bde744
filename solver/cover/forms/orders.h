// Nested solutions where the answers are not kept: a few orders of the sets, counted together in one pass.
#pragma once

#include <array>
#include <vector>

#include "base/lists.h"
#include "solver/cover/core/catalogue.h"
#include "solver/cover/core/incumbent.h"

namespace delprop::cover {

inline constexpr std::size_t kOrders = 4;

/// A place in each order.
struct Places {
  /// A vector type, since compilers do not turn these loops into vector instructions by themselves.
  using Vector = std::int32_t __attribute__((vector_size(kOrders * sizeof(std::int32_t))));
  Vector in{};

  Places earlier(Places other) const { return {in < other.in ? in : other.in}; }
  Places later(Places other) const { return {in > other.in ? in : other.in}; }
};

/// Raises the scores of the atom's sets to their gain for cost. With `by_head`, rows with the same head
/// values share a score, since they must all go before any of their answers is sure to.
void score_atom(const Body& body, const BoundAtom& atom, const std::vector<double>& gains, bool by_head,
                const Catalogue& catalogue, std::vector<double>& scores);

/// All the sets, highest score first, with the survivors yet to be counted.
Chain chain_by_score(const std::vector<double>& scores, Worker& worker);

/// An order of the sets by their load for each unit of cost.
Chain chain_by_load(const DualSolution& dual, const Sets& sets, Worker& worker);

/// Counts where in each order the answers go: a derivation at its first set, an answer with its last one.
class Deaths {
 public:
  /// Takes up to kOrders chains, each of all the sets.
  explicit Deaths(std::vector<Chain> chains);

  /// The set's place in each order. kNoSet stands past the end.
  const Places& of_set(SetId set) const { return set == kNoSet ? places_.back() : places_[set]; }
  Places of_derivation(List sets) const;
  void count(const Places& answer, double weight) {
    for (std::size_t order = 0; order < kOrders; ++order) counts_[answer.in[order]][order] += weight;
  }
  /// Takes over the counts of a copy.
  void add(const Deaths& other);
  /// The chains, with their survivors among the answers counted.
  std::vector<Chain> finish() &&;

 private:
  std::vector<Chain> chains_;
  std::vector<Places> places_;  // The places of each set, and last those of no set.
  std::vector<std::array<double, kOrders>> counts_;
};

}  // namespace delprop::cover
