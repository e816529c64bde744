#include "solver/cover/listed/triangle_cuts.h"

#include <array>
#include <ranges>
#include <utility>

namespace delprop::cover {
namespace {

/// The search for triangles ends after this many steps for each edge.
constexpr Work kMostStepsForAnEdge = 300;

/// The graph whose vertices are sets, and whose edges are the answers with one derivation of two sets. Each
/// edge is stored under the end that has fewer elements.
struct ConflictGraph {
  Selection by_degree;
  Lists answers;
  Lists ends;  // The other end of each of those answers.
};

ConflictGraph conflict_graph(const SetSystem& system, Worker& worker) {
  const auto degree = [&](SetId set) { return std::pair(system.elements[set].size(), set); };
  ConflictGraph graph{.by_degree = all_sets(system.sets.size())};
  std::ranges::sort(graph.by_degree, {}, degree);
  std::vector<std::uint32_t> answers;
  Selection ends;
  for (SetId set = 0; set < system.sets.size(); ++set) {
    answers.clear();
    ends.clear();
    worker.spend(50 + 5 * system.elements[set].size());
    for (const std::uint32_t element : system.elements[set]) {
      const List members = system.members[element];
      const std::uint32_t answer = system.is_grouped() ? system.answer_of[element] : element;
      if (members.size() != 2 || system.elements_of(answer).size() != 1) continue;
      const SetId other = members[0] ^ members[1] ^ set;
      if (degree(other) < degree(set)) continue;
      answers.push_back(answer);
      ends.push_back(other);
    }
    graph.answers.add(answers);
    graph.ends.add(ends);
  }
  return graph;
}

struct Triangle {
  std::array<SetId, 3> sets;
  double weight;
};

/// Packs triangles greedily. Each takes as much weight as it can from what is `left` of its three answers.
std::vector<Triangle> pack_triangles(const ConflictGraph& graph, std::vector<double>& left, Worker& worker) {
  std::vector<Triangle> triangles;
  std::vector<double*> closing(graph.by_degree.size());
  const Work until = worker.clock() + kMostStepsForAnEdge * graph.ends.cells();
  for (const SetId first : std::views::reverse(graph.by_degree)) {
    const List seconds = graph.ends[first];
    for (std::size_t at = 0; at < seconds.size(); ++at)
      closing[seconds[at]] = &left[graph.answers[first][at]];
    for (const SetId second : seconds) {
      const List thirds = graph.ends[second];
      worker.spend(5 + thirds.size());
      for (std::size_t at = 0; at < thirds.size(); ++at) {
        if (closing[thirds[at]] == nullptr) continue;
        const std::array sides{closing[second], closing[thirds[at]], &left[graph.answers[second][at]]};
        if (*sides[0] == 0) break;
        const double weight = std::min({*sides[0], *sides[1], *sides[2]});
        if (weight == 0) continue;
        for (double* side : sides) *side -= weight;
        triangles.push_back({{first, second, thirds[at]}, weight});
      }
    }
    for (const SetId second : seconds) closing[second] = nullptr;
    if (worker.clock() > until) break;
  }
  return triangles;
}

}  // namespace

std::optional<SetSystem> with_triangle_cuts(const SetSystem& system, Worker& worker) {
  std::vector<double> left = system.is_grouped() ? system.answer_weights : system.shares;
  const std::vector<Triangle> triangles = pack_triangles(conflict_graph(system, worker), left, worker);
  if (triangles.empty()) return std::nullopt;
  SetSystem cut{.sets = system.sets, .untouchable = system.untouchable, .total = system.total};
  for (std::uint32_t answer = 0; answer < system.answers(); ++answer) {
    if (left[answer] == 0) continue;
    worker.spend(10 * system.elements_of(answer).size());
    for (const std::uint32_t element : system.elements_of(answer)) cut.members.add(system.members[element]);
    cut.end_answer(left[answer], system.is_grouped());
  }
  cut.demands.assign(cut.members.size(), 1);
  for (const Triangle& triangle : triangles) {
    for (const std::uint8_t demand : {1, 2}) {
      cut.members.add(triangle.sets);
      cut.end_answer(triangle.weight, system.is_grouped());
      cut.demands.push_back(demand);
    }
  }
  return cut;
}

}  // namespace delprop::cover
