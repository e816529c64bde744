#include "solver/join/counting.h"

#include <algorithm>
#include <cassert>
#include <numeric>
#include <optional>
#include <ranges>
#include <utility>

#include "base/parallel.h"
#include "solver/join/core_weights.h"
#include "solver/join/inequalities.h"
#include "solver/join/projection.h"
#include "solver/join/unions.h"

namespace delprop {
namespace {

/// Message passing along the ears. The constructor makes the upward pass, after which a row's entry in
/// `weights_` is the weight of the ways to complete it in its subtree; an empty vector stands for all ones. A
/// 64-bit entry can wrap only on a dangling row, which is later multiplied by 0.
template <class Number>
class EarMessages {
 public:
  EarMessages(const Body& body, const JoinPlan& plan, const Control& control,
              const RowCounts<Number>* factors = nullptr)
      : body_(body), plan_(plan), weights_(factors ? *factors : RowCounts<Number>(body.atoms.size())) {
    for (std::size_t i = 0; i < body.atoms.size(); ++i) {
      const BoundAtom& atom = body.atoms[i];
      if (!atom.weights) continue;
      weights_[i].resize(atom.size, 1);
      for (Row row = 0; row < atom.size; ++row) weights_[i][row] *= atom.weight<Number>(row);
    }
    for (const Ear& ear : plan.ears) {
      control.throw_if_stopped();
      sent_up_.push_back(sum_by_key(ear.atom, ear.keys, ear.key_count));
      scale_by_key(ear.parent, ear.parent_keys, sent_up_.back());
    }
    for (const std::uint32_t atom : plan.core) weights_[atom].resize(body.atoms[atom].size, 1);
    if (!plan.is_tree()) join_core(control);
  }

  Number total() const {
    const std::vector<Number>& root = weights_[plan_.core[0]];
    return std::accumulate(root.begin(), root.end(), Number{0});
  }

  /// Makes the downward pass, and returns the weight of the matches through each row.
  RowCounts<Number> spread() && {
    for (const auto& ear : std::views::reverse(plan_.ears)) {
      std::vector<Number> above = sum_by_key(ear.parent, ear.parent_keys, ear.key_count);
      const std::vector<Number>& below = sent_up_.back();
      for (KeyId key = 0; key < ear.key_count; ++key) {
        if (below[key] != 0) above[key] /= below[key];
      }
      sent_up_.pop_back();
      scale_by_key(ear.atom, ear.keys, above);
    }
    return std::move(weights_);
  }

 private:
  std::vector<Number> sum_by_key(std::uint32_t atom, const std::vector<KeyId>& keys, KeyId count) const {
    std::vector<Number> sums(count);
    const std::vector<Number>& weights = weights_[atom];
    if (weights.empty()) {
      for (const KeyId key : keys) sums[key] += 1;
    } else {
      for (std::size_t row = 0; row < keys.size(); ++row) sums[keys[row]] += weights[row];
    }
    return sums;
  }

  void scale_by_key(std::uint32_t atom, const std::vector<KeyId>& keys, const std::vector<Number>& factors) {
    std::vector<Number>& weights = weights_[atom];
    weights.resize(keys.size(), 1);
    for_both_halves(keys.size(), [&](std::size_t begin, std::size_t end) {
      for (std::size_t row = begin; row < end; ++row) weights[row] *= factors[keys[row]];
    });
  }

  void join_core(const Control& control) {
    Body core{.filters = body_.filters};
    RowWeights<Number> weights;
    for (const std::uint32_t atom : plan_.core) {
      core.atoms.push_back(body_.atoms[atom]);
      weights.emplace_back(weights_[atom]);
    }
    const RowCounts<Number> outside = completions(core, std::move(weights), control);
    for (std::size_t i = 0; i < core.atoms.size(); ++i) {
      for (Row row = 0; row < core.atoms[i].size; ++row) weights_[plan_.core[i]][row] *= outside[i][row];
    }
  }

  const Body& body_;
  const JoinPlan& plan_;
  RowCounts<Number> weights_;
  std::vector<std::vector<Number>> sent_up_;  // For each ear, the sum of its rows' weights for each key.
};

/// An upper bound on the number of matches. The rows of atoms that cover all the variables fix a match, so
/// the bound is the product of the sizes of such atoms, chosen greedily.
double edge_cover_bound(const Body& body) {
  BoundAtom left{.variables = variables_of(body)};
  double bound = 1;
  while (!left.variables.empty()) {
    const BoundAtom& widest = *std::ranges::max_element(
        body.atoms, {}, [&](const BoundAtom& atom) { return shared_variables(atom, left).size(); });
    std::erase_if(left.variables, [&](VariableId variable) { return widest.has(variable); });
    bound *= widest.size;
  }
  return bound;
}

/// Whether the total weight of the matches is below kSmallCountLimit.
bool has_small_total(const Body& body, const JoinPlan& plan, const Control& control) {
  const auto limit = static_cast<double>(kSmallCountLimit);
  // Written so that an estimate that has overflowed into NaN counts as large.
  return (!is_weighted(body) && edge_cover_bound(body) < limit) ||
         EarMessages<double>(body, plan, control).total() < limit;
}

template <class Number>
void fill_counts(MatchCounts& counts, const Body& body, const Control& control) {
  EarMessages<Number> messages(body, counts.plan, control);
  counts.matches = messages.total();
  counts.through = std::move(messages).spread();
}

MatchCounts count_by_messages(const Body& body, JoinPlan plan, const Control& control) {
  MatchCounts counts{.plan = std::move(plan)};
  if (has_small_total(body, counts.plan, control)) {
    fill_counts<std::uint64_t>(counts, body, control);
  } else {
    fill_counts<Count>(counts, body, control);
  }
  return counts;
}

/// Counts an unweighted join of two atoms, the commonest case: a row is in as many matches as the other atom
/// has rows with its key.
MatchCounts count_pair(JoinPlan plan) {
  assert(plan.ears.size() == 1);
  const Ear& ear = plan.ears[0];
  RowCounts<Row> through(2);
  const auto count = [&](std::uint32_t atom, const std::vector<KeyId>& keys,
                         const std::vector<KeyId>& others) {
    const std::vector<Row> partners = rows_by_key(others, ear.key_count);
    std::vector<Row> counts(keys.size());
    for_each_by_key(keys, partners, [&](Row row, Row with_key) { counts[row] = with_key; });
    through[atom] = std::move(counts);
  };
  run_both(
      ear.keys.size() + ear.parent_keys.size(), [&] { count(ear.atom, ear.keys, ear.parent_keys); },
      [&] { count(ear.parent, ear.parent_keys, ear.keys); });
  const std::uint64_t matches = std::accumulate(through[0].begin(), through[0].end(), std::uint64_t{0});
  return {std::move(plan), std::move(through), matches};
}

/// Counts by inclusion and exclusion over the body's `!=` filters. Returns nothing unless those filters alone
/// keep the join from being a tree, since only then is this quicker.
std::optional<MatchCounts> count_by_subtraction(Body body, const Control& control) {
  if (!has_only_inequalities(body) || !plan_join({.atoms = body.atoms}).is_tree()) return std::nullopt;
  // After renumbering, tuple() maps a row of a term back to the row of this body.
  for (BoundAtom& atom : body.atoms) atom = renumbered(atom, 0);
  const std::vector<SignedBody> terms = expand_inequalities(body);
  MatchCounts counts = count_by_messages(terms[0].body, plan_join(terms[0].body), control);
  const auto add_terms = [&]<class Number>(RowCounts<Number>& through) {
    for (const auto& [term, negative] : std::span(terms).subspan(1)) {
      const JoinPlan plan = plan_join(term);
      EarMessages<Number> messages(term, plan, control);
      counts.matches += negative ? -Count(messages.total()) : Count(messages.total());
      const RowCounts<Number> part = std::move(messages).spread();
      for (std::size_t i = 0; i < part.size(); ++i) {
        for (Row row = 0; row < part[i].size(); ++row) {
          Number& count = through[i][term.atoms[i].tuple(row)];
          count = negative ? count - part[i][row] : count + part[i][row];
        }
      }
    }
  };
  if (auto* small = std::get_if<RowCounts<std::uint64_t>>(&counts.through)) {
    add_terms(*small);
  } else {
    add_terms(std::get<RowCounts<Count>>(counts.through));
  }
  counts.plan = plan_join(body);
  return counts;
}

}  // namespace

template <class Number>
RowCounts<Number> matches_through(const Body& body, const JoinPlan& plan, const Control& control,
                                  const RowCounts<Number>* factors) {
  return EarMessages<Number>(body, plan, control, factors).spread();
}

template RowCounts<std::uint64_t> matches_through(const Body&, const JoinPlan&, const Control&,
                                                  const RowCounts<std::uint64_t>*);
template RowCounts<double> matches_through(const Body&, const JoinPlan&, const Control&,
                                           const RowCounts<double>*);
template RowCounts<Count> matches_through(const Body&, const JoinPlan&, const Control&,
                                          const RowCounts<Count>*);

Count count_matches(const Body& body, const JoinPlan& plan, const Control& control) {
  if (const auto counts = count_by_subtraction(body, control)) return counts->matches;
  if (has_small_total(body, plan, control)) return EarMessages<std::uint64_t>(body, plan, control).total();
  return EarMessages<Count>(body, plan, control).total();
}

MatchCounts count_through_rows(const Body& body, const Control& control) {
  if (auto counts = count_by_subtraction(body, control)) return std::move(*counts);
  JoinPlan plan = plan_join(body);
  control.throw_if_stopped();
  if (body.atoms.size() == 2 && plan.is_tree() && !is_weighted(body)) return count_pair(std::move(plan));
  return count_by_messages(body, std::move(plan), control);
}

Body without_dangling_rows(const Body& body, const MatchCounts& counts) {
  Body reduced = body;
  std::visit(
      [&](const auto& through) {
        for (std::size_t i = 0; i < body.atoms.size(); ++i) {
          keep_rows(reduced.atoms[i], [&](Row row) { return through[i][row] != 0; });
        }
      },
      counts.through);
  return reduced;
}

Body without_dangling_rows(const Body& body, const Control& control) {
  return without_dangling_rows(body, count_through_rows(body, control));
}

Count count_answers(const Instance& instance, const Control& control) {
  std::vector<Body> bodies;
  bodies.reserve(instance.bodies.size());
  for (const Body& body : instance.bodies) {
    bodies.push_back(is_full(body) ? body : project_to_head(without_dangling_rows(body, control), control));
  }
  if (!instance.disjoint) return count_union(bodies, control);
  Count answers = 0;
  for (const Body& body : bodies) answers += count_matches(body, plan_join(body), control);
  return answers;
}

Instance without_tuples(const Instance& instance, const std::vector<TupleId>& deleted) {
  std::vector<bool> gone(instance.tuple_count);
  for (const TupleId tuple : deleted) gone[tuple] = true;
  Instance rest = instance;
  for (Body& body : rest.bodies) {
    for (BoundAtom& atom : body.atoms) keep_rows(atom, [&](Row row) { return !gone[atom.tuple(row)]; });
  }
  return rest;
}

}  // namespace delprop
