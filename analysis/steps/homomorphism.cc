#include "analysis/steps/homomorphism.h"

#include <algorithm>
#include <cassert>
#include <utility>

#include "base/decimal.h"

namespace delprop {
namespace {

class Backtracker {
 public:
  Backtracker(const Structure& pattern, std::vector<Element> image, const Structure& target,
              WorkBudget& budget, const HomomorphismVisitor& visit)
      : pattern_(pattern),
        target_(target),
        budget_(budget),
        visit_(visit),
        image_(std::move(image)),
        tuples_(pattern.size()) {
    trail_.reserve(image_.size());
  }

  /// Maps the pattern's atoms from `atom` onwards in every way. Returns false if the search is to end.
  bool extend(std::size_t atom) {
    if (atom == pattern_.size()) return budget_.spend(atom) && visit_(image_, tuples_);
    const auto candidates =
        std::ranges::equal_range(target_, pattern_[atom].relation, {}, &SmallTuple::relation);
    if (!budget_.spend(candidates.size() + 1)) return false;
    const std::size_t bound = trail_.size();
    for (const SmallTuple& tuple : candidates) {
      tuples_[atom] = static_cast<int>(&tuple - target_.data());
      if (bind(pattern_[atom], tuple) && !extend(atom + 1)) return false;
      for (; trail_.size() > bound; trail_.pop_back()) image_[trail_.back()] = kUnbound;
    }
    return true;
  }

 private:
  /// Binds the atom's unbound variables to the tuple's values. Returns false on a clash, and leaves it to the
  /// caller to undo the bindings.
  bool bind(const SmallTuple& atom, const SmallTuple& tuple) {
    for (std::size_t i = 0; i < atom.elements.size(); ++i) {
      const Element term = atom.elements[i];
      if (term >= 0 && image_[term] == kUnbound) {
        image_[term] = tuple.elements[i];
        trail_.push_back(term);
      } else if ((term < 0 ? term : image_[term]) != tuple.elements[i]) {
        return false;
      }
    }
    return true;
  }

  const Structure& pattern_;
  const Structure& target_;
  WorkBudget& budget_;
  const HomomorphismVisitor& visit_;
  std::vector<Element> image_;
  std::vector<int> tuples_;
  std::vector<Element> trail_;  ///< The variables that the search has bound, in order, for undoing.
};

}  // namespace

Element Constants::intern(const std::string& text, ValueType type) {
  const std::optional<Decimal> number = type == ValueType::Symbol ? std::nullopt : Decimal::parse(text);
  const std::string canonical = number ? number->text() : text;
  const auto place = std::ranges::find(texts_, canonical) - texts_.begin();
  if (place == std::ssize(texts_)) texts_.push_back(canonical);
  return ~static_cast<Element>(place);
}

Structure structure_of(const Query& query, const std::vector<Atom>& atoms, Constants& constants) {
  Structure structure;
  structure.reserve(atoms.size());
  for (const Atom& atom : atoms) {
    std::vector<Element>& elements = structure.emplace_back(SmallTuple{atom.relation}).elements;
    for (const Term& term : atom.terms) {
      const ValueType type = query.relations[atom.relation].columns[elements.size()].type;
      elements.push_back(term.variable ? static_cast<Element>(*term.variable)
                                       : constants.intern(term.constant.text, type));
    }
  }
  return structure;
}

Structure as_set(Structure tuples) {
  std::ranges::sort(tuples);
  tuples.erase(std::ranges::unique(tuples).begin(), tuples.end());
  return tuples;
}

Structure in_join_order(Structure pattern, std::size_t variables) {
  std::vector<bool> bound(variables);
  const auto count_bound = [&](const SmallTuple& atom) {
    return std::ranges::count_if(atom.elements, [&](Element term) { return term >= 0 && bound[term]; });
  };
  for (auto next = pattern.begin(); next != pattern.end(); ++next) {
    std::iter_swap(next, std::ranges::max_element(next, pattern.end(), {}, count_bound));
    for (const Element term : next->elements) {
      if (term >= 0) bound[term] = true;
    }
  }
  return pattern;
}

SmallTuple image_of(SmallTuple tuple, std::span<const Element> image) {
  for (Element& element : tuple.elements) element = element < 0 ? element : image[element];
  return tuple;
}

bool for_each_homomorphism(const Structure& pattern, std::vector<Element> image, const Structure& target,
                           WorkBudget& budget, const HomomorphismVisitor& visit) {
  assert(std::ranges::is_sorted(target, {}, &SmallTuple::relation));
  return Backtracker(pattern, std::move(image), target, budget, visit).extend(0);
}

}  // namespace delprop
