// Files of a larger Soufflé program: no false fault in `check`, and nothing misread in silence by a solve.
#include "tests/analysis/check.h"

namespace delprop {
namespace {

/// The errors and warnings, but for the verdicts.
std::vector<std::string> alarms_in(const std::string& text) {
  std::vector<std::string> alarms;
  for (const Diagnostic& fault : faults_of(Document(text))) {
    if (fault.severity <= Severity::Warning) alarms.push_back(fault.code + ": " + fault.message);
  }
  return alarms;
}

/// What a solve of Q warns of, each as "code at text".
std::vector<std::string> caveats_in(const std::string& text) {
  const Document document(text);
  std::vector<std::string> caveats;
  for (const Diagnostic& caveat : document.caveats_for(*document.find_query("Q")))
    caveats.push_back(fmt::format("{} at {}", caveat.code, slice(text, caveat.span)));
  return caveats;
}

TEST(Fragments, DrawNoFalseAlarm) {
  for (const char* text :
       {"#include \"types.dl\"\n.decl a(x: Node, y: String)", ".decl a(x: address, y: address)",
        "#define WRAP(x) cat(x, x)\nQ(WRAP(a)) :- R(a).", "#  define TOP 5\n.decl N(n: number)\nN(TOP).",
        "#include <m.dl>\nDEBUG_OUTPUT(a)\n.decl b(x: number)",
        "#include <m.dl>\nQ(a, Wrap(a), LIMIT) :- R(a).", ".decl P(s: Stack)\nP(nil) :- R(_).",
        "#include <m.dl>\nP(nil) :- R(_).",
        "#ifdef WIDE\n.decl a(x: number, y: number)\n#else\n.decl a(x: number)\n#endif",
        "#define BODY(x) \\\n  R(x), \\\n  S(x\nQ(a) :- R(a).",
        ".include \"a.dl\"\nValue(1).\nQ(a) :- Values(a)."}) {
    EXPECT_THAT(alarms_in(text), testing::IsEmpty()) << text;
  }
}

TEST(Fragments, KeepTheirTrueFaults) {
  for (const char* text : {"#include <m.dl>\nQ(a) :- R(a,.", "#include <m.dl>\nQ(b) :- R(a).",
                           "Q(LIMIT) :- R(a).", "# if in doubt, ask\nQ(LIMIT) :- R(a).", ".decl a(x: int)",
                           "#ifndef A_DL\n#define A_DL\nQ(b) :- R(a).\n#endif"}) {
    EXPECT_THAT(alarms_in(text), testing::SizeIs(1)) << text;
  }
}

TEST(Fragments, GetOneHintForOneCause) {
  EXPECT_THAT(faults_of(Document(".decl a(x: Node, y: Node)\n.decl b(x: Node)")), testing::SizeIs(1));
  EXPECT_THAT(faults_of(Document(".decl a(x: Node)\nP(TOP) :- a(_).\nQ(TOP) :- a(_).")), testing::SizeIs(2));
}

TEST(Fragments, AHintedFaultStillForbidsSolving) {
  const Document document("#define TOP 5\nQ(TOP) :- R(_).");
  EXPECT_THAT(document.errors_for(document.queries().at(0)), testing::SizeIs(1));
}

TEST(Caveats, NameWhatSouffleWouldReadOtherwise) {
  using testing::ElementsAre;
  EXPECT_THAT(caveats_in("#define HUB \"FRA\"\nV(a) :- leg(a, HUB).\nQ(a) :- V(a), W(a, HUB)."),
              ElementsAre("preprocessor at HUB"));
  EXPECT_THAT(caveats_in("#define HUB \"FRA\"\nleg(OSL, HUB).\nQ(a) :- leg(a, _)."),
              ElementsAre("preprocessor at HUB"));
  EXPECT_THAT(caveats_in("#if 0\nleg(a).\n#endif\nQ(a) :- leg(a)."), ElementsAre("preprocessor at #if 0"));
  EXPECT_THAT(caveats_in("Q(a) :- R(a)\n# ifdef B\n, S(a)\n# endif\n."),
              ElementsAre("preprocessor at # ifdef B"));
  EXPECT_THAT(caveats_in(".include \"a.dl\"\n#include \"b.dl\"\nQ(a) :- R(a)."), testing::SizeIs(1));
  EXPECT_THAT(caveats_in(".type P = [a: number]\n.decl X(a: P, b: P)\nQ(a) :- X(a, _)."),
              ElementsAre("record at P"));
  EXPECT_THAT(caveats_in(".decl X(a: address)\nQ(a) :- X(a)."), ElementsAre("unknown-type at address"));
  EXPECT_THAT(caveats_in("#pragma once\nQ(a) :- X(a, nil)."), ElementsAre("record at nil"));
}

TEST(Caveats, LeaveOutWhatTheQueryDoesNotRestOn) {
  EXPECT_THAT(caveats_in("#ifndef A_DL\n#define A_DL\n#define TOP 5\n#if TOP\nP(a) :- S(a, TOP).\n#endif\n"
                         ".decl S(a: address, b: number)\n# define the query\nQ(a) :- R(a).\n#endif"),
              testing::IsEmpty());
}

TEST(Caveats, AnAliasOfARecordIsOneWhereverItIsDefined) {
  const std::string rule = "\n.decl R(a: A)\nQ(a) :- R(a).";
  const auto record_first = caveats_in(".type B = [x: number]\n.type A = B" + rule);
  EXPECT_THAT(record_first, ElementsAre(testing::StartsWith("record at")));
  EXPECT_EQ(caveats_in(".type A = B\n.type B = [x: number]" + rule), record_first);
}

TEST(Fragments, NilIsARecordWhereATypeMayBeOne) {
  const Document document(".decl r(f: symbol, s: Stack)\nQ(f) :- r(f, nil).");
  EXPECT_THAT(document.queries().at(0).classification.reason, testing::HasSubstr("the record `nil`"));
}

TEST(InputQualifier, LinksTheDefaultFileOnce) {
  const auto inputs = [](const std::string& text) { return Document(text).relations().at(0).inputs.size(); };
  EXPECT_EQ(inputs(".decl S(a: number) input\nS(1)."), 1U);
  EXPECT_EQ(inputs(".decl S(a: number) input\n.input S(delimiter=\",\")"), 1U);
  EXPECT_EQ(inputs(".decl S(a: number) input\n.input S(filename=\"more.csv\")"), 2U);
}

TEST(Constants, LongNumbersKeepEveryDigit) {
  EXPECT_TRUE(satisfies("89441000300000000000001", Comparator::Less, "89441000300000000000002", true));
  EXPECT_TRUE(satisfies("0.50", Comparator::Equal, "5e-1", true));
}

}  // namespace
}  // namespace delprop
