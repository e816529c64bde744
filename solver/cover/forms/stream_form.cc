#include "solver/cover/forms/stream_form.h"

#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "base/machine.h"
#include "base/parallel.h"
#include "solver/cover/core/greedy.h"
#include "solver/cover/core/random.h"
#include "solver/cover/forms/orders.h"
#include "solver/cover/listed/listed_evaluator.h"
#include "solver/cover/listed/listing.h"
#include "solver/join/matches.h"

namespace delprop::cover {
namespace {

/// Each piece has a counter for every set, so with many sets there are fewer pieces.
constexpr double kMostPieces = 8;
constexpr double kMostCounters = 4e6;
constexpr std::size_t kSamples = 6;
constexpr double kMatchesInASample = 600'000;
constexpr double kBytesForASampledMatch = 200;
constexpr double kMostStoredBytes = 1.2e9;
constexpr std::size_t kMatchesInABlock = 1 << 18;

/// Returns one of `pieces` disjoint parts of the body's matches. They are split by a hash of the variable
/// that joins the most atoms.
Body piece_of(Body body, std::size_t piece, std::size_t pieces) {
  const auto holders = [&](VariableId one) {
    return std::ranges::count_if(body.atoms, [&](const BoundAtom& atom) { return atom.has(one); });
  };
  const VariableId variable = std::ranges::max(variables_of(body), {}, holders);
  for (BoundAtom& atom : body.atoms) {
    if (!atom.has(variable)) continue;
    const SharedColumn values = atom.shared_column(variable);
    keep_rows(atom, [&](Row row) { return hash_of(std::array{(*values)[row]}) % pieces == piece; });
  }
  return body;
}

}  // namespace

template <class Visit>
void StreamForm::scan(Worker& worker, const Visit& visit) const {
  std::vector<Work> works(pieces_.size());
  run_in_parallel(pieces_.size(), [&](std::size_t at) {
    const Piece& piece = pieces_[at];
    if (piece.is_stored) {
      const std::size_t width = piece.bodies[0].atoms.size();
      for (const List block : piece.blocks) {
        worker.poll();
        works[at] += block.size();
        for (std::size_t cell = 0; cell < block.size(); cell += width)
          visit(at, block.subspan(cell, width), 1.0, 0U);
      }
      return;
    }
    ListIndex heads;
    Work matches = 0;
    for (const Body& body : piece.bodies) {
      MatchReader reader(body, catalogue_);
      for_each_match(body, worker.control(), [&](std::span<const Row> rows) {
        if (++matches % kMatchesInABlock == 0) worker.poll();
        visit(at, reader.sets(rows), reader.weight(rows),
              size_.by_head ? heads.number(reader.head(rows)) : 0);
        return true;
      });
    }
    works[at] = 1000 + 60 * matches;
  });
  worker.spend(std::reduce(works.begin(), works.end()));
}

StreamForm::StreamForm(const Instance& instance, const Catalogue& catalogue, const Size& size, Worker& worker)
    : ScannedForm(catalogue.sets(), size.answers), catalogue_(catalogue), size_(size) {
  const auto most_pieces =
      static_cast<std::size_t>(std::clamp(kMostCounters / (sets().size() + 1.0), 2.0, kMostPieces));
  if (size.by_head) pieces_.push_back({instance.bodies});
  for (const Body& body : instance.bodies) {
    const std::size_t pieces = size.by_head ? 0 : variables_of(body).empty() ? 1 : most_pieces;
    for (std::size_t piece = 0; piece < pieces; ++piece)
      pieces_.push_back({{pieces == 1 ? body : piece_of(body, piece, pieces)}});
  }
  DualSolution dual = first_pass(worker);
  if (size.by_head) {
    const double thinning =
        std::ceil(size_.matches / std::min(kMatchesInASample, size.memory / kBytesForASampledMatch));
    samples_.push_back(list_answers(instance, catalogue, true, false, worker, 0.0,
                                    static_cast<std::uint32_t>(std::min(thinning, 1e9))));
  }
  std::vector<Chain> chains{chain_by_load(dual, sets(), worker)};
  // The second order is greedy's on a sample, followed by the other sets by load.
  ListedEvaluator evaluator(samples_[0], worker);
  Chain greedy;
  fill(evaluator, {.by_budget = true}, {}, &greedy);
  for (const SetId set : chains[0].order) {
    if (!evaluator.is_deleted(set)) greedy.order.push_back(set);
  }
  chains.push_back(std::move(greedy));
  // The last two orders favour each rule's first atom and its last, which are equally likely to hold a head
  // variable.
  for (const bool is_first : {true, false}) {
    std::vector<double> scores(sets().size());
    for (const Body& body : instance.bodies) {
      const BoundAtom& atom = is_first ? body.atoms.front() : body.atoms.back();
      std::vector<double> loads;
      for (const SetId set : catalogue.sets_of(atom)) loads.push_back(set == kNoSet ? 0 : dual.loads[set]);
      score_atom(body, atom, loads, size.by_head, catalogue, scores);
    }
    chains.push_back(chain_by_score(scores, worker));
  }
  set_opening(counted(std::move(chains), worker), std::move(dual));
}

/// Returns the dual solution that puts the weight of each answer on its first match. The same pass stores the
/// matches, if they fit, and draws the samples.
DualSolution StreamForm::first_pass(Worker& worker) {
  struct alignas(64) PieceResult {
    DualSolution dual;
    Random random;
    double matches = 0;
    std::uint32_t answers = 0;
    bool stores = false;
    std::vector<std::vector<SetId>> blocks{};
    Lists drawn{};
    std::vector<double> weights{};
  };
  std::vector<PieceResult> results;
  for (const Piece& piece : pieces_) {
    const auto bytes = size_.matches * static_cast<double>(sizeof(SetId) * piece.bodies[0].atoms.size());
    results.push_back({.dual = {.loads = std::vector<double>(sets().size())},
                       .random = Random(worker.seed(results.size())),
                       .stores = !size_.by_head && !is_weighted(piece.bodies[0]) &&
                                 bytes <= std::min(kMostStoredBytes, size_.memory / 2)});
  }
  const double wanted = std::clamp(size_.memory / kBytesForASampledMatch, 1.0, kSamples * kMatchesInASample);
  const double rate = size_.by_head ? 0 : wanted / size_.matches;
  scan(worker, [&](std::size_t piece, List match, double weight, std::uint32_t answer) {
    PieceResult& found = results[piece];
    ++found.matches;
    if (size_.by_head && answer < found.answers) return;
    ++found.answers;
    found.dual.total += weight;
    for (const SetId set : match) {
      if (set != kNoSet) found.dual.loads[set] += weight;
    }
    if (found.random.between(0, 1) < rate) {
      found.drawn.add(match);
      found.weights.push_back(weight);
    }
    if (!found.stores) return;
    if (found.answers % kMatchesInABlock == 1)
      found.blocks.emplace_back().reserve(
          std::min<std::size_t>(kMatchesInABlock, static_cast<std::size_t>(size_.matches)) * match.size());
    for (const SetId set : match) found.blocks.back().push_back(set);
  });
  DualSolution dual{.loads = std::vector<double>(sets().size())};
  size_.matches = 0;
  for (std::size_t piece = 0; piece < pieces_.size(); ++piece) {
    PieceResult& found = results[piece];
    size_.matches += found.matches;
    dual.total += found.dual.total;
    for (SetId set = 0; set < sets().size(); ++set) dual.loads[set] += found.dual.loads[set];
    pieces_[piece].blocks = std::move(found.blocks);
    pieces_[piece].is_stored = found.stores;
  }
  if (dual.total >= double{kExactLimit})
    dual.error = rounding() * std::reduce(dual.loads.begin(), dual.loads.end(), dual.total);
  const auto samples =
      size_.by_head
          ? 0
          : static_cast<std::uint32_t>(std::ceil(std::min(wanted, size_.matches) / kMatchesInASample));
  for (std::uint32_t sample = 0; sample < samples; ++sample) {
    SystemBuilder builder(sets(), false, worker);
    for (const PieceResult& found : results) {
      for (std::uint32_t at = sample; at < found.drawn.size(); at += samples) {
        builder.add_derivation(found.drawn[at]);
        builder.end_answer(found.weights[at]);
      }
    }
    samples_.push_back(std::move(builder).finish());
  }
  return dual;
}

double StreamForm::gradient(std::span<const double> keep, std::span<double> gains, std::uint64_t draw,
                            Worker& worker) const {
  const SetSystem& sample = samples_[draw % samples_.size()];
  const double scale = answers() / std::max(1.0, sample.total);
  std::vector<double> sampled(gains.size());
  const double survivors = expected_survivors(sample, keep, sampled, worker);
  for (SetId set = 0; set < sets().size(); ++set) gains[set] += scale * sampled[set];
  return scale * survivors;
}

std::vector<Chain> StreamForm::counted(std::vector<Chain> chains, Worker& worker) const {
  std::vector<PrefixCounter> counters(pieces_.size(), PrefixCounter(std::move(chains)));
  std::vector<std::pair<Places, double>> answers;
  scan(worker, [&](std::size_t piece, List match, double weight, std::uint32_t answer) {
    const Places places = counters[piece].of_derivation(match);
    if (!size_.by_head) {
      counters[piece].count(places, weight);
    } else if (answer == answers.size()) {
      answers.emplace_back(places, weight);
    } else {
      answers[answer].first = answers[answer].first.later(places);
    }
  });
  for (const auto& [places, weight] : answers) counters[0].count(places, weight);
  for (std::size_t piece = 1; piece < counters.size(); ++piece) counters[0].add(counters[piece]);
  return std::move(counters[0]).finish();
}

std::vector<double> StreamForm::losses(const Selection& selection, Worker& worker) const {
  if (size_.by_head) return ScannedForm::losses(selection, worker);
  std::vector<std::uint8_t> is_deleted(sets().size());
  for (const SetId set : selection) is_deleted[set] = 1;
  std::vector<std::vector<double>> losses(pieces_.size(), std::vector<double>(sets().size()));
  scan(worker, [&](std::size_t piece, List match, double weight, std::uint32_t /*answer*/) {
    SetId only = kNoSet;
    for (const SetId set : match) {
      if (set == kNoSet || is_deleted[set] == 0 || set == only) continue;
      if (std::exchange(only, set) != kNoSet) return;
    }
    if (only != kNoSet) losses[piece][only] += weight;
  });
  for (std::size_t piece = 1; piece < losses.size(); ++piece) {
    for (const SetId set : selection) losses[0][set] += losses[piece][set];
  }
  return std::move(losses[0]);
}

}  // namespace delprop::cover
