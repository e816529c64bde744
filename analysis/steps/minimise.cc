#include "analysis/steps/minimise.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "analysis/steps/assumptions.h"
#include "analysis/steps/filters.h"
#include "analysis/steps/homomorphism.h"

namespace delprop {
namespace {

constexpr std::size_t kMinimisingSteps = 300'000;
constexpr std::size_t kMostRulesCompared = 64;

bool is_same(const Term& first, const Term& second) {
  return first.variable == second.variable && (first.variable || first.constant.text == second.constant.text);
}

/// Sets `joins_itself` on each variable that occurs twice. Such a variable rejects nulls, and must go on
/// doing so when one of its atoms is dropped.
void mark_joined_variables(Rule& rule) {
  VariableSet seen;
  const auto note = [&](const Term& term) {
    if (!term.variable) return;
    rule.variables[*term.variable].joins_itself |= seen[*term.variable];
    seen.set(*term.variable);
  };
  for (const Atom& atom : rule.body) std::ranges::for_each(atom.terms, note);
  for (const Comparison& comparison : rule.comparisons) {
    note(comparison.left);
    note(comparison.right);
  }
}

void replace_in(Term& term, VariableId gone, const Term& kept) {
  if (term.variable == gone) term = {kept.variable, kept.constant, term.span};
}

void replace_in(Expression& expression, VariableId gone, const Term& kept) {
  replace_in(expression.term, gone, kept);
  for (Expression& operand : expression.operands) replace_in(operand, gone, kept);
}

void replace_in(Rule& rule, VariableId gone, const Term& kept) {
  if (kept.variable) rule.variables[*kept.variable].joins_itself |= rule.variables[gone].joins_itself;
  for (Term& term : rule.head) replace_in(term, gone, kept);
  for (std::vector<Atom>* atoms : {&rule.body, &rule.negated}) {
    for (Atom& atom : *atoms) {
      for (Term& term : atom.terms) replace_in(term, gone, kept);
    }
  }
  for (Comparison& comparison : rule.comparisons) {
    replace_in(comparison.left, gone, kept);
    replace_in(comparison.right, gone, kept);
  }
  for (Expression& condition : rule.conditions) replace_in(condition, gone, kept);
  if (rule.weight) replace_in(*rule.weight, gone, kept);
}

/// The rule with the atoms at `first` and `second` unified. Returns nothing if two constants clash, or if a
/// constant would replace a variable that a filter or the weight reads.
std::optional<Rule> unified(Rule rule, std::size_t first, std::size_t second) {
  for (std::size_t column = 0; column < rule.body[first].terms.size(); ++column) {
    Term kept = rule.body[first].terms[column];
    Term gone = rule.body[second].terms[column];
    if (is_same(kept, gone)) continue;
    if (!gone.variable) std::swap(kept, gone);
    if (!gone.variable) return std::nullopt;
    if (!kept.variable && (filtered_variables(rule) | weight_variables(rule))[*gone.variable])
      return std::nullopt;
    replace_in(rule, *gone.variable, kept);
  }
  return rule;
}

class Minimiser {
 public:
  Minimiser(const Query& query, bool nulls) : minimal_{query}, nulls_(nulls) {
    for (Rule& rule : minimal_.query.rules) {
      mark_joined_variables(rule);
      minimal_.rules.push_back(static_cast<std::uint32_t>(minimal_.rules.size()));
      std::vector<std::uint32_t>& places = minimal_.atoms.emplace_back(rule.body.size());
      std::iota(places.begin(), places.end(), 0);
    }
  }

  std::optional<MinimalQuery> run() && {
    const Query& query = minimal_.query;
    // Under Loss::Any an implied atom still matters, since losing any of its matches loses the answer.
    const bool drops_implied = query.loss == Loss::All;
    for (std::size_t rule = 0; rule < query.rules.size(); ++rule) {
      while (merge_on_a_key(rule)) continue;
      for (std::size_t atom = query.rules[rule].body.size(); drops_implied && atom-- > 0;) {
        if (is_implied(query.rules[rule], atom)) drop_atom(rule, atom);
      }
    }
    if (drops_implied && query.measure == Measure::Answers && query.rules.size() <= kMostRulesCompared)
      drop_contained_rules();
    return changed_ ? std::optional(std::move(minimal_)) : std::nullopt;
  }

 private:
  template <class Item>
  void erase_at(std::vector<Item>& items, std::size_t place) {
    items.erase(items.begin() + static_cast<std::ptrdiff_t>(place));
    changed_ = true;
  }

  void drop_atom(std::size_t rule, std::size_t atom) {
    erase_at(minimal_.query.rules[rule].body, atom);
    erase_at(minimal_.atoms[rule], atom);
  }

  /// Merges one pair of atoms that agree on a key, in the rule at `index`. Returns whether it found one.
  bool merge_on_a_key(std::size_t index) {
    Rule& rule = minimal_.query.rules[index];
    for (std::size_t second = 1; second < rule.body.size(); ++second) {
      const auto keys = keys_of(minimal_.query.relations[rule.body[second].relation]);
      for (std::size_t first = 0; first < second && !keys.empty() && budget_.spend(1); ++first) {
        const auto agrees = [&](const std::vector<std::uint32_t>& key) {
          return std::ranges::all_of(key, [&](std::uint32_t column) {
            return is_same(rule.body[first].terms[column], rule.body[second].terms[column]);
          });
        };
        if (rule.body[first].relation != rule.body[second].relation || std::ranges::none_of(keys, agrees))
          continue;
        budget_.spend(rule.body.size());
        std::optional<Rule> merged = unified(rule, first, second);
        if (!merged) continue;
        rule = std::move(*merged);
        drop_atom(index, second);
        return true;
      }
    }
    return false;
  }

  /// Whether a homomorphism that extends `image` maps the body of `from` into `target`, which holds atoms of
  /// the rule `to`. If so, each match of `target` gives a match of `from`.
  bool maps_into(const Rule& from, std::vector<Element> image, const Rule& to, Structure target) {
    const Structure pattern =
        in_join_order(structure_of(minimal_.query, from.body, constants_), from.variables.size());
    if (!budget_.spend(pattern.size() * pattern.size() + image.size())) return false;
    bool found = false;
    for_each_homomorphism(pattern, std::move(image), as_set(std::move(target)), budget_,
                          [&](std::span<const Element> values, std::span<const int> /*tuples*/) {
                            found = !nulls_ || keeps_out_nulls(from, values, to);
                            return !found;
                          });
    return found;
  }

  /// Whether each variable of `from` that rejects nulls maps to a constant, or to a variable of `to` that
  /// rejects them too.
  static bool keeps_out_nulls(const Rule& from, std::span<const Element> image, const Rule& to) {
    for (std::size_t i = 0; i < image.size(); ++i) {
      if (image[i] >= 0 && from.variables[i].joins_itself && !to.variables[image[i]].joins_itself)
        return false;
    }
    return true;
  }

  /// Whether the body maps into itself without this atom, with the variables of the head, the filters and the
  /// weight held fixed.
  bool is_implied(const Rule& rule, std::size_t atom) {
    const VariableSet fixed = variables_of(rule.head) | filtered_variables(rule) | weight_variables(rule);
    if (budget_.is_spent() || std::ranges::count(rule.body, rule.body[atom].relation, &Atom::relation) == 1)
      return false;
    std::vector<Element> image(rule.variables.size(), kUnbound);
    for (std::size_t i = 0; i < image.size(); ++i) {
      if (fixed[i]) image[i] = static_cast<Element>(i);
    }
    Structure rest = structure_of(minimal_.query, rule.body, constants_);
    rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(atom));
    return maps_into(rule, std::move(image), rule, std::move(rest));
  }

  /// Whether every answer of `inner` is shown to be an answer of `outer`. An `outer` with filters is not
  /// tried.
  bool contains(const Rule& outer, const Rule& inner) {
    if (budget_.is_spent() || !outer.comparisons.empty() || !outer.conditions.empty() ||
        !outer.negated.empty())
      return false;
    std::vector<Element> image(outer.variables.size(), kUnbound);
    for (std::size_t place = 0; place < outer.head.size(); ++place) {
      const auto variable = outer.head[place].variable;
      const Term& term = inner.head[place];
      if (!variable) {
        if (!is_same(outer.head[place], term)) return false;
        continue;
      }
      const Element value = term.variable
                                ? static_cast<Element>(*term.variable)
                                : constants_.intern(term.constant.text, outer.variables[*variable].type);
      if (image[*variable] != kUnbound && image[*variable] != value) return false;
      image[*variable] = value;
    }
    return maps_into(outer, std::move(image), inner, structure_of(minimal_.query, inner.body, constants_));
  }

  void drop_contained_rules() {
    std::vector<Rule>& rules = minimal_.query.rules;
    for (std::size_t inner = rules.size(); inner-- > 0;) {
      const auto contains_inner = [&](const Rule& outer) {
        return &outer != &rules[inner] && contains(outer, rules[inner]);
      };
      if (std::ranges::none_of(rules, contains_inner)) continue;
      erase_at(rules, inner);
      erase_at(minimal_.rules, inner);
      erase_at(minimal_.atoms, inner);
    }
  }

  MinimalQuery minimal_;
  bool nulls_;
  Constants constants_;
  WorkBudget budget_{kMinimisingSteps};
  bool changed_ = false;
};

}  // namespace

bool repeats_a_relation(const Query& query) {
  std::vector<bool> used(query.relations.size());
  for (const Rule& rule : query.rules) {
    for (const Atom& atom : rule.body) {
      if (used[atom.relation]) return true;
      used[atom.relation] = true;
    }
  }
  return false;
}

std::optional<MinimalQuery> minimise(const Query& query, bool nulls) {
  if (!repeats_a_relation(query) || std::ranges::any_of(query.rules, is_too_large)) return std::nullopt;
  return Minimiser(query, nulls).run();
}

}  // namespace delprop
