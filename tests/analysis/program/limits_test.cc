#include "analysis/model/limits.h"

#include "analysis/format/format.h"
#include "tests/analysis/check.h"

namespace delprop {
namespace {

/// In the pattern, {0} is the number of the repeat and {1} the next one.
std::string repeated(std::string_view pattern, std::size_t times) {
  std::string text;
  for (std::size_t i = 0; i < times; ++i) text += fmt::format(fmt::runtime(pattern), i, i + 1);
  return text;
}

void check_refusal(const std::string& text, const std::string& expected) {
  const Document document(text);
  std::string refusals;
  for (const Diagnostic& diagnostic : document.diagnostics()) {
    if (diagnostic.code == "limit") refusals += diagnostic.message;
  }
  EXPECT_THAT(refusals, testing::HasSubstr(expected));
}

TEST(Limits, Size) {
  const std::string text = "R( 1 )." + std::string(kMaxQueryFileBytes, ' ');
  check_refusal(text, "larger than 32 MiB");
  Document document(text);
  EXPECT_TRUE(format_document(document) == text);
  document.edit({7, static_cast<std::uint32_t>(text.size())}, "");
  EXPECT_TRUE(document.diagnostics().empty());
  EXPECT_EQ(document.relations().size(), 1U);
}

TEST(Limits, Statements) {
  std::string text;
  for (std::size_t i = 0; i <= kMaxStatements; ++i) text += "R().";
  check_refusal(text, "more than 2,000,000 statements");
}

TEST(Limits, CombiningMarks) {
  const auto check_constant = [](const std::string& written, const std::string& read) {
    check_rules(fmt::format("Q() :- R('{}').", written), fmt::format("Q() :- R({}).", quote(read)));
  };
  const std::string most = "e" + repeated("\u0301", kMaxCombiningMarks);
  check_constant(most, "\u00E9" + repeated("\u0301", kMaxCombiningMarks - 1));
  check_constant(most + "\u0301", most + "\u0301");
}

TEST(Limits, Nesting) {
  const auto nested = [](std::size_t depth) {
    return fmt::format("Q(x) :- {}R(x){}.", std::string(depth - 1, '('), std::string(depth - 1, ')'));
  };
  check_verdict(nested(kMaxNesting), "ptime");
  check_refusal(nested(kMaxNesting + 1), "nested more than 200 deep");
  check_refusal(std::string(1'000'000, '('), "nested more than 200 deep");
  check_refusal("Q(x) :- R(" + repeated("min - ", 1000) + "x).", "nested more than 200 deep");
  check_sound(repeated(".comp C{0} {{", kMaxNesting) + std::string(kMaxNesting, '}'));
  check_refusal(repeated(".comp C{0} {{", 2 * kMaxNesting), "Components are nested more than 200 deep");
}

TEST(Limits, LongChainsNeedNoDeepStack) {
  check_verdict("Q(x) :- R(x), " + std::string(20'001, '!') + "S(x).", "negation");
  check_verdict("Q(sum(x" + repeated(" + 1", 10'000) + ")) :- R(x).", "arithmetic more than 200 deep");
  check_verdict("Q(a) :- R(a, x0), " + repeated("x{1} = x{0} * x{0}, ", 100) + "x100 > 0.", "grows too long");
  check_verdict("Q(x) :- R(x" + repeated(" + 1", 10'000) + ").", "arithmetic");
  check_verdict("Q(x) :- V0(x). " + repeated("V{0}(x) :- V{1}(x). ", 3000), "ptime");
}

TEST(Limits, Tokens) {
  check_refusal("R(" + repeated("1,", kMaxStatementTokens / 2) + "1).", "more than 50,000 words and signs");
}

TEST(Limits, AtomsAndVariables) {
  const std::string longest = "Q(...) :- " + repeated("R{0}(x{0}, x{1}), ", kMaxRuleAtoms - 1) + "S(x0)";
  check_verdict(longest + ".", "np-hard");
  check(longest + ", [[T(x0)]].", "limit: The rule has 257 atoms; the limit is 256");
  const std::string widest = " :- R(" + repeated("x{0}, ", kMaxRuleVariables - 1) + "y";
  check_verdict("Q(...)" + widest + ").", "ptime");
  check("[[Q(...)]]" + widest + ", _).", "limit: The rule has 1,001 variables; the limit is 1,000");
}

TEST(Limits, Unfolding) {
  check_verdict("Q(x) :- " + repeated("(R{0}(x); S{0}(x)), ", 60) + "T(x).", "unfold past the limit");
  check_verdict("Q(x, y) :- V0(x, y). " + repeated("V{0}(x, z) :- V{1}(x, y), V{1}(y, z). ", 60),
                "unfold past the limit");
}

TEST(Limits, Diagnostics) {
  const Document document(repeated("R({0})\n", 2 * kMaxDiagnostics) + "Q(y) :- R(x).");
  EXPECT_EQ(document.diagnostics().size(), kMaxDiagnostics + 1);
  EXPECT_EQ(document.diagnostics().back().code, "unbound-variable");
  check_refusal(document.text(), "Only 1,000 problems are shown");
}

TEST(Limits, TheRefusalToReadOnIsShownAmongAnyNumberOfErrors) {
  check_refusal(repeated("R(. ", kMaxBrokenStatements + 1), "10,000 statements have syntax errors");
}

}  // namespace
}  // namespace delprop
