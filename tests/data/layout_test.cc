#include "tests/data/scratch.h"

namespace delprop::data_test {
namespace {

using Layouts = Scratch;

TEST_F(Layouts, EveryWayToSaveATableGivesTheSameTuples) {
  for (const char* text : {
           "person,city\nAnn,New York\nBo,Oslo\n",
           "person,city\rAnn,New York\rBo,Oslo",
           "person,city\r\r\nAnn,New York\r\r\nBo,Oslo\r\r\n\x1a",
           "\ufeffperson;city\r\nAnn;New York\r\nBo;Oslo\r\n",
           "person\tcity\nAnn\tNew York\nBo\tOslo\n",
           "person|city|\nAnn|New York|\nBo|Oslo|\n",
           "person,city\nAnn,New York,\nBo,Oslo,\n",
           "person   city\nAnn      New York\n  Bo     Oslo  \n",
           "person city\nAnn \"New York\"\nBo  Oslo\n",
           " person | city\n--------+------\n Ann    | New York\n Bo     | Oslo\n",
           "sep=^\nperson^city\nAnn^New York\nBo^Oslo\n",
           "\"person\", \"city\"\n \"Ann\" , \"New York\"\nBo ,\u00a0Oslo\n",
           "People, 2026, final\n\nperson,city\nAnn,New York\n\n , \nBo,Oslo\n,\n",
           "People,\n,\nperson,city\nAnn,New York\nBo,Oslo\n",
           "\"Best\" people\nperson;city\nAnn;New York\nBo;Oslo\n",
           "# made by \"hand\n#\n# person,city\nAnn,New York\nBo,Oslo\n",
           "#person,city\nAnn,New York\nBo,Oslo\n",
           "CITY,Age,Person\nNew York,1,Ann\nOslo,2,Bo\n",
       }) {
    SCOPED_TRACE(text);
    const Database database = load_csv(text);
    EXPECT_EQ(tuples_of(database), (Rows{{"Ann", "New York"}, {"Bo", "Oslo"}}));
    EXPECT_THAT(warnings_of(database.notices()), IsEmpty());
  }
}

TEST_F(Layouts, CommentsAboveAnEdgeListAreSkipped) {
  for (const char* text : {"# Graph, directed\n# From\tTo\n1\t2\n2\t3\n", "% sym\n%2 3 3\n1 2\n2   3\n"}) {
    const Database database = load_csv(text, unnamed(2));
    EXPECT_EQ(tuples_of(database), (Rows{{"1", "2"}, {"2", "3"}}));
    EXPECT_THAT(lines_of(database, 0), ElementsAre(3));
    EXPECT_THAT(database.notices(), IsEmpty());
  }
}

TEST_F(Layouts, ARowThatStartsWithAHashCanBeData) {
  EXPECT_EQ(tuples_of(load_csv("#fff,1\n#000,2\n", unnamed(2))), (Rows{{"#fff", "1"}, {"#000", "2"}}));
}

TEST_F(Layouts, ACommentThatCouldBeARowGetsAWarningWithItsCures) {
  for (const std::string cell : {"# of items", "% share", "// x"}) {
    const std::string text = cell + ",2\nx,3\ny,4\n";
    const Database database = load_csv(text, unnamed(2));
    ASSERT_THAT(warnings_of(database.notices()), ElementsAre("comment-like-data"));
    EXPECT_THAT(database.notices()[0].message, HasSubstr("set comments=false if it is data, or skip=1 if"));
    const Database kept = load_csv(text, unnamed(2), {{"comments", "false"}});
    EXPECT_EQ(tuples_of(kept), (Rows{{cell, "2"}, {"x", "3"}, {"y", "4"}}));
    EXPECT_THAT(kept.notices(), IsEmpty());
    EXPECT_THAT(load_csv(text, unnamed(2), {{"skip", "1"}}).notices(), IsEmpty());
  }
  EXPECT_THAT(load_csv("# Counts\n% share,2\nx,3\n", unnamed(2)).notices().at(0).message,
              HasSubstr("set skip=1 and comments=false if it is data, or skip=2 if"));
  EXPECT_THAT(warnings_of(load_csv("# Graph\n# From\tTo\na\tb\na\tc\n", unnamed(2)).notices()), IsEmpty());
}

TEST_F(Layouts, TypesShowAHeader) {
  const Database database = load_csv("Ages, 2026\n\nname,age\nAnn,31\nBo,\n", unnamed(2));
  EXPECT_EQ(tuples_of(database), (Rows{{"Ann", "31"}, {"Bo", ""}}));
  EXPECT_TRUE(database.inputs()[0].header);
  EXPECT_EQ(load_csv("Ann,NA\nBo,4\n", unnamed(2)).table(0).size, 2);
}

TEST_F(Layouts, AFirstRowInDoubtIsDataWithAWarning) {
  const Database database = load_csv("name,town\nAnn,Oslo\n", unnamed(2));
  EXPECT_EQ(database.table(0).size, 2);
  EXPECT_THAT(warnings_of(database.notices()), ElementsAre("header-unknown"));
  EXPECT_THAT(load_csv("Bo,Oslo\nAnn,Oslo\n", unnamed(2)).notices(), IsEmpty());
  EXPECT_EQ(load_csv("a,b\nb,b\na,c\n", {{"a"}, {"b"}}).table(0).size, 3);
}

TEST_F(Layouts, OptionsOverrideDetection) {
  EXPECT_EQ(load_csv("person,city\nAnn,Oslo\n", person_and_city(), {{"headers", "false"}}).table(0).size, 2);
  EXPECT_EQ(tuples_of(load_csv("Title\nx,y\n1::a,2\n", unnamed(2), {{"skip", "2"}, {"delimiter", "::"}})),
            (Rows{{"1", "a,2"}}));
  EXPECT_EQ(tuples_of(load_csv("Title\nx,y\na,b\n", unnamed(2), {{"headers", "true"}})), (Rows{{"a", "b"}}));
  EXPECT_EQ(tuples_of(load_csv("\"a, b\n", unnamed(2), {{"rfc4180", "false"}})), (Rows{{"\"a", " b"}}));
}

TEST_F(Layouts, OneColumnIsNotSplitAtSpaces) {
  EXPECT_EQ(tuples_of(load_csv("city\nNew York\nSan Diego\n", {{"city"}})),
            (Rows{{"New York"}, {"San Diego"}}));
}

TEST_F(Layouts, TwoPossibleDelimitersAreRefused) {
  EXPECT_THAT(refusal("a,b;c\nd,e;f\n", unnamed(2)), HasSubstr("set delimiter=\";\" or delimiter=\",\""));
  EXPECT_EQ(tuples_of(load_csv("a;1,5\nb;2,5\n", unnamed(2))), (Rows{{"a", "1,5"}, {"b", "2,5"}}));
}

TEST_F(Layouts, FactsFilesAreTakenExactly) {
  write("R.facts", "person\tcity\n \"a\" \tb,c\n\t\n\n# x\ty\n");
  const Database database = load({relation_of(person_and_city(), {})});
  EXPECT_EQ(tuples_of(database), (Rows{{"person", "city"}, {" \"a\" ", "b,c"}, {"", ""}, {"# x", "y"}}));
  EXPECT_THAT(warnings_of(database.notices()), ElementsAre("header-unknown"));
}

TEST_F(Layouts, ColumnsAreChosenByNameOrNumber) {
  const std::string text = "id,Home Town,name\n1,Oslo,Ann\n";
  EXPECT_EQ(tuples_of(load_csv(text, unnamed(2), {{"columns", "NAME:0"}})), (Rows{{"Ann", "1"}}));
  EXPECT_EQ(tuples_of(load_csv(text, {{"home_town"}})), (Rows{{"Oslo"}}));
  EXPECT_THAT(warnings_of(load_csv(text, unnamed(2)).notices()), ElementsAre("more-columns"));
  EXPECT_THAT(warnings_of(load_csv(text, {{"name"}, {"x"}, {"y"}}).notices()), ElementsAre("column-order"));
  EXPECT_THAT(refusal(text, unnamed(1), {{"columns", "age"}}),
              HasSubstr("no column \"age\"; its columns are \"id\""));
  EXPECT_THAT(refusal(text, unnamed(1), {{"columns", "3"}}), HasSubstr("no column 3: it has 3 columns"));
  EXPECT_THAT(refusal(text, unnamed(1), {{"columns", "0:1"}}), HasSubstr("picks 2 columns, but R has 1"));
  EXPECT_THAT(refusal("x,x\n1,2\n", unnamed(1), {{"columns", "x"}}), HasSubstr("both named \"x\""));
}

TEST_F(Layouts, BrokenRowsNameTheirLine) {
  const std::string top = "person,city\n\"A\nnn\",Oslo\n";
  EXPECT_THAT(refusal(top + "Di\n"), HasSubstr("4: \"Di\" has 1 cell where 2 are expected"));
  EXPECT_THAT(refusal(top + "Lee, Di,Oslo\n"), HasSubstr("4: \"Lee, Di,Oslo\" has 3 cells"));
  EXPECT_THAT(refusal(top + "\"Di,Oslo\n"), HasSubstr("4: a quote in this row is never closed"));
  EXPECT_THAT(refusal(top + "\"Di,Oslo\n\"Ed\",Rome\n"), HasSubstr("4: text follows a closing quote"));
  EXPECT_THAT(refusal("a,b\nc,d\ne,f\ng,h\nperson,city\n"), HasSubstr("5: this looks like the header"));
}

TEST_F(Layouts, RowsThatAreSkippedOrShortAreReported) {
  const Database database =
      load_csv("person,city,age\nAnn,Oslo\n# a, b, c\n\ufeffperson,city,age\nBo,Rome,3\n");
  EXPECT_EQ(tuples_of(database), (Rows{{"Ann", "Oslo"}, {"Bo", "Rome"}}));
  EXPECT_THAT(warnings_of(database.notices()),
              ElementsAre("short-row", "skipped-comment", "repeated-header"));
}

TEST_F(Layouts, AFileWithoutRowsIsAnEmptyRelation) {
  for (const char* text : {"", "\n\n", "person,city", "# nothing\n"})
    EXPECT_EQ(load_csv(text).table(0).size, 0) << text;
}

TEST_F(Layouts, BadOptionsAreNamed) {
  EXPECT_THAT(refusal("", unnamed(1), {{"header", "true"}}), HasSubstr("\"header\" is not an option"));
  EXPECT_THAT(refusal("", unnamed(1), {{"headers", "maybe"}}), HasSubstr("`headers` must be true or false"));
  EXPECT_THAT(refusal("", unnamed(1), {{"encoding", "klingon"}}), HasSubstr("`encoding` must be"));
}

}  // namespace
}  // namespace delprop::data_test
