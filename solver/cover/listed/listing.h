// Lists the answers of an instance as a set system, by a worst-case optimal join.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "solver/cover/core/catalogue.h"
#include "solver/cover/listed/set_system.h"

namespace delprop::cover {

/// Reads a match's sets, and the values that say which answer it derives.
class MatchReader {
 public:
  MatchReader(const Body& body, const Catalogue& catalogue);

  /// The set of each atom's row, which may be kNoSet. The list is valid until the next call.
  List sets(std::span<const Row> rows);
  List head(std::span<const Row> rows);
  double weight(std::span<const Row> rows) const;

 private:
  /// Where the value at one place of the head comes from.
  struct Source {
    std::size_t place;
    std::size_t atom;
    const ValueId* column;
  };
  std::vector<std::vector<SetId>> sets_of_rows_;
  std::vector<Source> sources_;
  /// The atoms that have weights, each with its index in the body.
  std::vector<std::pair<std::size_t, const BoundAtom*>> weighted_;
  Selection sets_;
  std::vector<ValueId> head_;
};

/// Lists the instance's answers. With `by_head`, matches with equal heads are one answer; without it, each is
/// an answer of its own. With `merge`, answers with the same derivations become one. A `grid` above 0 rounds
/// each weight up to a multiple of itself. Only about one answer in `thinning` is kept, chosen by a hash of
/// its head.
SetSystem list_answers(const Instance& instance, const Catalogue& catalogue, bool by_head, bool merge,
                       Worker& worker, double grid = 0, std::uint32_t thinning = 1);

/// In a full rule, rows of an atom are twins if they cost and weigh the same, and differ only in variables
/// that join with nothing. A class of twins acts as one set, under its first member's number. That can make
/// the listing far shorter and leaves the linear relaxation unchanged, so it serves for bounds and solutions.
/// Branching on classes proves nothing, since an optimum may split a class.
class Twins {
 public:
  /// Each match of the body counts as an answer. No set may fill two of its atoms.
  Twins(const Body& body, const Catalogue& catalogue);

  /// The body with only the first row of each class.
  const Body& body() const { return body_; }
  SetSystem list_answers(Worker& worker) const;
  Selection members_of(const Selection& classes) const;
  /// Returns the classes of which the selection holds more than half.
  Selection classes_of(const Selection& selection) const;

 private:
  const Catalogue& catalogue_;
  Body body_;
  std::vector<std::vector<double>> sizes_;  // The weight of the class of each row of each atom.
  Sets classes_;
  std::vector<SetId> class_of_;
};

}  // namespace delprop::cover
