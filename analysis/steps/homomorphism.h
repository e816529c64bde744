// Homomorphisms between small relational structures, found by backtracking. That evaluates a query on a
// database of a few tuples. A rule's body is such a database itself, with variables for values, so the same
// search tests whether one rule contains another.
#pragma once

#include <cstddef>
#include <functional>
#include <limits>
#include <span>
#include <string>
#include <vector>

#include "analysis/model/query.h"

namespace delprop {

/// A value in a Structure. From 0 upwards it is a variable or a made-up value; a negative one is a constant,
/// whose text a Constants holds.
using Element = int;
/// The image of a variable that has no value yet.
inline constexpr Element kUnbound = std::numeric_limits<Element>::min();

struct SmallTuple {
  RelationId relation = 0;
  std::vector<Element> elements;

  friend auto operator<=>(const SmallTuple&, const SmallTuple&) = default;
};
/// A small database, or the atoms of a rule's body.
using Structure = std::vector<SmallTuple>;

/// Numbers the constants of some structures as negative Elements.
class Constants {
 public:
  /// The Element for a constant in a column of this type. In a numeric column, equal numbers share one.
  Element intern(const std::string& text, ValueType type);
  const std::string& text(Element constant) const { return texts_[~constant]; }
  const std::vector<std::string>& texts() const { return texts_; }

 private:
  std::vector<std::string> texts_;
};

/// A limit on a search. It counts steps and not time, so that a verdict is the same on every machine.
class WorkBudget {
 public:
  explicit WorkBudget(std::size_t steps) : left_(steps) {}

  /// Takes steps from the budget, and returns false once it has run out.
  bool spend(std::size_t steps) {
    left_ = steps < left_ ? left_ - steps : 0;
    return left_ > 0;
  }
  bool is_spent() const { return left_ == 0; }

 private:
  std::size_t left_;
};

/// The atoms as tuples, in the same order, with each variable's id as its Element.
Structure structure_of(const Query& query, const std::vector<Atom>& atoms, Constants& constants);
/// Sorts the tuples and drops repeats, as the target of a homomorphism must have them.
Structure as_set(Structure tuples);
/// Reorders the atoms greedily, so that each has as many variables as possible in common with those before
/// it. That keeps the search narrow. `variables` must exceed every variable of the pattern.
Structure in_join_order(Structure pattern, std::size_t variables);
/// The tuple with `image[v]` for each variable v.
SmallTuple image_of(SmallTuple tuple, std::span<const Element> image);

/// Receives one homomorphism: each variable's value, and the index in the target of each atom's tuple.
/// Returns false to end the search.
using HomomorphismVisitor = std::function<bool(std::span<const Element> image, std::span<const int> tuples)>;

/// Visits each way to fill in the kUnbound entries of `image` so that every atom of the pattern maps to a
/// tuple of the target, which must be sorted. Returns false if the visitor or the budget ended the search.
bool for_each_homomorphism(const Structure& pattern, std::vector<Element> image, const Structure& target,
                           WorkBudget& budget, const HomomorphismVisitor& visit);

}  // namespace delprop
