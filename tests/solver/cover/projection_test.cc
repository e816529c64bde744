// The parts that only projections use, against brute force.
#include "solver/cover/core/parallel_rows.h"
#include "solver/cover/listed/listed_evaluator.h"
#include "solver/cover/listed/listing.h"
#include "solver/cover/search/elimination_search.h"
#include "tests/solver/cover/cases.h"

namespace delprop::testing {
namespace {

TEST(Projection, TheEliminationCountsEveryPrefixAndNeverPassesTheOptimum) {
  int cases = 0;
  int proven = 0;
  for_small_cases(kGroupedRules, 2000, [&](const SmallCase& small, Random& random) {
    const cover::Catalogue catalogue(small.instance, false);
    const auto answers = static_cast<double>(small.oracle.answers());
    const std::size_t k = draw(random, 1, small.removable());
    const Control control;
    cover::Incumbent incumbent({}, control);
    incumbent.set_cutoff({.spare = answers - static_cast<double>(k)});
    std::optional<cover::Elimination> elimination;
    cover::Streamed sketch;
    incumbent.run([&](cover::Worker& worker) {
      elimination = cover::Elimination::build(small.instance, 1e6, worker);
      sketch = cover::sketch_elimination(elimination.value(), small.instance, catalogue, worker);
    });
    EXPECT_EQ(sketch.answers, answers);
    for (const cover::Chain& chain : sketch.chains) {
      cover::Selection prefix;
      for (const cover::SetId set : chain.order) {
        prefix.push_back(set);
        EXPECT_EQ(answers - chain.survivors[prefix.size() - 1],
                  small.oracle.removed_by(catalogue.tuples_of(prefix)));
      }
    }
    cover::search_elimination(elimination.value(), small.instance, catalogue, sketch, 12, incumbent);
    for (std::size_t removed = 1; removed <= small.removable(); ++removed) {
      const Cost bound = incumbent.envelope().least_cost(answers - static_cast<double>(removed));
      EXPECT_LE(bound * catalogue.unit(), small.cheapest[removed]);
    }
    EXPECT_GE(small.oracle.removed_by(catalogue.tuples_of(incumbent.best().value().sets)), k);
    ++cases;
    proven += incumbent.is_closed() ? 1 : 0;
  });
  EXPECT_GT(proven, cases / 4);
}

TEST(Projection, MarginalGainsFollowEveryFlip) {
  for_small_cases(kGroupedRules, 1000, [](const SmallCase& small, Random& random) {
    const cover::Catalogue catalogue(small.instance, false);
    const Control control;
    cover::Incumbent incumbent({}, control);
    const auto removed_by = [&](const cover::Selection& sets) {
      return static_cast<double>(small.oracle.removed_by(catalogue.tuples_of(sets)));
    };
    EXPECT_TRUE(incumbent.run([&](cover::Worker& worker) {
      const cover::SetSystem system = cover::list_answers(small.instance, catalogue, true, true, worker);
      cover::ListedEvaluator evaluator(system, worker);
      for (int step = 0; step < 20; ++step) {
        const cover::SetId set = draw(random, 0, static_cast<int>(system.sets.size()) - 1);
        const double before = removed_by(evaluator.selection());
        const double gain = evaluator.gain(set);
        evaluator.flip(set);
        EXPECT_EQ(gain, std::abs(removed_by(evaluator.selection()) - before));
      }
    }));
  });
}

TEST(Projection, RowsThatDifferOnlyInUnreadVariablesAreOneTuple) {
  const Tables tables{{'R', {{0, 0}, {1, 1}}}, {'S', {{0, 5}, {0, 6}, {0, 7}, {1, 5}}}};
  const cover::ParallelRows parallel_rows(joined_instance("xy: Rxy Syz", tables), true);
  const Body& body = parallel_rows.instance().bodies[0];
  EXPECT_TRUE(is_full(body));
  ASSERT_EQ(body.atoms[1].size, 2);
  const TupleId first = body.atoms[1].tuple(0);
  EXPECT_EQ(parallel_rows.instance().cost(first), 3);
  EXPECT_EQ(parallel_rows.unpacked({first}), (std::vector<TupleId>{first, first + 1, first + 2}));
}

}  // namespace
}  // namespace delprop::testing
