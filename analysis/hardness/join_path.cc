#include "analysis/hardness/join_path.h"

#include <algorithm>
#include <array>
#include <cassert>
#include <utility>

namespace delprop {
namespace {

/// The graph on which copies of a path are tested together.
constexpr std::array<std::pair<int, int>, 3> kTriangle{{{0, 1}, {1, 2}, {0, 2}}};
/// An edge from 0 to 1, subdivided by the vertices 2 and 3. That adds one to the least vertex cover. A graph
/// of such edges folds onto kTriangle, with all its original vertices on the first corner, so testing the
/// triangle is enough.
constexpr std::array<std::pair<int, int>, 3> kSubdividedEdge{{{0, 2}, {2, 3}, {1, 3}}};
constexpr std::size_t kSubdividedEdgeVertices = 4;
/// A path is given up if it takes more deletions than this besides its ends.
constexpr std::size_t kMostInnerCost = 4;
/// What checking a candidate takes from the budget, for each of its tuples.
constexpr std::size_t kStepsToCheckTuple = 16;

/// Whether two end tuples can stand for vertices of one kind: they repeat values in the same pattern, and
/// share a value only in the same columns.
bool are_alike(const SmallTuple& left, const SmallTuple& right) {
  const std::vector<Element>& lefts = left.elements;
  const std::vector<Element>& rights = right.elements;
  for (std::size_t i = 0; i < lefts.size(); ++i) {
    if (lefts[i] == rights[i]) continue;
    if (lefts[i] < 0 || rights[i] < 0) return false;
    for (std::size_t j = 0; j < lefts.size(); ++j) {
      if (lefts[i] == rights[j] || rights[i] == lefts[j]) return false;
      if ((lefts[i] == lefts[j]) != (rights[i] == rights[j])) return false;
    }
  }
  return true;
}

/// Finds how few tuples destroy all of a gadget's matches. That is a hitting set, found by branching on the
/// first match that is left.
class HittingSets {
 public:
  HittingSets(const Gadget& gadget, std::vector<bool> allowed, WorkBudget& budget)
      : matches_(gadget.matches), allowed_(std::move(allowed)), budget_(budget) {}

  /// Whether the `deleted` tuples, with at most `more` of the allowed ones, hit every match.
  bool suffice(std::vector<int> deleted, std::size_t more) {
    if (!budget_.spend(2 * matches_.size())) return false;
    const auto alive = std::ranges::find_if(matches_, [&](const GadgetMatch& match) {
      return std::ranges::none_of(deleted, [&](int tuple) { return match.has(tuple); });
    });
    if (alive == matches_.end() || more == 0) return alive == matches_.end();
    deleted.emplace_back();
    return std::ranges::any_of(alive->tuples, [&](int tuple) {
      deleted.back() = tuple;
      return allowed_[tuple] && suffice(deleted, more - 1);
    });
  }

  /// The fewest further deletions that hit every match once both ends are deleted. Returns nothing unless
  /// that many also suffice with either end alone, and do not suffice with neither.
  std::optional<std::size_t> cost_between(int left, int right) {
    std::size_t cost = 0;
    while (cost <= kMostInnerCost && !suffice({left, right}, cost)) ++cost;
    const bool is_path =
        cost <= kMostInnerCost && suffice({left}, cost) && suffice({right}, cost) && !suffice({}, cost);
    return is_path && !budget_.is_spent() ? std::optional(cost) : std::nullopt;
  }

 private:
  const std::vector<GadgetMatch>& matches_;
  std::vector<bool> allowed_;
  WorkBudget& budget_;
};

/// Gives each value its role: Left or Right where the two ends differ, Fixed where they agree, and else Edge.
/// Values that are connected to neither end are fixed or spread.
void assign_roles(const SpecialCase& special, Gadget& gadget, const SmallTuple& left,
                  const SmallTuple& right) {
  for (GadgetValue& value : gadget.values) value.role = GadgetRole::Edge;
  for (std::size_t i = 0; i < left.elements.size(); ++i) {
    if (left.elements[i] < 0) continue;
    const bool shared = left.elements[i] == right.elements[i];
    GadgetValue& own = gadget.values[left.elements[i]];
    own.role = shared ? GadgetRole::Fixed : GadgetRole::Left;
    if (!shared) gadget.values[right.elements[i]] = {GadgetRole::Right, own.block, own.type};
  }
  std::vector<bool> varies;
  varies.reserve(gadget.values.size());
  for (const GadgetValue& value : gadget.values) varies.push_back(value.role != GadgetRole::Fixed);
  const std::vector<std::size_t> leaders = gadget.linked_values(varies);
  std::vector<bool> has_an_end(leaders.size());
  for (std::size_t i = 0; i < leaders.size(); ++i) {
    if (varies[i] && gadget.values[i].role != GadgetRole::Edge) has_an_end[leaders[i]] = true;
  }
  for (std::size_t i = 0; i < leaders.size(); ++i) varies[i] = varies[i] && !has_an_end[leaders[i]];
  if (std::ranges::count(varies, true) > 0) fix_or_spread_values(special, gadget, varies);
}

/// Whether each deletable tuple that all the edges of a vertex share is only in matches that have the
/// vertex's end tuple. Deleting it is then no better than deleting the end.
bool ends_dominate(const Gadget& gadget, int left, int right) {
  for (int place = 0; place < std::ssize(gadget.tuples); ++place) {
    const SmallTuple& tuple = gadget.tuples[place];
    if (!gadget.is_deletable(tuple) || gadget.is_inner(tuple) || gadget.has_role(tuple, GadgetRole::Spread))
      continue;
    const int end = gadget.has_role(tuple, GadgetRole::Left) ? left : right;
    const auto escapes = [&](const GadgetMatch& match) { return match.has(place) && !match.has(end); };
    if (std::ranges::any_of(gadget.matches, escapes)) return false;
  }
  return true;
}

/// The reduction whose gadget is three copies of the path, laid on kSubdividedEdge. Unlike the path, that
/// gadget has the same end at both vertices. `inner_cost` is that of one copy.
std::optional<Reduction> subdivided(const SpecialCase& special, const Gadget& gadget,
                                    std::size_t inner_cost) {
  Reduction reduction{.problem = GraphProblem::VertexCover,
                      .tagged = true,
                      .undeletable = gadget.undeletable,
                      .inner_cost = kSubdividedEdge.size() * inner_cost + 1};
  const std::size_t count = gadget.values.size();
  std::vector<Element> numbers(kSubdividedEdgeVertices * count, kUnbound);
  std::vector<std::vector<Element>> images;
  for (std::size_t edge = 0; edge < kSubdividedEdge.size(); ++edge) {
    std::vector<Element> values = gadget.values_on(kSubdividedEdge, edge);
    for (std::size_t i = 0; i < count; ++i) {
      Element& number = numbers[values[i]];
      if (number == kUnbound) {
        number = static_cast<Element>(reduction.values.size());
        GadgetValue value{gadget.values[i].role, static_cast<std::uint32_t>(number), gadget.values[i].type};
        const std::size_t vertex = values[i] / count;
        if (value.role == GadgetRole::Left || value.role == GadgetRole::Right)
          value.role = vertex == 0 ? GadgetRole::Left : vertex == 1 ? GadgetRole::Right : GadgetRole::Edge;
        if (value.role == GadgetRole::Right) value.block = numbers[values[i] % count];
        reduction.values.push_back(value);
      }
      values[i] = number;
    }
    for (const SmallTuple& tuple : gadget.tuples) reduction.tuples.push_back(image_of(tuple, values));
    for (const GadgetMatch& match : gadget.matches)
      images.push_back(image_of({.elements = match.image}, values).elements);
  }
  reduction.tuples = as_set(std::move(reduction.tuples));
  return supply_values(special, images, reduction) ? std::optional(std::move(reduction)) : std::nullopt;
}

}  // namespace

std::optional<Reduction> check_join_path(const SpecialCase& special, const Gadget& gadget, int left,
                                         int right, WorkBudget& budget) {
  assert(left != right && gadget.tuples[left].relation == gadget.tuples[right].relation);
  if (!budget.spend(1) || !are_alike(gadget.tuples[left], gadget.tuples[right])) return std::nullopt;
  if (!budget.spend(kStepsToCheckTuple * gadget.tuples.size())) return std::nullopt;
  Gadget path = gadget;
  assign_roles(special, path, path.tuples[left], path.tuples[right]);
  if (!protect_shared_tuples(special, path) || !path.is_deletable(path.tuples[left]) ||
      !ends_dominate(path, left, right)) {
    return std::nullopt;
  }
  std::vector<bool> allowed;
  for (const SmallTuple& tuple : path.tuples)
    allowed.push_back(path.is_deletable(tuple) && path.is_inner(tuple));
  const std::optional<std::size_t> cost =
      HittingSets(path, std::move(allowed), budget).cost_between(left, right);
  if (!cost || !composes(special, path, kTriangle, budget)) return std::nullopt;
  return subdivided(special, path, *cost);
}

}  // namespace delprop
