#include "solver/cover/forms/elimination_form.h"

#include <cmath>
#include <utility>

#include "solver/cover/core/random.h"
#include "solver/cover/elimination/flow_bound.h"
#include "solver/cover/forms/orders.h"

namespace delprop::cover {
namespace {

/// Returns the atoms that have a head variable, or all atoms if the head has none. Deleting all of such an
/// atom's rows for one value of that variable is sure to remove answers.
std::vector<std::size_t> leading_atoms(const Body& body) {
  const std::vector<VariableId> head = head_variables(body);
  std::vector<std::size_t> leading;
  for (std::size_t atom = 0; atom < body.atoms.size(); ++atom) {
    const auto is_here = [&](VariableId variable) { return body.atoms[atom].has(variable); };
    if (head.empty() || std::ranges::any_of(head, is_here)) leading.push_back(atom);
  }
  return leading;
}

/// Returns kOrders orders of the sets, by LP value. The values often tie at one half in two atoms of which
/// only one need go, so all orders but the first favour some atoms at random. Every second order keeps rows
/// with the same head values together.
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

/// Returns the cost at which the chain reaches the cutoff's budget or target, or its whole cost if it never
/// does.
Cost cost_at_cutoff(const Chain& chain, const Cutoff& cutoff, const Sets& sets) {
  Cost cost = 0;
  for (std::size_t at = 0; at < chain.order.size(); ++at) {
    cost += sets.costs[chain.order[at]];
    if (cutoff.by_budget ? cost >= cutoff.budget : chain.survivors[at] <= cutoff.max_survivors) break;
  }
  return cost;
}

class EliminationSearch final : public FormSearch {
 public:
  EliminationSearch(const ScannedForm& form, FlowBound bound, const Instance& instance,
                    const Catalogue& catalogue, const Worker& worker)
      : form_(form),
        bound_(std::move(bound)),
        instance_(instance),
        catalogue_(catalogue),
        random_(worker.seed(1)) {
    const auto cost = [&](const Chain& chain) { return cost_at_cutoff(chain, worker.cutoff(), form.sets()); };
    // The last chain, by loads, ignores the head, so the cap is taken from it only where it does far better.
    const std::vector<Chain>& chains = form.first_chains();
    const Chain& first = 2 * cost(chains.back()) < cost(chains.front()) ? chains.back() : chains.front();
    bound_.set_cap(slope_at(first, cost(first), form.sets(), form.answers()));
  }

  void prove(Worker& worker, Work until) override {
    constexpr int kStepsBetweenRoundings = 6;
    constexpr int kMostSteps = 400;
    while (worker.uses(Technique::Relaxation) && worker.clock() < until && steps_ < kMostSteps) {
      bound_.step(worker);
      if (++steps_ % kStepsBetweenRoundings != 0 || !worker.uses(Technique::Rounding)) continue;
      form_.offer_best(
          form_.counted(chains_by_lp_value(bound_.lp_values(), instance_, catalogue_, random_, worker),
                        worker),
          "flow-rounding", worker);
    }
  }

 private:
  const ScannedForm& form_;
  FlowBound bound_;
  const Instance& instance_;
  const Catalogue& catalogue_;
  Random random_;
  int steps_ = 0;
};

}  // namespace

EliminationForm::EliminationForm(Elimination elimination, const Instance& instance,
                                 const Catalogue& catalogue, double answers, Worker& worker)
    : ScannedForm(catalogue.sets(), answers),
      elimination_(std::move(elimination)),
      instance_(instance),
      catalogue_(catalogue) {
  for (const BoundAtom* atom : elimination_.atoms()) sets_of_rows_.push_back(catalogue.sets_of(*atom));
  const FlowBound bound(elimination_, catalogue);
  const Elimination::Flow flow = bound.flow(worker);
  // The first order takes all the leading atoms of each rule, the next ones one each, and the last goes by
  // loads.
  std::vector<Chain> chains;
  for (std::size_t order = 0; order + 1 < kOrders; ++order) {
    std::vector<double> scores(catalogue.sets().size());
    std::size_t first_atom = 0;
    for (const Body& body : instance.bodies) {
      const std::vector<std::size_t> leading = leading_atoms(body);
      for (const std::size_t atom : leading) {
        if (order > 0 && atom != (order == 1 ? leading.front() : leading.back())) continue;
        score_atom(body, body.atoms[atom], flow.loads[first_atom + atom], true, catalogue, scores);
      }
      first_atom += body.atoms.size();
    }
    chains.push_back(chain_by_score(scores, worker));
  }
  DualSolution dual = bound.dual_of(flow);
  chains.push_back(chain_by_load(dual, sets(), worker));
  set_opening(counted(std::move(chains), worker), std::move(dual));
}

double EliminationForm::gradient(std::span<const double> keep, std::span<double> gains,
                                 std::uint64_t /*draw*/, Worker& worker) const {
  RowCounts<double> chances;
  for (const std::vector<SetId>& sets : sets_of_rows_) {
    worker.spend(4 * sets.size());
    std::vector<double>& of_atom = chances.emplace_back();
    for (const SetId set : sets) of_atom.push_back(set == kNoSet ? 1 - kLeastChance : keep[set]);
  }
  RowCounts<double> of_rows;
  const double survivors = elimination_.expected_survivors(chances, of_rows, worker);
  for (std::size_t atom = 0; atom < of_rows.size(); ++atom) {
    for (Row row = 0; row < of_rows[atom].size(); ++row) {
      if (const SetId set = sets_of_rows_[atom][row]; set != kNoSet) gains[set] += of_rows[atom][row];
    }
  }
  return survivors;
}

std::vector<Chain> EliminationForm::counted(std::vector<Chain> chains, Worker& worker) const {
  PrefixCounter counter(std::move(chains));
  RowCounts<Places> places;
  for (const std::vector<SetId>& sets : sets_of_rows_) {
    std::vector<Places>& of_atom = places.emplace_back();
    for (const SetId set : sets) of_atom.push_back(counter.of_set(set));
  }
  const auto last_of_firsts = [](Places& last, Places left, Places right) {
    last = last.later(left.earlier(right));
  };
  const std::vector<Places> answers =
      elimination_.fold(places, Places{}, counter.of_set(kNoSet), last_of_firsts, worker);
  worker.spend(6 * answers.size());
  for (std::size_t answer = 0; answer < answers.size(); ++answer)
    counter.count(answers[answer], elimination_.weight(answer));
  return std::move(counter).finish();
}

std::unique_ptr<FormSearch> EliminationForm::search(std::size_t /*workers*/, Worker& worker) const {
  return std::make_unique<EliminationSearch>(*this, FlowBound(elimination_, catalogue_), instance_,
                                             catalogue_, worker);
}

}  // namespace delprop::cover
