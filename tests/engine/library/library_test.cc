#include <delprop/solver.h>
#include <gmock/gmock.h>

namespace delprop::api {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

constexpr const char* kSmall = "R(x).\nR(y).\nS(x, 1). S(x, 2). S(y, 1).\nQ(a, b) :- R(a), S(a, b).\n";

TEST(Library, AnalysesQueriesAndPlacesFaults) {
  const Analysis analysis = analyse("H(a, b) :- R(a), S(a, b), T(b).\nB(x, y) :- R(x).\n", "q.dl");
  ASSERT_EQ(analysis.queries.size(), 2);
  EXPECT_EQ(analysis.queries[0].verdict, Verdict::NpHard);
  EXPECT_EQ(analysis.queries[0].tree->step, "Stuck");
  EXPECT_THAT(analysis.queries[0].tree->atoms[1].attributes, ElementsAre("a", "b"));
  EXPECT_FALSE(analysis.queries[1].tree);
  const Message& fault = analysis.diagnostics.back();
  EXPECT_EQ(std::tuple(fault.severity, fault.path, fault.line, fault.column),
            std::tuple("error", "q.dl", 2, 6));
}

TEST(Library, SolvesForATargetABudgetAndEveryK) {
  Problem problem = Problem::from_text(kSmall);
  EXPECT_EQ(problem.answers(), "3");
  EXPECT_EQ(problem.analysis().verdict, Verdict::Ptime);
  const Solution solution = problem.solve("50%");
  EXPECT_TRUE(solution.optimal);
  ASSERT_EQ(solution.deletions.size(), 1);
  EXPECT_THAT(solution.deletions[0].values, ElementsAre("x"));
  EXPECT_EQ(solution.deletions[0].rows[0].row, 1);
  EXPECT_EQ(problem.solve_within("1").removed_bound, "2");
  EXPECT_EQ(problem.curve().back().cost, 2);
}

TEST(Library, ProtectsAndWarns) {
  EXPECT_EQ(Problem::from_text(kSmall, {.protect = {"R"}}).solve("all").cost, 3);
  EXPECT_THAT(Problem::from_text("R(x). S(y). Q(a) :- R(a), S(a).").notices(),
              testing::Not(testing::IsEmpty()));
}

TEST(Library, AsksTheWholeQuestion) {
  const std::string text =
      ".decl S(shop: symbol, price: float)\nR(x). R(y). S(x, 1.5). S(x, 2). S(y, 3).\n"
      "Q(sum(p)) :- R(a), S(a, p).\nP(a) :- R(a), S(a, 2).\n";
  Problem problem = Problem::from_text(text, {.query = "Q", .only = {"R"}, .keep = {"P"}});
  EXPECT_EQ(problem.answers(), "6.5");
  EXPECT_THAT(problem.columns("S"), ElementsAre("shop", "price"));
  const Solution solution = problem.solve("2.5");
  ASSERT_EQ(solution.deletions.size(), 1);
  EXPECT_THAT(solution.deletions[0].values, ElementsAre("y"));
  EXPECT_EQ(solution.deletions[0].share, "3");
  EXPECT_EQ(solution.side_effects.at(0).removed, "0");
  EXPECT_THAT([&] { problem.solve("all"); }, ThrowsMessage<Error>(HasSubstr("P")));
  EXPECT_THAT([&] { Problem::from_text(text, {.lose = "some"}); },
              ThrowsMessage<Error>(HasSubstr("all or any")));
}

TEST(Library, ThrowsOnlyItsOwnErrors) {
  Problem problem = Problem::from_text(kSmall);
  EXPECT_THAT([&] { problem.solve("4"); }, ThrowsMessage<Error>(HasSubstr("3")));
  EXPECT_THAT([&] { problem.solve("many"); }, ThrowsMessage<Error>(HasSubstr("many")));
  EXPECT_THAT([&] { problem.curve({.method = "magic"}); }, ThrowsMessage<Error>(HasSubstr("magic")));
  EXPECT_THAT([] { Problem::from_file("absent.dl"); }, ThrowsMessage<Error>(HasSubstr("absent.dl")));
  EXPECT_THAT([] { Problem::from_text("\nQ(x, y) :- R(x)."); },
              ThrowsMessage<Error>(HasSubstr("<text>:2:6")));
}

TEST(Library, StopsOnRequest) {
  std::stop_source stop;
  stop.request_stop();
  EXPECT_THROW(Problem::from_text(kSmall, {.watch = {stop.get_token()}}), Interrupted);
}

}  // namespace
}  // namespace delprop::api
