// Each technique alone, weights, and going on from an earlier result.
#include <array>

#include "solver/join/removal.h"
#include "tests/solver/cover/cases.h"

namespace delprop::testing {
namespace {

/// The forms that hold the answers stay on, since they are no way to search.
SearchOptions with_only(const std::vector<Technique>& techniques) {
  using enum Technique;
  SearchOptions options;
  options.disabled.set();
  for (const std::vector<Technique>& some : {techniques, {JunctionTree, Elimination, Twins, Counting}}) {
    for (const Technique technique : some) options.disabled.reset(static_cast<std::size_t>(technique));
  }
  return options;
}

void check_goals(const SmallCase& small, Random& random, const SearchOptions& options, bool is_exact,
                 const Control& control = {}) {
  const std::size_t k = draw(random, 1, small.removable());
  const CoverSolution cheap = cover_answers(small.instance, small.oracle.answers(), k, options, control);
  small.expect_honest(cheap, k);
  const Cost budget = small.cheapest[draw(random, 1, small.removable())] - draw(random, 0, 1);
  const CoverSolution most =
      cover_within_budget(small.instance, small.oracle.answers(), budget, options, control);
  small.expect_honest(most, most.removed.convert_to<std::size_t>());
  EXPECT_LE(most.cost, budget);
  EXPECT_GE(most.removed_bound, small.most_within(budget));
  if (!is_exact) return;
  EXPECT_EQ(cheap.lower_bound, cheap.cost);
  EXPECT_EQ(most.removed_bound, most.removed);
}

TEST(Techniques, EachIsHonestWithOnlyWhatItNeeds) {
  using enum Technique;
  // Rounding and cuts work on the relaxation, and there are cuts only in self-joins.
  const std::vector<std::vector<Technique>> choices{
      {Greedy},           {PrimalDual}, {MeanField}, {Rounding, Relaxation}, {LocalSearch}, {Relaxation},
      {Cuts, Relaxation}, {Branching},  {Cbc}};
  for (const std::vector<Technique>& techniques : choices) {
    const std::string name(kTechniques[static_cast<std::size_t>(techniques.front())].name);
    SCOPED_TRACE(name);
    // The log names the technique behind each better solution and each better bound.
    int findings = 0;
    const Control control{
        .on_log = [&](const std::string& line) { findings += line.find(name) != std::string::npos ? 1 : 0; }};
    for_small_cases(techniques.front() == Cuts ? kSelfJoinRules : all_rules(), 70,
                    [&](const SmallCase& small, Random& random) {
                      check_goals(small, random, with_only(techniques), false, control);
                    });
    EXPECT_GT(findings, 0);
  }
}

TEST(Techniques, EitherKindOfBranchingIsExactAlone) {
  for (const Pricing price : {price_modestly, price_dearly}) {
    for_small_cases(
        all_rules(), 1500,
        [](const SmallCase& small, Random& random) {
          check_goals(small, random, with_only({Technique::Branching}), true);
        },
        price);
    for_small_cases(
        all_rules(), 300,
        [](const SmallCase& small, Random& random) {
          check_goals(small, random, with_only({Technique::Cbc}), true);
        },
        price);
  }
}

TEST(Techniques, CutsCloseTheGapOnTriangles) {
  // Each triangle of legs needs two deletions, and the plain relaxation makes do with one and a half.
  Rows legs;
  for (ValueId first = 0; first < 30; first += 3) {
    for (ValueId step = 0; step < 3; ++step) legs.push_back({first + step, first + (step + 1) % 3});
  }
  const Instance instance = joined_instance("xyz: Exy Eyz", {{'E', legs}});
  const auto bound = [&](const SearchOptions& options) {
    return cover_answers(instance, 30, 30, options, {}).lower_bound;
  };
  EXPECT_EQ(bound(with_only({Technique::Greedy, Technique::Relaxation})), 15);
  EXPECT_EQ(bound(with_only({Technique::Greedy, Technique::Relaxation, Technique::Cuts})), 20);
}

TEST(Techniques, ASecondSearchKeepsWhatTheFirstFound) {
  for_small_cases(all_rules(), 300, [](const SmallCase& small, Random& random) {
    const std::size_t k = draw(random, 1, small.removable());
    const Count answers = small.oracle.answers();
    const CoverSolution rough = cover_answers(small.instance, answers, k, {Method::Greedy}, {});
    const CoverSolution best = cover_answers(small.instance, answers, k, {}, {}, &rough);
    small.expect_honest(best, k);
    const CoverSolution idle = cover_answers(small.instance, answers, k, with_only({}), {}, &best);
    EXPECT_EQ(idle.tuples, best.tuples);
    EXPECT_EQ(idle.lower_bound, small.cheapest[k]);
    const CoverSolution most = cover_within_budget(small.instance, answers, best.cost, {}, {});
    const CoverSolution again =
        cover_within_budget(small.instance, answers, best.cost, with_only({}), {}, &most);
    EXPECT_EQ(again.removed, most.removed);
    EXPECT_EQ(again.removed_bound, most.removed);
  });
}

/// Weighs the rows of the atoms that have only head variables: a few units above multiples of 2^bits.
Instance weighted(Instance instance, int bits, Random& random) {
  Body& body = instance.bodies[0];
  const std::vector<VariableId> head = head_variables(body);
  for (BoundAtom& atom : body.atoms) {
    const auto is_in_head = [&](VariableId one) { return std::ranges::binary_search(head, one); };
    if (!std::ranges::all_of(atom.variables, is_in_head)) continue;
    Counts weights(std::vector<std::uint64_t>(instance.tuple_count, 1));
    for (std::size_t row = 0; row < weights.size(); ++row)
      weights.set(row, (Count(draw(random, 0, 2)) << bits) + draw(random, 1, 3));
    atom.weights = std::make_shared<const Counts>(std::move(weights));
  }
  return instance;
}

/// Tries every subset, and checks a target and a budget against them.
void check_by_subsets(const Instance& instance, const std::vector<TupleId>& candidates,
                      const SearchOptions& options, Random& random) {
  const Count answers = count_answers(instance, {});
  const auto removed_by = [&](const std::vector<TupleId>& tuples) {
    return answers - count_surviving(instance, tuples, {});
  };
  std::vector<std::pair<Cost, Count>> outcomes;
  for (unsigned subset = 0; subset < 1U << candidates.size(); ++subset) {
    std::vector<TupleId> tuples;
    for (std::size_t at = 0; at < candidates.size(); ++at) {
      if ((subset >> at & 1U) != 0) tuples.push_back(candidates[at]);
    }
    outcomes.emplace_back(cost_of(instance, tuples), removed_by(tuples));
  }
  const auto& [budget, reached] = outcomes[draw(random, 1, static_cast<int>(outcomes.size()) - 1)];
  const Count k = std::min(outcomes.back().second, reached + (reached == 0 ? 1 : draw(random, 0, 1)));
  Cost cheapest = kProtected;
  Count most = 0;
  for (const auto& [cost, removed] : outcomes) {
    if (removed >= k) cheapest = std::min(cheapest, cost);
    if (cost <= budget) most = std::max(most, removed);
  }
  const CoverSolution cheap = cover_answers(instance, answers, k, options, {});
  EXPECT_EQ(cheap.removed, removed_by(cheap.tuples));
  EXPECT_GE(cheap.removed, k);
  EXPECT_LE(cheap.lower_bound, cheapest);
  const CoverSolution within = cover_within_budget(instance, answers, budget, options, {});
  EXPECT_EQ(within.removed, removed_by(within.tuples));
  EXPECT_LE(within.cost, budget);
  EXPECT_GE(within.removed_bound, most);
  if (options.memory_limit || options.method == Method::Greedy || options.method == Method::PrimalDual)
    return;
  EXPECT_EQ(cheap.lower_bound, cheap.cost);
  EXPECT_EQ(within.removed_bound, within.removed);
  EXPECT_EQ(within.lower_bound, within.cost);
}

/// Cases whose subsets can all be counted through the join. Only those that are checked count towards
/// `count`.
void for_tiny_cases(const std::vector<std::string>& rules, int count,
                    const std::function<void(const SmallCase&, Random&)>& check) {
  for_small_cases(rules, count, check, price_modestly, 8);
}

TEST(Weights, SmallCasesAreProvenAtAnySize) {
  std::vector<std::string> rules = all_rules();
  std::erase_if(rules, [](const std::string& rule) { return rule.find(';') != std::string::npos; });
  for_tiny_cases(rules, 500, [](const SmallCase& small, Random& random) {
    constexpr std::array kBits{2, 12, 17, 30, 52, 70};
    const Instance instance = weighted(small.instance, kBits[draw(random, 0, kBits.size() - 1)], random);
    const std::array<SearchOptions, 6> choices{
        {{},
         {},
         {Method::Ilp},
         {Method::Greedy},
         {Method::PrimalDual},
         {.memory_limit = small.oracle.answers() * draw(random, 170, 220)}}};
    check_by_subsets(instance, small.oracle.candidates(), choices[draw(random, 0, choices.size() - 1)],
                     random);
  });
}

TEST(Losses, AnAnswerCanGoWithAnyOfItsMatches) {
  for_tiny_cases(kGroupedRules, 150, [](const SmallCase& small, Random& random) {
    Instance instance = small.instance;
    instance.loss = Loss::Any;
    check_by_subsets(instance, small.oracle.candidates(), {}, random);
  });
}

}  // namespace
}  // namespace delprop::testing
