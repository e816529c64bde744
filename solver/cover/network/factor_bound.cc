#include "solver/cover/network/factor_bound.h"

#include <cmath>

#include "solver/cover/network/messages.h"

namespace delprop::cover {
namespace {

void scale(Messages& messages, double cap) {
  const Sets& sets = *messages.network().sets;
  const std::span<double> factors = messages.factors();
  messages.lane().spend(2 * Work{sets.size()});
  for (std::size_t block = 0; block < sets.blocks(); ++block) {
    const std::span<const double> slopes = messages.slopes(block);
    const bool tangled = messages.network().tangled[block];
    for (SetId set = sets.block_starts[block]; set < sets.block_starts[block + 1]; ++set) {
      const double allowed = cap * static_cast<double>(sets.costs[set]);
      const double factor = allowed / std::max(allowed, slopes[set]);
      // In a self-join all the atoms move at once, and a full step would swing to and fro.
      factors[set] = tangled ? std::sqrt(factor * factors[set]) : factor;
    }
    messages.spoil(block);
  }
}

/// A set that fills several atoms of an answer is loaded once for each, which only weakens the bound.
Weighing weigh(Messages& messages) {
  const Network& network = messages.network();
  const Sets& sets = *network.sets;
  Weighing weighing{.total = messages.total(), .loads = std::vector<double>(sets.size())};
  weighing.error = network.rounding() * static_cast<double>(network.width + 1) * messages.magnitude();
  for (std::size_t block = 0; block < sets.blocks(); ++block) {
    const std::span<const double> slopes = messages.slopes(block);
    for (SetId set = sets.block_starts[block]; set < sets.block_starts[block + 1]; ++set) {
      weighing.loads[set] = messages.factors()[set] * slopes[set];
    }
  }
  return weighing;
}

}  // namespace

double prove_by_factors(const Network& network, Lane& lane, double price, int caps, int sweeps) {
  Messages messages(network, lane);
  const Aim aim = lane.aim();
  const auto strength = [&](double cap) {
    for (int sweep = 0; sweep < sweeps; ++sweep) scale(messages, cap);
    const Line line = lane.prove(weigh(messages), *network.sets);
    if (aim.by_budget) return line.at(aim.budget);
    return line.price > 0 ? (line.intercept - aim.spare) / line.price : 0;
  };
  // Climbs on the logarithm of the cap, and turns back with a shorter step when the bound falls.
  long double best = strength(price);
  double step = -0.1;
  for (int tried = 1; tried < caps; ++tried) {
    const double cap = price * std::exp(step);
    const long double found = strength(cap);
    if (found > best) {
      best = found;
      price = cap;
      step *= 1.4;
    } else {
      step *= -0.6;
    }
  }
  return price;
}

}  // namespace delprop::cover
