// Nested solutions for the forms that do not store the answers: a few orders of the sets, whose prefixes are
// all counted together in one pass.
#pragma once

#include <array>
#include <vector>

#include "base/lists.h"
#include "solver/cover/core/catalogue.h"
#include "solver/cover/core/incumbent.h"

namespace delprop::cover {

inline constexpr std::size_t kOrders = 4;

/// A position in each of the kOrders orders.
struct Places {
  /// This is a SIMD type, since compilers do not vectorise the plain loops by themselves.
  using Vector = std::int32_t __attribute__((vector_size(kOrders * sizeof(std::int32_t))));
  Vector in{};

  Places earlier(Places other) const { return {in < other.in ? in : other.in}; }
  Places later(Places other) const { return {in > other.in ? in : other.in}; }
};

/// Raises the score of each of the atom's sets to its row's gain per unit of cost. With `by_head`, rows with
/// the same head values share a score, since they must all go before any of their answers is sure to.
void score_atom(const Body& body, const BoundAtom& atom, const std::vector<double>& gains, bool by_head,
                const Catalogue& catalogue, std::vector<double>& scores);

/// All the sets, highest score first, with the survivors yet to be counted.
Chain chain_by_score(const std::vector<double>& scores, Worker& worker);

/// An order of the sets by their load for each unit of cost.
Chain chain_by_load(const DualSolution& dual, const Sets& sets, Worker& worker);

/// Counts the survivors of every prefix of each order. A derivation is cut at the place of its earliest set,
/// and an answer goes at the latest place at which one of its derivations is cut.
class PrefixCounter {
 public:
  /// Takes from one to kOrders chains, each of which holds all the sets.
  explicit PrefixCounter(std::vector<Chain> chains);

  /// The set's place in each order. kNoSet stands past the end.
  const Places& of_set(SetId set) const { return set == kNoSet ? places_.back() : places_[set]; }
  Places of_derivation(List sets) const;
  /// Records that an answer of this weight goes at these places.
  void count(const Places& answer, double weight) {
    for (std::size_t order = 0; order < kOrders; ++order) counts_[answer.in[order]][order] += weight;
  }
  /// Adds the counts of a copy that has seen other answers.
  void add(const PrefixCounter& other);
  /// Returns the chains, with their survivors filled in from the answers counted.
  std::vector<Chain> finish() &&;

 private:
  std::vector<Chain> chains_;
  std::vector<Places> places_;  // The places of each set, and last those of no set.
  std::vector<std::array<double, kOrders>> counts_;
};

}  // namespace delprop::cover
