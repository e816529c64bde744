#include "analysis/hardness/path_search.h"

#include <algorithm>
#include <array>
#include <set>
#include <utility>

#include "analysis/hardness/join_path.h"
#include "analysis/steps/linear_order.h"

namespace delprop {
namespace {

/// A chain of copies of the body, in which some values are identified. After each change the chase makes it
/// obey the keys. A method that returns bool returns false if it would have to equate two different
/// constants.
class Quotient {
 public:
  explicit Quotient(const SpecialCase& special) : special_(&special), glued_(special.shape.pricing.size()) {
    add_copy();
  }

  /// For each copy, the value of each variable.
  const std::vector<std::vector<Element>>& images() const { return images_; }
  SmallTuple tuple(std::size_t copy, std::uint32_t atom) const {
    return image_of(special_->body[atom], images_[copy]);
  }

  /// Adds a copy whose atom `to` has the same tuple as the last copy's atom `from`.
  bool glue(std::uint32_t from, std::uint32_t to) {
    add_copy();
    glued_[special_->body[from].relation] = true;
    return unify(images_.size() - 2, from, images_.size() - 1, to) && chase();
  }

  bool merge(Element first, Element second) { return equate(first, second) && chase(); }

  /// Numbers the values in the order of their first use, so that equal quotients have equal images.
  void renumber() {
    std::vector<Element> numbers(count_, kUnbound);
    count_ = 0;
    for (std::vector<Element>& image : images_) {
      for (Element& value : image) {
        if (value < 0) continue;
        if (numbers[value] == kUnbound) numbers[value] = count_++;
        value = numbers[value];
      }
    }
  }

  /// Sets `gadget.undeletable`. A relation with costs gets a prohibitive one, unless it holds the `ends` or a
  /// tuple that glues two copies.
  void protect_unused_relations(RelationId ends, Gadget& gadget) const {
    for (RelationId id = 0; id < glued_.size(); ++id) {
      const Pricing pricing = special_->shape.pricing[id];
      gadget.undeletable[id] =
          pricing == Pricing::Protected || (pricing == Pricing::Varied && id != ends && !glued_[id]);
    }
  }

 private:
  void add_copy() {
    std::vector<Element>& image = images_.emplace_back(special_->pins);
    for (Element& value : image) {
      if (value >= 0) value += count_;
    }
    count_ += static_cast<Element>(special_->variables());
  }

  Element at(std::size_t copy, std::uint32_t atom, std::size_t column) const {
    const Element term = special_->body[atom].elements[column];
    return term < 0 ? term : images_[copy][term];
  }

  bool equate(Element first, Element second) {
    const auto [kept, gone] = std::minmax(first, second);
    if (kept == gone || gone < 0) return kept == gone;
    for (std::vector<Element>& image : images_) std::ranges::replace(image, gone, kept);
    changed_ = true;
    return true;
  }

  bool unify(std::size_t copy, std::uint32_t atom, std::size_t other_copy, std::uint32_t other) {
    for (std::size_t column = 0; column < special_->body[atom].elements.size(); ++column) {
      if (!equate(at(copy, atom, column), at(other_copy, other, column))) return false;
    }
    return true;
  }

  /// Unifies the tuples of two atoms, in every pair of copies in which they agree on the key.
  bool chase_key(std::uint32_t atom, std::uint32_t other, const std::vector<std::uint32_t>& key) {
    for (std::size_t first = 0; first < images_.size(); ++first) {
      for (std::size_t second = 0; second < images_.size(); ++second) {
        const auto agree = [&](std::uint32_t i) { return at(first, atom, i) == at(second, other, i); };
        if (std::ranges::all_of(key, agree) && !unify(first, atom, second, other)) return false;
      }
    }
    return true;
  }

  bool chase() {
    const Structure& body = special_->body;
    do {
      changed_ = false;
      for (std::uint32_t atom = 0; atom < body.size(); ++atom) {
        for (const auto& key : special_->query().relations[body[atom].relation].keys) {
          for (std::uint32_t other = atom; other < body.size(); ++other) {
            if (body[other].relation == body[atom].relation && !chase_key(atom, other, key)) return false;
          }
        }
      }
    } while (changed_);
    return true;
  }

  const SpecialCase* special_;
  std::vector<std::vector<Element>> images_;
  std::vector<bool> glued_;  ///< For each relation, whether one of its tuples glues two copies.
  Element count_ = 0;        ///< Every value in `images_` is below this.
  bool changed_ = false;
};

/// One round of the search: all chains of this many copies, with this many further pairs of values merged.
struct Attempt {
  std::size_t copies = 0;
  std::size_t merges = 0;
};

/// The attempts are ordered by how many candidates each has to try.
constexpr std::array<Attempt, 9> kAttempts{
    {{1, 0}, {2, 0}, {3, 0}, {1, 1}, {2, 1}, {4, 0}, {5, 0}, {3, 1}, {3, 2}}};
/// What a chain takes from the budget, besides one step for each of its values.
constexpr std::size_t kStepsPerChain = 16;

class ChainSearch {
 public:
  ChainSearch(const SpecialCase& special, WorkBudget& budget) : special_(special), budget_(budget) {
    for (std::uint32_t atom = 0; atom < special.body.size(); ++atom) {
      if (special.shape.is_deletable(atom)) deletable_.push_back(atom);
    }
  }

  std::optional<Reduction> run() {
    for (const Attempt& attempt : kAttempts) {
      if (lengthen(Quotient(special_), std::nullopt, attempt)) break;
    }
    return std::move(found_);
  }

 private:
  bool spend_on(const Quotient& chain) {
    return budget_.spend(kStepsPerChain + chain.images().size() * special_.variables());
  }

  /// Extends the chain in every way to the attempt's length. `entry` is the atom by which its last copy was
  /// glued on. Returns true to end the search, on success or when the budget runs out.
  bool lengthen(Quotient chain, std::optional<std::uint32_t> entry, const Attempt& attempt) {
    chain.renumber();
    if (!spend_on(chain)) return true;
    if (chain.images().size() == attempt.copies) return merge_more(chain, attempt.merges);
    for (const std::uint32_t from : deletable_) {
      for (const std::uint32_t to : deletable_) {
        if (from == entry || special_.body[from].relation != special_.body[to].relation) continue;
        Quotient longer = chain;
        if (longer.glue(from, to) && lengthen(std::move(longer), to, attempt)) return true;
      }
    }
    return false;
  }

  /// Tries each way to merge this many more pairs of values. Returns true to end the search.
  bool merge_more(const Quotient& chain, std::size_t merges) {
    if (merges == 0) return seen_.insert(chain.images()).second && try_ends(chain);
    const std::vector<std::pair<Element, ValueType>> values = joined_values(chain);
    for (auto first = values.begin(); first != values.end(); ++first) {
      for (auto second = first + 1; second != values.end(); ++second) {
        if (!spend_on(chain)) return true;
        Quotient merged = chain;
        if (first->second != second->second || !merged.merge(first->first, second->first)) continue;
        merged.renumber();
        if (merge_more(merged, merges - 1)) return true;
      }
    }
    return false;
  }

  /// The values of the variables that occur more than once in the body. Merging any other value makes no new
  /// match.
  std::vector<std::pair<Element, ValueType>> joined_values(const Quotient& chain) const {
    std::set<std::pair<Element, ValueType>> values;
    VariableSet seen;
    for (const SmallTuple& atom : special_.body) {
      for (const Element term : atom.elements) {
        if (term < 0) continue;
        for (std::size_t copy = 0; copy < chain.images().size() && seen[term]; ++copy)
          values.emplace(chain.images()[copy][term], special_.rule().variables[term].type);
        seen.set(term);
      }
    }
    return {values.begin(), values.end()};
  }

  /// Tries each pair of end tuples, one in the first copy and one in the last. Returns true to end the
  /// search.
  bool try_ends(const Quotient& chain) {
    std::optional<Gadget> gadget = make_gadget(special_, chain.images(), budget_);
    if (!gadget) return budget_.is_spent();
    for (const std::uint32_t first : deletable_) {
      const RelationId relation = special_.body[first].relation;
      const int left = gadget->place_of(chain.tuple(0, first));
      chain.protect_unused_relations(relation, *gadget);
      for (const std::uint32_t last : deletable_) {
        if (special_.body[last].relation != relation) continue;
        const int right = gadget->place_of(chain.tuple(chain.images().size() - 1, last));
        found_ = left == right ? std::nullopt : check_join_path(special_, *gadget, left, right, budget_);
        if (!found_) continue;
        found_->left = found_->right = found_->edges = first;
        return true;
      }
    }
    return budget_.is_spent();
  }

  const SpecialCase& special_;
  WorkBudget& budget_;
  std::vector<std::uint32_t> deletable_;
  std::set<std::vector<std::vector<Element>>> seen_;
  std::optional<Reduction> found_;
};

/// Tries the path of three copies whose ends are tuples of the atom `triad[turn]`.
std::optional<Reduction> path_through(const SpecialCase& special, const std::array<std::uint32_t, 3>& triad,
                                      std::size_t turn, WorkBudget& budget) {
  const std::uint32_t ends = triad[turn];
  Quotient chain(special);
  for (const std::uint32_t atom : triad) {
    if (atom != ends && !chain.glue(atom, atom)) return std::nullopt;
  }
  chain.renumber();
  std::optional<Gadget> gadget = make_gadget(special, chain.images(), budget);
  if (!gadget) return std::nullopt;
  chain.protect_unused_relations(special.body[ends].relation, *gadget);
  const int left = gadget->place_of(chain.tuple(0, ends));
  const int right = gadget->place_of(chain.tuple(2, ends));
  std::optional<Reduction> reduction =
      left == right ? std::nullopt : check_join_path(special, *gadget, left, right, budget);
  if (!reduction) return std::nullopt;
  reduction->left = ends;
  reduction->right = triad[turn == 0 ? 1 : 0];
  reduction->edges = triad[turn == 2 ? 1 : 2];
  reduction->by_triad = true;
  return reduction;
}

}  // namespace

std::optional<Reduction> find_triad_path(const SpecialCase& special, WorkBudget& budget) {
  // The reduction is free to choose the costs of a relation that has them. It tries them all equal to 1, then
  // varied so that the relation takes no part in domination, and then prohibitive.
  for (const Pricing costs : {Pricing::Unit, Pricing::Varied, Pricing::Protected}) {
    Shape shape = special.shape;
    std::ranges::replace(shape.pricing, Pricing::Varied, costs);
    if (const auto triad = LinearOrder(shape, shape.atoms).find_triad()) {
      for (std::size_t turn = 0; turn < triad->size(); ++turn) {
        if (auto reduction = path_through(special, *triad, turn, budget)) return reduction;
      }
    }
    // If no relation has costs, the other rounds would repeat this one.
    if (shape.pricing == special.shape.pricing && costs == Pricing::Unit) break;
  }
  return std::nullopt;
}

std::optional<Reduction> search_join_paths(const SpecialCase& special, WorkBudget& budget) {
  return ChainSearch(special, budget).run();
}

}  // namespace delprop
