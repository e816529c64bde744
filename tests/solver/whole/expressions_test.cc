// Sums and conditions: their exact values, and their faults.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/solver/whole/workspace.h"

namespace delprop::testing::expressions {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using Files = std::map<std::string, std::string>;

std::string total(const std::string& program, const Files& files = {}) {
  try {
    const Solver solver = solver_for(program, files);
    return Decimal{solver.answers(), solver.decimals()}.text();
  } catch (const Fault& fault) {
    return fmt::format("{}:{}: {}", fault.place().path, fault.place().line, fault.what());
  }
}

const Files kShop = {{"sale.csv", "item,n\ntea,2\ntea,2\njam,0\nink,-1\n"},
                     {"item.csv", "item,price\ntea,0.1\njam,3\n"}};
const std::string kSold = " :- sale(item: i, n: n), item(item: i, price: p)";

TEST(Sums, AreExactAtAnyPrecision) {
  const Files files = {{"R.csv", "k,x\na,0.05000000074505806\na,123456789012345678901234567890\n"}};
  EXPECT_EQ(total("Q(sum(x)) :- R(x: x).", files), "123456789012345678901234567890.05000000074505806");
  Solver squares = solver_for("Q(sum(x * y)) :- R(k: k, x: x), R(k: k, x: y), x < 1, y < 1.", files);
  EXPECT_EQ((Decimal{solve(squares, "all").removed, squares.decimals()}.text()),
            "0.0025000000745058065551115127709636");
}

TEST(Sums, TakeAnAmountOrAnExactShare) {
  Solver solver = solver_for("Q(sum(x)) :- R(x: x).", {{"R.csv", "x\n3\n3\n1\n"}});
  EXPECT_EQ(solve(solver, "50%").exact_k.text(), "3.5");
  EXPECT_EQ(solve(solver, "50%").cost, 2);
  EXPECT_EQ(solver.solve(*parse_k("3.0"), {}, {}).cost, 1);
  EXPECT_EQ(solver.solve(*parse_k("3.001"), {}, {}).cost, 2);
  EXPECT_THAT([&] { solve(solver, "8"); }, ::testing::ThrowsMessage<Fault>(HasSubstr("only a total of 7")));
}

TEST(Sums, RoundOnlyADivisionThatDoesNotEnd) {
  const Files files = {{"R.csv", "x\n1\n3\n"}};
  EXPECT_EQ(total("Q(sum(x / 3.0 * 3)) :- R(x: x).", files), "4");
  EXPECT_EQ(total("Q(sum(2.0 / x)) :- R(x: x).", files), "2.6666666666666667");
  EXPECT_EQ(solver_for("Q(sum(2.0 / x)) :- R(x: x).", files).notices().at(0).code, "terms-rounded");
}

TEST(Sums, NameTheRowOfABadTerm) {
  EXPECT_THAT(total("Q(sum(n)) :- sale(n: n).", kShop),
              AllOf(HasSubstr("sale.csv:5"), HasSubstr("negative term -1")));
  EXPECT_THAT(total("Q(sum(p / n))" + kSold + ".", kShop), HasSubstr("sale.csv:4: division by zero"));
  EXPECT_THAT(total("Q(sum(n * (p - 1)))" + kSold + ".", kShop),
              AllOf(HasSubstr("item.csv:2"), HasSubstr("-1.8")));
  EXPECT_THAT(total("Q(sum(x)) :- R(x: x).", {{"R.csv", "x\n1\nmany\n"}}),
              AllOf(HasSubstr("R.csv:3"), HasSubstr("many")));
}

TEST(Sums, PassOverBadTermsThatAreInNoMatch) {
  EXPECT_EQ(total("Q(sum(p * n))" + kSold + ".", kShop), "0.4");
  EXPECT_EQ(total("Q(sum(p / n))" + kSold + ", n != 0.", kShop), "0.1");
  EXPECT_EQ(total("Q(count(*))" + kSold + ", p / n > 0, n * 1 > 0.", kShop), "2");
}

TEST(Sums, OfProductsAreCountedWithoutListing) {
  std::string rows = "x\n";
  for (int x = 1; x <= 20'000; ++x) rows += std::to_string(x) + "\n";
  Solver solver =
      solver_for("Q(sum(x + 2 * y)) :- R(x: x), S(x: y).", {{"R.csv", rows}, {"S.csv", rows}}, {"S"});
  EXPECT_EQ(solver.answers(), Count(3) * 20'000 * (20'000 * 20'001 / 2));
  EXPECT_EQ(solve(solver, "1").removed, Count(20'000) * 20'000 + 20'000 * 20'001);
}

TEST(Conditions, FollowSouffle) {
  const auto count = [](const std::string& condition) {
    return total(
        ".decl P(s: symbol, n: number)\nP(\"dark green\", 7). P(\"green\", -7). P(\"(\", 2).\n"
        "Q(s) :- P(s, n), " +
        condition + ".");
  };
  EXPECT_EQ(count("contains(\"green\", s)"), "2");
  EXPECT_EQ(count("match(\"g.*n\", s)"), "1");
  EXPECT_EQ(count("n / 2 = -3"), "1");
  EXPECT_EQ(count("n % 2 = -1"), "1");
  EXPECT_EQ(count("n ^ 2 = 49"), "2");
  EXPECT_THAT(count("match(s, \"x\")"), HasSubstr("no valid pattern"));
  EXPECT_THAT(count("n ^ 100000 > 0"), HasSubstr("at most 4000 digits"));
}

TEST(Conditions, ANullPassesANegation) {
  const Files files = {{"R.csv", "x\na\nb\nNA\n"}, {"N.csv", "x\na\nNA\n"}};
  EXPECT_EQ(total(".input R(null=\"NA\")\n.input N(null=\"NA\", protected=true)\nQ(x) :- R(x: x), !N(x: x).",
                  files),
            "2");
}

TEST(Numbers, KeepEveryDigitInAComparison) {
  const std::string facts =
      ".decl R(a: number)\nR(89441000300000000001). R(89441000300000000002). R(89441000300000000003).\n";
  EXPECT_EQ(total(facts + "Q(a) :- R(a), a != 89441000300000000001."), "2");
  EXPECT_EQ(total(facts + "Q(a, b) :- R(a), R(b), a < b."), "3");
  EXPECT_EQ(total("Q(a) :- R(a), a > 89441000300000000001.",
                  {{"R.facts", "89441000300000000001\n89441000300000000002\n"}}),
            "1");
}

TEST(Numbers, AreOneValueHoweverSpelt) {
  EXPECT_EQ(total(".decl T(a: float)\nT(5). R(x).\nQ(a) :- T(a).\nQ(0.50) :- R(_).\nQ(0.5) :- R(_).\nQ(5.0) "
                  ":- R(_)."),
            "2");
  EXPECT_EQ(total("R(x). S(y).\nQ(0.50) :- R(_).\nQ(0.5) :- S(_)."), "1");
}

TEST(Notices, ARuleWithoutMatchesIsNoFaultOfAUnion) {
  EXPECT_THAT(solver_for("R(a). S(b).\nQ(x) :- R(x).\nQ(x) :- R(x), S(x).").notices(), ::testing::IsEmpty());
  EXPECT_EQ(
      solver_for("R(a). T(b).\nQ(x) :- R(x), S(x).\nQ(x) :- T(x), S(x).", {{"S.facts", ""}}).notices().size(),
      1);
}

TEST(Recounts, TellEqualRowsApart) {
  const Solver solver =
      solver_for(".input R(cost=\"c\")\nQ(sum(x)) :- R(x: x).", {{"R.csv", "x,c\n2,1\n2,10\n5,100\n"}});
  EXPECT_EQ(solver.recount({{.relation = "R", .values = {"2"}, .row = 3}}, {}).cost, 10);
  const Recount both = solver.recount({{"R", {"2"}}, {"R", {"2"}}, {"R", {"2"}}}, {});
  EXPECT_EQ(both.removed, 4);
  EXPECT_EQ(both.absent, std::vector<std::size_t>{2});
}

}  // namespace
}  // namespace delprop::testing::expressions
