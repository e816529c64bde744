#include "solver/cover/search/stream.h"

#include <array>
#include <numeric>
#include <utility>

#include "solver/cover/listed/listing.h"
#include "solver/join/counting.h"
#include "solver/join/matches.h"

namespace delprop::cover {
namespace {

constexpr std::size_t kOrders = 4;
/// A place in each order.
using Places = std::array<std::uint32_t, kOrders>;

/// The matches through each of the atom's rows, in as much of the body as is a tree.
std::vector<double> rough_matches(const Body& body, std::size_t atom, const Control& control) {
  Body tree{.atoms = {body.atoms[atom]}};
  for (std::size_t other = 0; other < body.atoms.size(); ++other) {
    if (other == atom) continue;
    tree.atoms.push_back(body.atoms[other]);
    if (!plan_join(tree).is_tree()) tree.atoms.pop_back();
  }
  return std::move(matches_through<double>(tree, plan_join(tree), control)[0]);
}

/// Scores the atom's sets by matches for cost. Rows with the same head values must all go before any of
/// their answers is sure to, so they share a score.
void score_atom(const Body& body, std::size_t at, const Catalogue& catalogue, bool by_head,
                std::vector<double>& scores, Lane& lane) {
  const BoundAtom& atom = body.atoms[at];
  lane.spend(100 * Work{atom.size});
  const std::vector<VariableId> head = head_variables(body);
  std::vector<VariableId> grouping = atom.variables;
  if (by_head)
    std::erase_if(grouping, [&](VariableId one) { return !std::ranges::binary_search(head, one); });
  const Keys keys = number_keys({&atom}, grouping.empty() ? atom.variables : grouping);
  const std::vector<double> matches = rough_matches(body, at, lane.control());
  const std::vector<SetId> sets = catalogue.sets_of(atom);
  std::vector<double> gains(keys.count);
  std::vector<double> costs(keys.count);
  for (Row row = 0; row < atom.size; ++row) {
    if (sets[row] == kNoSet) continue;
    gains[keys.of_rows[0][row]] += matches[row];
    costs[keys.of_rows[0][row]] += static_cast<double>(catalogue.sets().costs[sets[row]]);
  }
  for (Row row = 0; row < atom.size; ++row) {
    const KeyId key = keys.of_rows[0][row];
    if (sets[row] != kNoSet) scores[sets[row]] = std::max(scores[sets[row]], gains[key] / costs[key]);
  }
}

Selection order_by_atom(const Instance& instance, std::size_t atom, const Catalogue& catalogue, bool by_head,
                        Lane& lane) {
  std::vector<double> scores(catalogue.sets().size());
  for (const Body& body : instance.bodies) {
    // The last order takes the last atom, which is as likely to hold a head variable as the first.
    const std::size_t last = body.atoms.size() - 1;
    score_atom(body, atom + 1 == kOrders ? last : std::min(atom, last), catalogue, by_head, scores, lane);
  }
  Selection order(scores.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::ranges::greater(), [&](SetId set) { return scores[set]; });
  return order;
}

/// Counts where in each order the answers go: a derivation at its first set, an answer with its last one.
class Deaths {
 public:
  Deaths(const std::vector<Chain>& chains, SetId sets) : places_(sets + 1), counts_(sets + 1) {
    places_[sets].fill(sets);
    for (std::size_t order = 0; order < kOrders; ++order) {
      for (SetId place = 0; place < sets; ++place) places_[chains[order].order[place]][order] = place;
    }
  }

  Places of_derivation(List sets) const {
    Places first = places_.back();
    for (const SetId set : sets) {
      if (set == kNoSet) continue;
      for (std::size_t order = 0; order < kOrders; ++order)
        first[order] = std::min(first[order], places_[set][order]);
    }
    return first;
  }
  void count(const Places& places) {
    for (std::size_t order = 0; order < kOrders; ++order) ++counts_[places[order]][order];
  }
  std::vector<double> survivors(std::size_t order, double answers) const {
    std::vector<double> left;
    for (std::size_t place = 0; place + 1 < counts_.size(); ++place)
      left.push_back(answers -= counts_[place][order]);
    return left;
  }

 private:
  std::vector<Places> places_;  // Of each set, and last of none.
  std::vector<std::array<double, kOrders>> counts_;
};

}  // namespace

Streamed stream_matches(const Instance& instance, const Catalogue& catalogue, bool by_head, Lane& lane) {
  Streamed streamed{.weighing = {.loads = std::vector<double>(catalogue.sets().size())}};
  for (std::size_t atom = 0; atom < kOrders; ++atom) {
    streamed.chains.push_back({order_by_atom(instance, atom, catalogue, by_head, lane)});
  }
  Deaths deaths(streamed.chains, catalogue.sets().size());
  ListIndex heads;
  std::vector<Places> answers;
  for (const Body& body : instance.bodies) {
    MatchReader reader(body, catalogue);
    for_each_match(body, lane.control(), [&](std::span<const Row> rows) {
      lane.spend(30);
      const List sets = reader.sets(rows);
      const Places places = deaths.of_derivation(sets);
      if (!by_head) {
        deaths.count(places);
      } else if (const std::uint32_t answer = heads.number(reader.head(rows)); answer == answers.size()) {
        answers.push_back(places);
      } else {
        for (std::size_t at = 0; at < kOrders; ++at)
          answers[answer][at] = std::max(answers[answer][at], places[at]);
        return true;
      }
      ++streamed.weighing.total;
      for (const SetId set : sets) {
        if (set != kNoSet) ++streamed.weighing.loads[set];
      }
      return true;
    });
  }
  for (const Places& places : answers) deaths.count(places);
  for (std::size_t order = 0; order < kOrders; ++order) {
    streamed.chains[order].survivors = deaths.survivors(order, streamed.weighing.total);
  }
  return streamed;
}

}  // namespace delprop::cover
