#include "solver/cover/search/stream.h"

#include "tests/solver/cover/cases.h"

namespace delprop::testing {
namespace {

TEST(Stream, CountingAgreesWithThePassAndWithBruteForce) {
  for_small_cases(kFullRules, 500, [](const SmallCase& small, Random& /*random*/) {
    const cover::Catalogue catalogue(small.instance, true);
    const Control control;
    cover::Incumbent incumbent({}, control);
    cover::Streamed counted;
    cover::Streamed passed;
    incumbent.run([&](cover::Worker& worker) {
      counted = cover::sketch_by_counting(small.instance.bodies[0], catalogue, worker);
      passed = cover::stream_matches(small.instance, catalogue, false, worker);
    });
    EXPECT_EQ(counted.answers, small.oracle.answers());
    EXPECT_EQ(counted.dual.loads, passed.dual.loads);
    std::size_t chained = 0;
    for (const cover::Chain& chain : counted.chains) {
      cover::Selection prefix;
      for (const cover::SetId set : chain.order) {
        prefix.push_back(set);
        EXPECT_EQ(counted.answers - chain.survivors[prefix.size() - 1],
                  small.oracle.removed_by(catalogue.tuples_of(prefix)));
      }
      chained += prefix.size();
    }
    EXPECT_EQ(chained, catalogue.sets().size());
  });
}

}  // namespace
}  // namespace delprop::testing
