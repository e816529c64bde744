#include <gmock/gmock.h>

#include "tests/solver/whole/workspace.h"

namespace delprop::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;

std::string notice(const Solver& solver, const std::string& code) {
  const auto found = std::ranges::find(solver.notices(), code, &Notice::code);
  return found == solver.notices().end() ? "" : found->message;
}

std::string refusal(Solver solver, const std::string& k) {
  try {
    solve(solver, k);
  } catch (const Fault& fault) {
    return fault.what();
  }
  return "";
}

const std::string kTwoHubs = "R(a, x). R(b, x). R(c, y). S(x). S(y). S(z).\nQ(p, h) :- R(p, h), S(h).\n";

TEST(Comparisons, ReadATextColumnWithItsDecimalMark) {
  const auto above_100 = [](const std::string& options, const std::string& rows) {
    return solver_for(".input P(headers=false" + options + ")\nQ(n, a) :- P(n, a), a > 100.",
                      {{"P.csv", rows}})
        .answers();
  };
  EXPECT_EQ(above_100(", decimal=\",\"", "a;1,500\nb;1.200\nc;1.300\n"), 2);
  EXPECT_EQ(above_100("", "a;1,500\nb;1.200\nc;200,5\nd;2,5\n"), 2);
  EXPECT_EQ(above_100("", "a\t1,500\nb\t1.200\nc\t1.300\n"), 1);
  EXPECT_THAT([&] { above_100("", "a;1.200\nb;7\n"); },
              ::testing::ThrowsMessage<Fault>(HasSubstr("decimal")));
}

TEST(Comparisons, WarnWhereNumbersCompareAsText) {
  const std::string rule = "Q(a, b) :- R(a, b), a < b.";
  EXPECT_THAT(notice(solver_for("R(9, 10). R(10, 9). " + rule), "compared-as-text"),
              HasSubstr("10 comes before 9"));
  EXPECT_EQ(notice(solver_for("R(1, 2). R(4, 3). " + rule), "compared-as-text"), "");
  EXPECT_EQ(notice(solver_for("R(9, 10). R(x, 9). " + rule), "compared-as-text"), "");
}

TEST(Nulls, DoNotJoinThemselvesInARepeatedAtom) {
  const auto answers = [](const std::string& rules) {
    return solver_for(".input R(null=\"NA\", headers=false)\n" + rules, {{"R.csv", "1\nNA\n"}}).answers();
  };
  EXPECT_EQ(answers("V(x) :- R(x). Q(x) :- V(x)."), 2);
  for (const char* rules : {"Q(x) :- R(x), R(y), x = y.", "V(x) :- R(x). Q(x) :- V(x), R(x).",
                            "V(x) :- R(x), R(x). Q(y) :- V(y)."}) {
    EXPECT_EQ(answers(rules), 1) << rules;
  }
}

TEST(Goals, AreReadStrictly) {
  for (const char* bad : {"", "many", "-1", "1e3", "101%", "%", ".%", "1.2.3%", " 1"}) {
    EXPECT_FALSE(parse_k(bad)) << bad;
  }
  EXPECT_FALSE(parse_k("1.000")->suits_a_count());
  EXPECT_EQ(number_of(*parse_k("010")), Decimal{10});
  EXPECT_EQ(number_of(*parse_budget("2.50")).text(), "2.5");
}

TEST(Goals, APercentageRoundsUp) {
  Solver solver = solver_for(kTwoHubs);
  EXPECT_EQ(solve(solver, "33.3%").k, 1);
  EXPECT_EQ(solve(solver, "33.4%").k, 2);
  EXPECT_EQ(solve(solver, "all").k, 3);
  EXPECT_EQ(solve(solver, "0").cost, 0);
}

TEST(Goals, AnUnreachableKSaysWhatIsReachable) {
  EXPECT_THAT(refusal(solver_for(kTwoHubs), "4"), HasSubstr("only 3 answers"));
  EXPECT_THAT(refusal(solver_for(kTwoHubs, {}, {"R", "S"}), "1"),
              AllOf(HasSubstr("at most 0"), HasSubstr("R, S")));
}

TEST(Solver, CountsTuplesThatJoinWithNothing) {
  EXPECT_EQ(solver_for(kTwoHubs).unjoined_tuples(), (std::vector<Row>{0, 1}));
}

TEST(Solver, IsExactPast64Bits) {
  std::map<std::string, std::string> files;
  std::string body;
  for (const char name : std::string("ABCDEFGHIJ")) {
    for (int i = 0; i < 100; ++i)
      files[name + std::string(".facts")] +=
          "x\t" + std::to_string(i) + "\ny\t" + std::to_string(i % 99) + "\n";
    body += (body.empty() ? "" : ", ") + std::string{name, '(', 'h', ',', 'v', name, ')'};
  }
  Solver solver = solver_for("Q(...) :- " + body + ".", files);
  EXPECT_EQ(solver.answers(), pow(Count(100), 10) + pow(Count(99), 10));
  EXPECT_EQ(solve(solver, "100000000000000000000").cost, 100);
  EXPECT_EQ(solve(solver, "100000000000000000001").cost, 101);
}

TEST(Binding, AppliesConstantsAndRepeatedVariables) {
  const std::string facts = "R(a, a, k). R(a, b, k). R(b, b, m). R(c, c, k).\n";
  EXPECT_EQ(solver_for(facts + "Q(x) :- R(x, x, \"k\").").answers(), 2);
  EXPECT_EQ(solver_for(facts + "Q(x, y) :- R(x, y, \"absent\").").answers(), 0);
}

TEST(Binding, OrdersAsNumbersOnlyAgainstANumber) {
  const std::map<std::string, std::string> files = {{"R.facts", "9\n10\n010\nnone\n"}};
  const Solver numbers = solver_for("Q(x) :- R(x), x >= 10.", files);
  EXPECT_EQ(numbers.answers(), 2);
  EXPECT_THAT(notice(numbers, "not-a-number"), HasSubstr("\"none\""));
  EXPECT_EQ(solver_for("Q(x) :- R(x), x >= \"10\".", files).answers(), 3);
  EXPECT_EQ(solver_for("Q(x) :- R(x), x != 10.", files).answers(), 3);
  EXPECT_EQ(
      solver_for(".decl R(x: number)\nR(9). R(10). R(-3).\nQ(x, y) :- R(x), R(y), x < y, y < 10.").answers(),
      1);
}

TEST(Binding, ANullJoinsWithNothingButMayBeAnAnswer) {
  const std::map<std::string, std::string> files = {{"R.facts", "a\t-\nb\tx\n-\tx\n"}, {"S.facts", "-\nx\n"}};
  const std::string inputs = ".input R(null=\"-\")\n.input S(null=\"-\")\n";
  EXPECT_EQ(solver_for(inputs + "Q(p, h) :- R(p, h), S(h).", files).answers(), 2);
  EXPECT_EQ(solver_for(inputs + "Q(p, h) :- R(p, h), p != h.", files).answers(), 1);
}

TEST(Binding, HeadConstantsTellTheRulesOfAUnionApart) {
  const std::string facts = "R(a). R(b). S(a, one). S(b, two).\n";
  EXPECT_EQ(solver_for(facts + "Q(x, \"p\") :- R(x).\nQ(x, \"q\") :- R(x).").answers(), 4);
  EXPECT_EQ(solver_for(facts + "Q(x, \"one\") :- R(x).\nQ(x, y) :- S(x, y).").answers(), 3);
}

TEST(NoAnswers, NamesWhatIsEmpty) {
  EXPECT_THAT(notice(solver_for("R(a).\nQ(x) :- R(x), S(x).", {{"S.facts", ""}}), "no-answers"),
              HasSubstr("S has no rows"));
  EXPECT_THAT(notice(solver_for("R(fra). S(FRA).\nQ(x) :- R(x), S(x)."), "no-answers"),
              AllOf(HasSubstr("R and S share no value of x"), HasSubstr("case")));
  const std::string chain = "R(a). S(a, b). S(c, d). T(d). U(e).\nQ(...) :- R(x), U(z), S(x, y), T(y).";
  EXPECT_THAT(refusal(solver_for(chain), "1"), HasSubstr("the join of R, S, T is empty"));
}

const std::string kOrders =
    "customer(c1, ann). customer(c2, bo). orders(o1, c1). orders(o2, c1). orders(o3, c2).\n"
    "lineitem(o1, 1). lineitem(o1, 2). lineitem(o2, 1). lineitem(o3, 1).\n"
    "Q(...) :- customer(c, name), orders(o, c), lineitem(o, line).\n";

TEST(Keys, AreFoundInTheData) {
  Solver solver = solver_for(kOrders);
  EXPECT_EQ(solver.classification().verdict, Verdict::Ptime);
  EXPECT_THAT(notice(solver, "key-found"), AllOf(HasSubstr("orders"), HasSubstr("o determines c")));
  const Solution solution = solve(solver, "3");
  EXPECT_EQ(solution.cost, 1);
  EXPECT_EQ(solution.method, "polynomial");
}

TEST(Keys, ABrokenOneIsReportedAndNotReliedOn) {
  const Solver solver =
      solver_for(".decl orders(o: symbol, c: symbol) choice-domain o\norders(o1, c2).\n" + kOrders);
  EXPECT_THAT(notice(solver, "broken-key"),
              AllOf(HasSubstr("(o1, c2) at q.dl:2"), HasSubstr("(o1, c1) at q.dl:3")));
  EXPECT_EQ(solver.classification().verdict, Verdict::NpHard);
}

TEST(Recount, CountsEachTupleOnceAndNamesTheRest) {
  const Recount recount =
      solver_for(kTwoHubs, {}, {"R"})
          .recount({{"S", {"x"}}, {"S", {"x"}}, {"S", {"a"}}, {"T", {"x"}}, {"R", {"c", "y"}}}, {});
  EXPECT_EQ(recount.removed, 2);
  EXPECT_EQ(recount.cost, 1);
  EXPECT_EQ(recount.absent, (std::vector<std::size_t>{2, 3}));
  EXPECT_EQ(recount.forbidden, std::vector<std::size_t>{4});
}

}  // namespace
}  // namespace delprop::testing
