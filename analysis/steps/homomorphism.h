// Queries on databases of a few tuples. A rule's body is such a database itself, with variables for values.
#pragma once

#include <cstddef>
#include <functional>
#include <limits>
#include <span>
#include <string>
#include <vector>

#include "analysis/model/query.h"

namespace delprop {

/// A variable or a made-up value, counted from 0; or, if negative, one of the Constants.
using Element = int;
inline constexpr Element kUnbound = std::numeric_limits<Element>::min();

struct SmallTuple {
  RelationId relation = 0;
  std::vector<Element> elements;

  friend auto operator<=>(const SmallTuple&, const SmallTuple&) = default;
};
using Structure = std::vector<SmallTuple>;

class Constants {
 public:
  /// In a numeric column, equal numbers are one constant.
  Element intern(const std::string& text, ValueType type);
  const std::string& text(Element constant) const { return texts_[~constant]; }
  const std::vector<std::string>& texts() const { return texts_; }

 private:
  std::vector<std::string> texts_;
};

/// Searches are bounded by steps and not by the clock, so that a verdict is the same on every machine.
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

Structure structure_of(const Query& query, const std::vector<Atom>& atoms, Constants& constants);
/// Sorts the tuples and drops repeats, as the target of a homomorphism must have them.
Structure as_set(Structure tuples);
/// The same atoms, each as near as can be to those before it, which keeps the search narrow.
Structure in_join_order(Structure pattern, std::size_t variables);
/// The tuple with `image[v]` for each variable v.
SmallTuple image_of(SmallTuple tuple, std::span<const Element> image);

/// Takes each variable's value, and each atom's place in the target; returns false to end the search.
using HomomorphismVisitor = std::function<bool(std::span<const Element> image, std::span<const int> tuples)>;

/// Visits the ways to extend `image` so that the pattern lies within the target. True only if it saw them
/// all.
bool for_each_homomorphism(const Structure& pattern, std::vector<Element> image, const Structure& target,
                           WorkBudget& budget, const HomomorphismVisitor& visit);

}  // namespace delprop
