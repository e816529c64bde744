#include "analysis/hardness/hardness.h"

#include <fmt/core.h>

#include <algorithm>
#include <mutex>
#include <unordered_map>
#include <utility>

#include "analysis/hardness/bipartite.h"
#include "analysis/hardness/embedding.h"
#include "analysis/hardness/path_search.h"
#include "analysis/hardness/signature.h"
#include "analysis/steps/filters.h"
#include "analysis/steps/linear_order.h"
#include "analysis/steps/minimise.h"
#include "base/phrases.h"

namespace delprop {
namespace {

/// The budget for the reductions that the query's structure points to. It is ample for a rule of the largest
/// size.
constexpr std::size_t kDirectSteps = 600'000;
/// The budget for the blind search for a join path: a few milliseconds, so that a keystroke can wait for it.
constexpr std::size_t kSearchSteps = 400'000;
constexpr std::size_t kMostRulesTried = 16;
constexpr std::size_t kMostCached = 4'096;

bool has_self_join(const Structure& body) {
  return std::ranges::any_of(body, [&](const SmallTuple& atom) {
    return std::ranges::count(body, atom.relation, &SmallTuple::relation) > 1;
  });
}

class HardnessProver {
 public:
  HardnessProver(const Query& query, const std::vector<Pricing>& pricing)
      : query_(query), pricing_(pricing) {}

  HardnessSearch run() && {
    const auto rules = static_cast<std::uint32_t>(std::min(query_.rules.size(), kMostRulesTried));
    // A join path needs an answer to last until all its matches are gone. If each answer has one match, that
    // holds under Loss::Any too.
    const bool all_must_go = query_.loss == Loss::All || matches_are_answers(query_);
    for (std::uint32_t rule = 0; rule < rules && !result_.reduction; ++rule) try_bipartite(rule);
    for (std::uint32_t rule = 0; rule < rules && !result_.reduction && all_must_go; ++rule)
      try_join_paths(rule);
    result_.cut_short = direct_.is_spent() || search_.is_spent();
    return std::move(result_);
  }

 private:
  void note(std::optional<Reduction> reduction, const SpecialCase& special) {
    result_.reduction = std::move(reduction);
    if (!result_.reduction) return;
    result_.reduction->rule = special.shape.rule_index;
    result_.reduction->constants = special.constants;
  }

  void try_bipartite(std::uint32_t rule) {
    Query own = query_;
    const std::optional<SpecialCase> special = special_case(own, rule, pricing_, false, direct_);
    if (!special) return;
    result_.has_values = true;
    note(find_bipartite_reduction(*special, direct_), *special);
  }

  /// Tries the reductions from vertex cover, which remove every answer. That is to falsify the rule without
  /// its head, whose core may be smaller than the rule.
  void try_join_paths(std::uint32_t rule) {
    Query alone{.rules = {query_.rules[rule]}, .relations = query_.relations};
    alone.rules[0].head.clear();
    const std::optional<MinimalQuery> core = minimise(alone, false);
    Query own = query_;
    own.rules[rule] = core ? core->query.rules[0] : alone.rules[0];
    const std::optional<SpecialCase> special = special_case(own, rule, pricing_, true, direct_);
    if (!special) return;
    note(find_triad_path(*special, direct_), *special);
    if (!result_.reduction && has_self_join(special->body)) {
      result_.searched = true;
      note(search_join_paths(*special, search_), *special);
    }
    if (!result_.reduction || !core) return;
    for (std::uint32_t* atom :
         {&result_.reduction->left, &result_.reduction->right, &result_.reduction->edges})
      *atom = core->atoms[0][*atom];
  }

  const Query& query_;
  const std::vector<Pricing>& pricing_;
  WorkBudget direct_{kDirectSteps};
  WorkBudget search_{kSearchSteps};
  HardnessSearch result_;
};

}  // namespace

HardnessSearch prove_hardness(const Query& query, const std::vector<Pricing>& pricing) {
  static std::mutex mutex;
  static std::unordered_map<std::string, HardnessSearch> cache;
  std::string key = signature_of(query, pricing);
  {
    const std::scoped_lock lock(mutex);
    if (const auto known = cache.find(key); known != cache.end()) return known->second;
  }
  HardnessSearch result = HardnessProver(query, pricing).run();
  const std::scoped_lock lock(mutex);
  if (cache.size() == kMostCached) cache.clear();
  cache.emplace(std::move(key), result);
  return result;
}

std::string describe_reduction(const Query& query, const Reduction& reduction) {
  const Rule& rule = query.rules[reduction.rule];
  const auto name = [&](std::uint32_t atom) {
    const RelationId relation = rule.body[atom].relation;
    return std::ranges::count(rule.body, relation, &Atom::relation) == 1
               ? query.relations[relation].name
               : describe(query, atoms_of(query, reduction.rule)[atom]);
  };
  const std::string left = name(reduction.left);
  const std::string right = name(reduction.right);
  const std::string edges = name(reduction.edges);
  if (reduction.by_triad) return describe_triad(left, right, edges);
  if (reduction.problem == GraphProblem::VertexCover) {
    return fmt::format(
        "Tuples of {} can play the vertices of a graph, with an independent join path for each edge: "
        "removing "
        "every answer is then vertex cover.",
        query.relations[rule.body[reduction.left].relation].name);
  }
  if (reduction.left != reduction.right) return describe_embedding(left, right, edges);
  return fmt::format("{} plays the vertices of a graph, and {} ties each edge to its two ends. {}", left,
                     edges,
                     reduction.problem == GraphProblem::MinimumKUnion
                         ? "An edge goes only with both: the fewest deletions are a minimum k-union."
                         : "An edge goes with either: the fewest deletions are a partial vertex cover.");
}

std::string describe_attempts(const Query& query, const HardnessSearch& search) {
  if (!search.has_values) return "No values were found that pass its filters, so no reduction was tried.";
  std::vector<std::string> tried{"bipartite graphs"};
  if (query.loss == Loss::All) tried.emplace_back("triads");
  if (search.searched) tried.emplace_back("a search for an independent join path");
  return fmt::format("Tried without success: {}{}.", and_list(tried),
                     search.cut_short ? ", up to a bound on the work" : "");
}

}  // namespace delprop
