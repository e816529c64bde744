#include "solver/cover/search/stream.h"

#include <numeric>
#include <utility>

#include "solver/cover/listed/listing.h"
#include "solver/cover/search/orders.h"
#include "solver/join/counting.h"
#include "solver/join/matches.h"

namespace delprop::cover {
namespace {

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

Chain chain_by_atom(const Instance& instance, std::size_t order, const Catalogue& catalogue, bool by_head,
                    Worker& worker) {
  std::vector<double> scores(catalogue.sets().size());
  for (const Body& body : instance.bodies) {
    // The last order takes the last atom, which is as likely to hold a head variable as the first.
    const std::size_t last = body.atoms.size() - 1;
    const std::size_t atom = order + 1 == kOrders ? last : std::min(order, last);
    worker.spend(100 * Work{body.atoms[atom].size});
    score_atom(body, body.atoms[atom], rough_matches(body, atom, worker.control()), by_head, catalogue,
               scores);
  }
  return chain_by_score(scores, worker);
}

}  // namespace

Streamed stream_matches(const Instance& instance, const Catalogue& catalogue, bool by_head, Worker& worker) {
  Streamed streamed{.dual = {.loads = std::vector<double>(catalogue.sets().size())}};
  std::vector<Chain> chains(kOrders);
  for (std::size_t order = 0; order < kOrders; ++order) {
    chains[order] = chain_by_atom(instance, order, catalogue, by_head, worker);
  }
  Deaths deaths(std::move(chains));
  ListIndex heads;
  std::vector<Places> answers;
  for (const Body& body : instance.bodies) {
    MatchReader reader(body, catalogue);
    for_each_match(body, worker.control(), [&](std::span<const Row> rows) {
      worker.spend(30);
      const List sets = reader.sets(rows);
      const Places places = deaths.of_derivation(sets);
      if (!by_head) {
        deaths.count(places);
      } else if (const std::uint32_t answer = heads.number(reader.head(rows)); answer == answers.size()) {
        answers.push_back(places);
      } else {
        answers[answer] = answers[answer].later(places);
        return true;
      }
      ++streamed.dual.total;
      for (const SetId set : sets) {
        if (set != kNoSet) ++streamed.dual.loads[set];
      }
      return true;
    });
  }
  for (const Places& places : answers) deaths.count(places);
  streamed.answers = streamed.dual.total;
  streamed.chains = std::move(deaths).finish();
  return streamed;
}

Streamed sketch_by_counting(const Body& body, const Catalogue& catalogue, Worker& worker) {
  const RowCounts<double> through = matches_through<double>(body, plan_join(body), worker.control());
  const double answers = std::reduce(through[0].begin(), through[0].end());
  Streamed sketch{.answers = answers,
                  .dual = {.total = answers, .loads = std::vector<double>(catalogue.sets().size())}};
  std::vector<double>& loads = sketch.dual.loads;
  for (std::size_t atom = 0; atom < body.atoms.size(); ++atom) {
    const std::vector<SetId> sets = catalogue.sets_of(body.atoms[atom]);
    for (std::size_t row = 0; row < sets.size(); ++row) {
      if (sets[row] != kNoSet) loads[sets[row]] = through[atom][row];
    }
    std::vector<double> scores(loads.size());
    score_atom(body, body.atoms[atom], through[atom], false, catalogue, scores);
    Chain& chain = sketch.chains.emplace_back(chain_by_score(scores, worker));
    std::erase_if(chain.order, [&](SetId set) { return scores[set] == 0; });
    double survivors = answers;
    for (const SetId set : chain.order) chain.survivors.push_back(survivors -= loads[set]);
  }
  return sketch;
}

}  // namespace delprop::cover
