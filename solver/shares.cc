#include "solver/shares.h"

#include <algorithm>
#include <limits>
#include <set>

#include "solver/join/matches.h"
#include "solver/join/removal.h"

namespace delprop {
namespace {

/// The most matches that are listed to count shares. Shares are counted after the time limit, so they get
/// only a fraction of a second.
constexpr std::uint64_t kMostListedForShares = 3'000'000;
/// A smaller limit, which holds when the search has used all its time and the matches must also be grouped by
/// answer, which takes longer.
constexpr std::uint64_t kMostGroupedForShares = 1'000'000;
constexpr Row kNotWanted = std::numeric_limits<Row>::max();

/// Whether a match may hold one deletable tuple twice, which the counts through rows would count twice.
bool may_repeat_tuples(const BoundQuery& input, std::size_t body) {
  std::set<TupleId> tables;
  return std::ranges::any_of(deletable_atoms(input, body), [&](std::uint32_t atom) {
    return !tables.insert(input.instance.bodies[body].atoms[atom].first_tuple).second;
  });
}

class ShareCounter {
 public:
  ShareCounter(const BoundQuery& input, const std::vector<TupleId>& tuples, bool is_late)
      : input_(input),
        is_late_(is_late),
        places_(input.instance.tuple_count, kNotWanted),
        shares_(std::vector<std::uint64_t>(tuples.size())) {
    for (Row place = 0; place < tuples.size(); ++place) places_[tuples[place]] = place;
  }

  Counts count(const Control& control) && {
    const Instance& instance = input_.instance;
    if (!matches_are_answers(instance)) {
      if (!is_quick_to_list(control)) return {};
      const RemovingTuples removing = removing_tuples(instance, control);
      for (std::size_t answer = 0; answer < removing.answers(); ++answer) {
        const Count weight = removing.weights.empty() ? 1 : removing.weights[answer];
        for (const TupleId tuple : removing.of(answer)) add(tuple, weight);
      }
      return std::move(shares_);
    }
    for (std::size_t i = 0; i < instance.bodies.size(); ++i) {
      if (!may_repeat_tuples(input_, i)) {
        add_counts(instance.bodies[i], input_.match_counts[i]);
      } else if (is_quick_to_list(control)) {
        add_matches(instance.bodies[i], control);
      } else {
        return {};
      }
    }
    return std::move(shares_);
  }

 private:
  bool is_quick_to_list(const Control& control) const {
    Count matches = 0;
    for (std::size_t i = 0; i < input_.match_counts.size(); ++i) {
      const Body& body = input_.instance.bodies[i];
      matches += is_weighted(body) ? count_matches(unweighted(body), plan_join(body), control)
                                   : input_.match_counts[i].matches;
    }
    return matches <=
           (is_late_ && !matches_are_answers(input_.instance) ? kMostGroupedForShares : kMostListedForShares);
  }

  template <class Number>
  void add(TupleId tuple, const Number& amount) {
    if (places_[tuple] != kNotWanted) shares_.add(places_[tuple], amount);
  }

  void add_counts(const Body& body, const MatchCounts& counts) {
    const auto add_rows = [&](const auto& through) {
      for (std::size_t i = 0; i < body.atoms.size(); ++i) {
        for (Row row = 0; row < body.atoms[i].size; ++row) add(body.atoms[i].tuple(row), through[i][row]);
      }
    };
    std::visit(add_rows, counts.through);
  }

  void add_matches(const Body& body, const Control& control) {
    std::vector<TupleId> used;
    for_each_match(body, control, [&](std::span<const Row> rows) {
      used.clear();
      const Count weight = match_weight(body, rows);
      for (std::size_t i = 0; i < rows.size(); ++i) {
        const TupleId tuple = body.atoms[i].tuple(rows[i]);
        if (std::ranges::find(used, tuple) == used.end()) used.push_back(tuple);
      }
      for (const TupleId tuple : used) add(tuple, weight);
      return true;
    });
  }

  const BoundQuery& input_;
  bool is_late_;
  std::vector<Row> places_;  // For each tuple id, its index in `shares_`, or kNotWanted.
  Counts shares_;
};

}  // namespace

Counts count_shares(const BoundQuery& input, const std::vector<TupleId>& tuples, bool is_late,
                    const Control& control) {
  return tuples.empty() ? Counts() : ShareCounter(input, tuples, is_late).count(control);
}

}  // namespace delprop
