// The parts that only projections use, against brute force.
#include "solver/cover/core/parallel_rows.h"
#include "solver/cover/listed/listed_evaluator.h"
#include "solver/cover/listed/listing.h"

#include "tests/solver/cover/cases.h"

namespace delprop::testing {
namespace {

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
