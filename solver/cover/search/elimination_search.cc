#include "solver/cover/search/elimination_search.h"

#include <cmath>
#include <utility>

#include "solver/cover/core/random.h"
#include "solver/cover/elimination/flow_bound.h"
#include "solver/cover/search/orders.h"

namespace delprop::cover {
namespace {

constexpr int kStepsInARound = 4;

std::vector<Chain> with_survivors(std::vector<Chain> chains, const Elimination& elimination,
                                  const Catalogue& catalogue, Worker& worker) {
  Deaths deaths(std::move(chains));
  RowCounts<Places> places;
  for (const BoundAtom* atom : elimination.atoms()) {
    std::vector<Places>& of_atom = places.emplace_back();
    for (const SetId set : catalogue.sets_of(*atom)) of_atom.push_back(deaths.of_set(set));
  }
  const auto last_of_firsts = [](Places& last, Places left, Places right) {
    last = last.later(left.earlier(right));
  };
  for (const Places& answer :
       elimination.fold(places, Places{}, deaths.of_set(kNoSet), last_of_firsts, worker)) {
    deaths.count(answer);
  }
  return std::move(deaths).finish();
}

/// Those with a head variable, so that deleting their rows for one of its values is sure to remove answers.
std::vector<std::size_t> leading_atoms(const Body& body) {
  const std::vector<VariableId> head = head_variables(body);
  std::vector<std::size_t> leading;
  for (std::size_t atom = 0; atom < body.atoms.size(); ++atom) {
    const auto is_here = [&](VariableId variable) { return body.atoms[atom].has(variable); };
    if (head.empty() || std::ranges::any_of(head, is_here)) leading.push_back(atom);
  }
  return leading;
}

/// Degrees often tie at one half in two atoms of which only one need go, so most orders favour some atoms.
/// Every other order keeps rows with the same head values together.
std::vector<Chain> chains_by_lp_value(const std::vector<double>& lp_values, const Instance& instance,
                                      const Catalogue& catalogue, Random& random, Worker& worker) {
  std::vector<Chain> chains{chain_by_score(lp_values, worker)};
  while (chains.size() < kOrders) {
    std::vector<double> scores(lp_values.size());
    const double spread = random.between(0, 1);
    for (const Body& body : instance.bodies) {
      for (const BoundAtom& atom : body.atoms) {
        const double favour = std::exp(random.between(-spread, spread));
        std::vector<double> gains;
        for (const SetId set : catalogue.sets_of(atom)) {
          gains.push_back(
              set == kNoSet ? 0 : favour * lp_values[set] * static_cast<double>(catalogue.sets().costs[set]));
        }
        score_atom(body, atom, gains, chains.size() % 2 == 1, catalogue, scores);
      }
    }
    chains.push_back(chain_by_score(scores, worker));
  }
  return chains;
}

/// The answers that the chain removes for each unit of cost, around the budget.
double slope_at(const Chain& chain, Cost budget, const Sets& sets, double answers) {
  const Cost reach = budget / 10 + 1;
  Cost cost = 0;
  std::pair<Cost, double> before{0, answers};
  for (std::size_t at = 0;; ++at) {
    cost += sets.costs[chain.order[at]];
    if (cost >= budget + reach || at + 1 == chain.order.size()) {
      return std::max(1.0, before.second - chain.survivors[at]) / static_cast<double>(cost - before.first);
    }
    if (cost <= budget - reach) before = {cost, chain.survivors[at]};
  }
}

/// Where the chain meets the cutoff, or ends.
Cost cost_at_cutoff(const Chain& chain, const Cutoff& cutoff, const Sets& sets) {
  Cost cost = 0;
  for (std::size_t at = 0; at < chain.order.size(); ++at) {
    cost += sets.costs[chain.order[at]];
    if (cutoff.by_budget ? cost >= cutoff.budget : chain.survivors[at] <= cutoff.spare) break;
  }
  return cost;
}

}  // namespace

Streamed sketch_elimination(const Elimination& elimination, const Instance& instance,
                            const Catalogue& catalogue, Worker& worker) {
  const FlowBound bound(elimination, catalogue);
  const Elimination::Flow flow = bound.flow(worker);
  // The first order takes all the leading atoms of each rule, and each other order one.
  std::vector<Chain> chains;
  for (std::size_t order = 0; order < kOrders; ++order) {
    std::vector<double> scores(catalogue.sets().size());
    std::size_t first_atom = 0;
    for (const Body& body : instance.bodies) {
      const std::vector<std::size_t> leading = leading_atoms(body);
      for (const std::size_t atom : leading) {
        if (order > 0 && atom != leading[(order - 1) % leading.size()]) continue;
        score_atom(body, body.atoms[atom], flow.loads[first_atom + atom], true, catalogue, scores);
      }
      first_atom += body.atoms.size();
    }
    chains.push_back(chain_by_score(scores, worker));
  }
  return {.answers = std::round(flow.total),
          .chains = with_survivors(std::move(chains), elimination, catalogue, worker),
          .dual = bound.dual_of(flow)};
}

bool search_elimination(const Elimination& elimination, const Instance& instance, const Catalogue& catalogue,
                        const Streamed& sketch, int rounds, Incumbent& incumbent) {
  const Sets& sets = catalogue.sets();
  if (sets.size() == 0) return true;
  FlowBound bound(elimination, catalogue);
  const Chain& first = sketch.chains[0];
  bound.set_cap(slope_at(first, cost_at_cutoff(first, incumbent.cutoff(), sets), sets, sketch.answers));
  Random random(1);
  for (int round = 0; round < rounds; ++round) {
    const std::vector<double> lp_values = bound.lp_values();
    const auto prove = [&](Worker& worker) {
      for (int step = 0; step < kStepsInARound; ++step) bound.step(worker);
    };
    const auto improve = [&](Worker& worker) {
      if (round == 0) return;
      const std::vector<Chain> chains = with_survivors(
          chains_by_lp_value(lp_values, instance, catalogue, random, worker), elimination, catalogue, worker);
      offer_best_prefix(chains, sets, sketch.answers, "flow-rounding", worker);
    };
    if (!incumbent.run(prove, improve, 4 * elimination.terms())) return false;
  }
  return true;
}

}  // namespace delprop::cover
