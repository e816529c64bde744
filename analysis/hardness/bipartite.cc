#include "analysis/hardness/bipartite.h"

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <utility>

#include "analysis/hardness/embedding.h"
#include "analysis/hardness/gadget.h"
#include "analysis/steps/minimise.h"

namespace delprop {
namespace {

/// The graph on which gadgets are tested: the complete bipartite graph on 2 + 2 vertices. The last entry
/// repeats an edge, and is used only if each edge gets two copies of the gadget.
constexpr std::array<std::pair<int, int>, 5> kBiclique{{{0, 0}, {0, 1}, {1, 0}, {1, 1}, {0, 0}}};
/// What trying one candidate takes from the budget, for each atom of the rule.
constexpr std::size_t kCandidateStepsPerAtom = 8;

/// Which of the two vertices' tuples the matches of one answer use.
struct AnswerEnds {
  bool all_have_both = true;
  bool some_has_left = false;
  bool some_has_right = false;
};

class BipartiteSearch {
 public:
  BipartiteSearch(const SpecialCase& special, WorkBudget& budget)
      : special_(special), shape_(special.shape), budget_(budget), sets_(sets_of(shape_.atoms)) {}

  std::optional<Reduction> run() {
    if (lies_inside(variables_of(shape_.atoms), shape_.head)) {
      if (const auto embedding = embed_in_query(shape_)) {
        if (auto reduction = with_one_match(*embedding, {}, true)) return reduction;
      }
    }
    const auto atoms = static_cast<std::uint32_t>(sets_.size());
    for (std::uint32_t atom = 0; atom < atoms; ++atom) {
      if (auto reduction = from_vertices_in(atom)) return reduction;
    }
    for (std::uint32_t left = 0; left < atoms; ++left) {
      for (std::uint32_t right = atoms - 1; right > left && budget_.spend(kCandidateStepsPerAtom * atoms);
           --right) {
        if (auto reduction = between(left, right)) return reduction;
      }
    }
    return std::nullopt;
  }

 private:
  /// The first atom that has variables of both sets.
  std::optional<std::uint32_t> linking_atom(const VariableSet& first, const VariableSet& second) const {
    for (std::uint32_t atom = 0; atom < sets_.size(); ++atom) {
      if ((sets_[atom] & first).any() && (sets_[atom] & second).any()) return atom;
    }
    return std::nullopt;
  }

  /// Tries a gadget of one match, in which the tuples of these two atoms play the vertices.
  std::optional<Reduction> between(std::uint32_t left, std::uint32_t right) {
    if (!shape_.is_deletable(left) || !shape_.is_deletable(right)) return std::nullopt;
    const VariableSet lefts = reached_from(sets_, sets_[left], sets_[right]);
    const VariableSet rights = reached_from(sets_, sets_[right], sets_[left]);
    const auto edges = linking_atom(lefts, rights);
    if (!edges || (lefts & shape_.head).none() || (rights & shape_.head).none()) return std::nullopt;
    return with_one_match({lefts, rights, left, right, *edges}, ~(lefts | rights | sets_[left]), false);
  }

  /// Builds and checks the gadget of one match for the embedding. The `loose` variables are fixed or spread.
  /// `from_tree` says that the recursion tree gave the embedding, which proves that copies compose if the
  /// query has no self-join, negation or other rule.
  std::optional<Reduction> with_one_match(const Embedding& embedding, const VariableSet& loose,
                                          bool from_tree) {
    std::optional<Gadget> gadget = make_gadget(special_, {special_.pins}, budget_);
    if (!gadget) return std::nullopt;
    std::vector<bool> is_loose(gadget->values.size());
    for (std::size_t i = 0; i < is_loose.size(); ++i) {
      const bool left = embedding.carry_left[i];
      const bool right = embedding.carry_right[i];
      gadget->values[i].role = left && right         ? GadgetRole::Edge
                               : left                ? GadgetRole::Left
                               : right               ? GadgetRole::Right
                               : embedding.spread[i] ? GadgetRole::Spread
                                                     : GadgetRole::Fixed;
      is_loose[i] = loose[i];
    }
    fix_or_spread_values(special_, *gadget, is_loose);
    const bool plain =
        !repeats_a_relation(special_.query()) && special_.other_bodies.empty() && special_.negated.empty();
    return check(
        std::move(*gadget), {special_.pins},
        {.tagged = !plain, .left = embedding.left, .right = embedding.right, .edges = embedding.edges},
        from_tree && plain);
  }

  /// Tries gadgets of two matches, in which this atom's tuples play the vertices of both sides. Its variables
  /// outside the head carry the vertex, and some head variable carries the edge.
  std::optional<Reduction> from_vertices_in(std::uint32_t atom) {
    if (!shape_.is_deletable(atom) || lies_inside(sets_[atom], shape_.head)) return std::nullopt;
    const VariableSet vertex = reached_from(sets_, sets_[atom], shape_.head);
    VariableSet tried = sets_[atom];
    for (VariableId variable = 0; variable < special_.variables(); ++variable) {
      if (!shape_.head[variable] || tried[variable] || !budget_.spend(kCandidateStepsPerAtom * sets_.size()))
        continue;
      const VariableSet edge = reached_from(sets_, set_of({variable}), sets_[atom]);
      tried |= edge;
      if (const auto edges = linking_atom(vertex, edge)) {
        const Reduction ends{.tagged = true, .left = atom, .right = atom, .edges = *edges};
        if (auto reduction = with_two_matches(vertex, edge, ends)) return reduction;
      }
    }
    return std::nullopt;
  }

  /// Builds and checks the gadget of two matches that differ in the `vertex` variables only.
  std::optional<Reduction> with_two_matches(const VariableSet& vertex, const VariableSet& edge,
                                            Reduction reduction) {
    const std::size_t count = special_.variables();
    std::vector<Element> second = special_.pins;
    for (std::size_t i = 0; i < count; ++i) second[i] += vertex[i] ? static_cast<Element>(count) : 0;
    std::optional<Gadget> gadget = make_gadget(special_, {special_.pins, second}, budget_);
    if (!gadget) return std::nullopt;
    std::vector<bool> loose(gadget->values.size());
    for (std::size_t i = 0; i < count; ++i) {
      if (second[i] < 0) continue;
      loose[i] = !vertex[i] && !edge[i] && !sets_[reduction.left][i];
      if (vertex[i]) gadget->values[i].role = edge[i] ? GadgetRole::Edge : GadgetRole::Left;
      if (vertex[i] || edge[i])
        gadget->values[second[i]].role = edge[i] ? GadgetRole::Edge : GadgetRole::Right;
    }
    fix_or_spread_values(special_, *gadget, loose);
    if (special_.query().loss == Loss::All) {
      reduction.problem = GraphProblem::MinimumKUnion;
      // If an edge has deletable tuples of its own, it gets two copies, so that deleting those costs no less
      // than deleting its two vertices.
      const auto is_own = [&](const SmallTuple& tuple) {
        return gadget->is_deletable(tuple) && gadget->is_inner(tuple);
      };
      reduction.copies = std::ranges::any_of(gadget->tuples, is_own) ? 2 : 1;
    }
    return check(std::move(*gadget), {special_.pins, second}, std::move(reduction), false);
  }

  /// Completes the reduction if the gadget passes every check. `images` are the matches that the gadget was
  /// made of: the left vertex's tuple is in the first, and the right one's in the last.
  std::optional<Reduction> check(Gadget gadget, const std::vector<std::vector<Element>>& images,
                                 Reduction reduction, bool known_to_compose) {
    if (!protect_shared_tuples(special_, gadget)) return std::nullopt;
    const int left = gadget.place_of(image_of(special_.body[reduction.left], images.front()));
    const int right = gadget.place_of(image_of(special_.body[reduction.right], images.back()));
    const auto is_end = [&](const SmallTuple& tuple, GadgetRole role) {
      return gadget.is_deletable(tuple) && gadget.has_role(tuple, role) && !gadget.is_inner(tuple) &&
             !gadget.has_role(tuple, GadgetRole::Spread);
    };
    reduction.values = gadget.values;
    const SmallGraph graph = SmallGraph(kBiclique).first(kBiclique.size() - (reduction.copies == 1 ? 1 : 0));
    const bool holds = is_end(gadget.tuples[left], GadgetRole::Left) &&
                       is_end(gadget.tuples[right], GadgetRole::Right) && count_spread(gadget, reduction) &&
                       supply_values(special_, images, reduction) &&
                       count_answers(gadget, left, right, reduction) &&
                       (known_to_compose || composes(special_, gadget, graph, budget_));
    if (!holds) return std::nullopt;
    reduction.tuples = std::move(gadget.tuples);
    reduction.undeletable = std::move(gadget.undeletable);
    return reduction;
  }

  /// Whether the query is full and every match uses each tuple of the gadget once, and so is an automorphism.
  bool is_full_core(const Gadget& gadget) const {
    const auto takes_each_tuple_once = [&](const GadgetMatch& match) {
      return match.tuples.size() == gadget.tuples.size() &&
             std::ranges::adjacent_find(match.tuples) == match.tuples.end();
    };
    return lies_inside(variables_of(shape_.atoms), shape_.head) &&
           std::ranges::all_of(gadget.matches, takes_each_tuple_once);
  }

  /// Sets `reduction.spread_factors`. Returns false unless each connected group of Spread values takes its
  /// values independently, so that deleting one of its tuples removes only a small share of the answers.
  bool count_spread(const Gadget& gadget, Reduction& reduction) const {
    std::vector<bool> spread;
    spread.reserve(gadget.values.size());
    for (const GadgetValue& value : gadget.values) spread.push_back(value.role == GadgetRole::Spread);
    if (std::ranges::count(spread, true) == 0) return true;
    const auto is_self_joined = [&](const SmallTuple& tuple) {
      return gadget.has_role(tuple, GadgetRole::Spread) &&
             std::ranges::count(special_.body, tuple.relation, &SmallTuple::relation) > 1;
    };
    if (std::ranges::any_of(gadget.tuples, is_self_joined) && !is_full_core(gadget)) return false;
    const std::vector<std::size_t> leaders = gadget.linked_values(spread);
    std::set<std::size_t> parts;
    std::set<std::size_t> in_head;
    for (std::size_t i = 0; i < spread.size(); ++i) {
      if (spread[i]) parts.insert(leaders[i]);
      if (spread[i] && shape_.head[i]) in_head.insert(leaders[i]);
    }
    reduction.spread_factors = in_head.size();
    return special_.query().loss == Loss::All || parts == in_head;
  }

  /// Sets `reduction.answers`. Returns false unless each answer belongs to one edge, and is removed by
  /// deleting either vertex or both, as the graph problem requires.
  bool count_answers(const Gadget& gadget, int left, int right, Reduction& reduction) const {
    std::map<SmallTuple, AnswerEnds> answers;
    for (const GadgetMatch& match : gadget.matches) {
      const std::optional<bool> passes = passes_comparisons(special_, match.image, reduction);
      if (!passes) return false;
      if (!*passes) continue;
      SmallTuple head;
      for (const Term& term : special_.rule().head) {
        if (term.variable) head.elements.push_back(match.image[*term.variable]);
      }
      const bool one_sided =
          match.has(left) != match.has(right) &&
          !gadget.has_role({.elements = match.image}, match.has(left) ? GadgetRole::Right : GadgetRole::Left);
      if (!gadget.is_inner(head) || (reduction.problem == GraphProblem::MinimumKUnion && !one_sided))
        return false;
      AnswerEnds& ends = answers[head];
      ends.all_have_both &= match.has(left) && match.has(right);
      ends.some_has_left |= match.has(left);
      ends.some_has_right |= match.has(right);
    }
    const bool either_removes_all =
        reduction.problem == GraphProblem::PartialVertexCover && special_.query().loss == Loss::All;
    reduction.answers = answers.size();
    return !answers.empty() && std::ranges::all_of(answers, [&](const auto& answer) {
      const AnswerEnds& ends = answer.second;
      return either_removes_all ? ends.all_have_both : ends.some_has_left && ends.some_has_right;
    });
  }

  const SpecialCase& special_;
  const Shape& shape_;
  WorkBudget& budget_;
  std::vector<VariableSet> sets_;  ///< The variables of each atom.
};

}  // namespace

std::optional<Reduction> find_bipartite_reduction(const SpecialCase& special, WorkBudget& budget) {
  return special.shape.head.any() ? BipartiteSearch(special, budget).run() : std::nullopt;
}

}  // namespace delprop
