#include <gtest/gtest.h>

#include <set>

#include "solver/join/counting.h"
#include "solver/join/matches.h"
#include "tests/support/brute_force.h"
#include "tests/support/instances.h"

namespace delprop::testing {
namespace {

/// Spreads values over integers, text ids and the null id, so that hashed numbering is used too.
void scatter_values(Tables& tables) {
  const std::vector<ValueId> scattered = {7, 2'000'000'000, 0x80000005, kNullValue};
  for (auto& [name, rows] : tables) {
    for (auto& row : rows) {
      for (ValueId& value : row) value = scattered[value];
    }
  }
}

template <class Check>
void for_random_instances(std::initializer_list<const char*> shapes, const Check& check) {
  for (const char* rules : shapes) {
    for (int seed = 0; seed < 40; ++seed) {
      SCOPED_TRACE(std::string(rules) + ", seed " + std::to_string(seed));
      Random random(seed);
      Tables tables = random_tables(random, rules, 2 + seed % 9, 2 + seed % 3);
      if (seed % 2 == 1) scatter_values(tables);
      check(instance_of(rules, tables));
    }
  }
}

const std::initializer_list<const char*> kFullShapes = {"a: Ra",
                                                        ": R S",
                                                        "abc: Rab Sbc",
                                                        "abcd: Rab Scd T",
                                                        "abcd: Rabc Sbcd Tb",
                                                        "abc: Rab Sbc Tca",
                                                        "abcxy: Rabx Sbc Tca Ucy",
                                                        "abcd: Eab Ebc Ecd Eda",
                                                        "abcdex: Rab Sbc Tcdx Ude Vea",
                                                        "abcde: Rab Sbc Tca Ucd Vde Wec",
                                                        "abcd: Rab Sbc Tcd a<d",
                                                        "abc: Rab Sbc a<c",
                                                        "abc: Rab Sbc c<a",
                                                        "abc: Ra Sb Tc a<b b<c",
                                                        "abcx: Rxa Sxb Txc a<b c!b",
                                                        "abcd: Rab Sbc Tca Uad b<d",
                                                        "abcd: Eab Eac Ead Ebc Ebd Ecd",
                                                        "abcd: Eab Ebc Ecd a!d",
                                                        "abcd: Eab Ebc Ecd a!c b!d a!d",
                                                        "abcde: Rab Sbc Tcd Ude a<c b!d"};

TEST(Join, ListsEachMatchOnce) {
  for_random_instances(kFullShapes, [](const Instance& instance) {
    const Body& body = instance.bodies[0];
    std::multiset<std::vector<TupleId>> listed;
    for_each_match(body, {}, [&](std::span<const Row> rows) {
      std::vector<TupleId> match(rows.size());
      for (std::size_t i = 0; i < rows.size(); ++i) match[i] = body.atoms[i].tuple(rows[i]);
      listed.insert(match);
      return true;
    });
    const auto expected = BruteForce(instance).matches();
    EXPECT_EQ(listed, std::multiset(expected.begin(), expected.end()));
  });
}

TEST(Join, CountsTheMatchesThroughEachRow) {
  for_random_instances(kFullShapes, [](const Instance& instance) {
    const Body& body = instance.bodies[0];
    const auto matches = BruteForce(instance).matches();
    RowCounts<std::uint64_t> expected;
    for (std::size_t i = 0; i < body.atoms.size(); ++i) {
      expected.emplace_back(body.atoms[i].size);
      for (const auto& match : matches) ++expected[i][match[i] - body.atoms[i].first_tuple];
    }
    const MatchCounts counts = count_through_rows(body, {});
    EXPECT_EQ(counts.matches, matches.size());
    RowCounts<std::uint64_t> counted;
    std::visit(
        [&](const auto& through) {
          for (const auto& counts : through) {
            counted.emplace_back();
            for (const auto& count : counts) counted.back().push_back(static_cast<std::uint64_t>(count));
          }
        },
        counts.through);
    EXPECT_EQ(counted, expected);
  });
}

TEST(Join, CountsDistinctAnswersOfProjectionsAndUnions) {
  for_random_instances({": Rab Sbc", "a: Rab Sb", "ac: Rab Sbc", "ad: Rab Sbc Tcd", "a: Rab Sbc Tca",
                        "a: Ra Sbc Tc", "b: Rab Sbc a<c", "ac: Rab Sbc Tcd b!d", "ab: Rab Sb; ab: Tab Sa",
                        "a: Rab Sb; b: Rab", "ac: Rab Sbc a<c"},
                       [](const Instance& instance) {
                         const BruteForce oracle(instance);
                         EXPECT_EQ(count_answers(instance, {}), oracle.answers());
                         const std::vector<TupleId> deleted = {0, instance.tuple_count - 1};
                         EXPECT_EQ(count_answers(without_tuples(instance, deleted), {}),
                                   oracle.answers() - oracle.removed_by(deleted));
                       });
}

TEST(Join, CountsTheAnswersOfRandomShapes) {
  for (int seed = 0; seed < 4000; ++seed) {
    Random random(seed);
    std::string body;
    std::set<char> used;
    for (const char name : std::string("RSTUV").substr(0, draw(random, 2, 5))) {
      std::set<char> variables;
      for (int left = draw(random, 2, 3); left > 0; --left) variables.insert('a' + draw(random, 0, 4));
      body += std::string{' ', name}.append(variables.begin(), variables.end());
      used.merge(variables);
    }
    std::erase_if(used, [&](char /*variable*/) { return draw(random, 0, 2) == 0; });
    const std::string rule = std::string(used.begin(), used.end()).append(":").append(body);
    const Instance instance = instance_of(rule, random_tables(random, rule, 8, draw(random, 2, 3)));
    ASSERT_EQ(count_answers(instance, {}), BruteForce(instance).answers()) << rule << ", seed " << seed;
  }
}

TEST(Join, CountsUnionsWithMoreAnswersThanRows) {
  for (const char* rules :
       {"abc: Rab Sbc; abc: Rab Tcb", "abc: Ra Sb Tc; cab: Uab Uac; aab: Uab",
        "abc: Ra Sb Tc a<b; abc: Uab Ubc a!c", "abc: Ra Sb Tc a!b; aab: Ra Sb; abc: Uab Ucd",
        "abcd: Uab Ucd; abcd: Uad Ubc b<d; abcd: Uab Ubc Ucd"}) {
    for (int seed = 0; seed < 60; ++seed) {
      SCOPED_TRACE(std::string(rules) + ", seed " + std::to_string(seed));
      Random random(seed);
      Instance instance = instance_of(rules, random_tables(random, rules, 16, 4));
      // A further place of the head, with constants and variables against each other.
      for (Body& body : instance.bodies) {
        const int choice = draw(random, 0, 3);
        body.head.push_back(choice == 0 ? body.head[0] : HeadTerm{.constant = choice == 1 ? 1U : 0U});
      }
      EXPECT_EQ(count_answers(instance, {}), BruteForce(instance).answers());
    }
  }
}

TEST(Join, CountsAUnionTooLargeToList) {
  Tables tables;
  for (ValueId value = 0; value < 1000; ++value) {
    tables['R'].push_back({value});
    tables['S'].push_back({value + 900});
  }
  EXPECT_EQ(count_answers(instance_of("abcd: Ra Rb Rc Rd; abcd: Sa Sb Sc Sd", tables), {}),
            2'000'000'000'000 - 100'000'000);
}

TEST(Join, CountsAComparisonTooLargeToList) {
  Tables tables;
  for (ValueId value = 0; value < 30'000; ++value) tables['R'].push_back({0, value});
  EXPECT_EQ(count_answers(instance_of("habc: Rha Rhb Rhc a<b b<c", tables), {}),
            Count(30'000) * 29'999 * 29'998 / 6);
}

TEST(Join, SharesALargeJoinAmongThreads) {
  Tables tables;
  for (ValueId first = 0; first < 6000; first += 6) {
    for (ValueId a = first; a < first + 6; ++a) {
      for (ValueId b = a + 1; b < first + 6; ++b) tables['E'].push_back({a, b});
    }
  }
  // A thousand cliques of six.
  EXPECT_EQ(count_answers(instance_of("abcd: Eab Eac Ead Ebc Ebd Ecd", tables), {}), 15'000);
  EXPECT_EQ(count_answers(instance_of("ac: Eab Ebc", tables), {}), 10'000);
  EXPECT_EQ(count_answers(instance_of("ac: Eba Ebc a<c", tables), {}), 10'000);
}

TEST(Join, MultipliesEachRowByItsFactor) {
  for_random_instances(kFullShapes, [](const Instance& instance) {
    const Body& body = instance.bodies[0];
    RowCounts<double> factors;
    RowCounts<double> expected;
    for (const BoundAtom& atom : body.atoms) {
      expected.emplace_back(atom.size);
      factors.emplace_back();
      for (Row row = 0; row < atom.size; ++row) factors.back().push_back((row + factors.size()) % 4);
    }
    for (const auto& match : BruteForce(instance).matches()) {
      double weight = 1;
      for (std::size_t i = 0; i < match.size(); ++i)
        weight *= factors[i][match[i] - body.atoms[i].first_tuple];
      for (std::size_t i = 0; i < match.size(); ++i)
        expected[i][match[i] - body.atoms[i].first_tuple] += weight;
    }
    EXPECT_EQ(matches_through(body, plan_join(body), {}, &factors), expected);
  });
}

TEST(Join, CountsPast64Bits) {
  Tables tables;
  for (ValueId value = 0; value < 1000; ++value) tables['R'].push_back({0, value});
  const Instance star = instance_of("habcdefg: Rha Rhb Rhc Rhd Rhe Rhf Rhg", tables);
  EXPECT_EQ(count_answers(star, {}), Count("1000000000000000000000"));
  EXPECT_EQ(std::get<1>(count_through_rows(star.bodies[0], {}).through)[3][5], Count("1000000000000000000"));
}

TEST(Join, StopsWhenAsked) {
  Tables tables;
  for (ValueId value = 0; value < 1000; ++value) tables['R'].push_back({value});
  const std::stop_source source;
  const auto stop_at_once = [&](std::span<const Row> /*rows*/) {
    source.request_stop();
    return true;
  };
  EXPECT_THROW(
      for_each_match(instance_of("abcd: Ra Rb Rc Rd", tables).bodies[0], {source.get_token()}, stop_at_once),
      Stopped);
}

}  // namespace
}  // namespace delprop::testing
