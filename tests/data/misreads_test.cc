// Inputs on which the relations could differ from what their sources mean.
#include <fmt/core.h>

#include "data/export/export.h"
#include "tests/data/scratch.h"

namespace delprop::data_test {
namespace {

using Misreads = Scratch;
using testing::AllOf;

TEST_F(Misreads, MergedRowsGetAWarningOnlyIfTheyDiffer) {
  const std::string text = "id,person,city\n1,Ann,Oslo\n2,Bo,Rome\n3,Ann,Oslo\n";
  EXPECT_THAT(load_csv(text).notices().at(0).message,
              AllOf(HasSubstr("3 rows of R became 2 tuples"), HasSubstr("in \"id\" (lines 2 and 4)")));
  for (const Options& options : {Options{{"distinct", "true"}}, {{"protected", "true"}}, {{"cost", "id"}}}) {
    EXPECT_THAT(load_csv(text, person_and_city(), options).notices(), IsEmpty());
  }
  std::string repeats = "id,person,city\n";
  for (int row = 0; row < 500; ++row) repeats += "1,Ann,Oslo\n";
  EXPECT_THAT(load_csv(repeats).notices(), IsEmpty());
  EXPECT_THAT(warnings_of(load_csv(repeats + "2,Ann,Oslo\n").notices()), ElementsAre("rows-merged"));
}

TEST_F(Misreads, ASharedSourceGetsAWarningIfItCanLoseRows) {
  write("R.csv", "person,city\nAnn,Oslo\n");
  const auto warnings = [&](const Options& first, Options second) {
    second.emplace_back("filename", "./R.csv");
    return warnings_of(
        load({relation_of(person_and_city(), first), relation_of(person_and_city(), second, "S")}).notices());
  };
  EXPECT_THAT(warnings({}, {{"protected", "true"}}), ElementsAre("shared-source"));
  EXPECT_THAT(warnings({}, {{"copy", "true"}}), IsEmpty());
  EXPECT_THAT(warnings({{"protected", "true"}}, {{"protected", "true"}}), IsEmpty());
}

TEST_F(Misreads, NamedColumnsAndRowIdsKeepEveryRow) {
  const Column amount{.name = "2026", .type = ValueType::Float, .kind = ColumnKind::Named};
  const Database database = load_csv("note,2026\nx,1.50\nx,1.5\n", {amount, {.kind = ColumnKind::RowId}});
  EXPECT_EQ(tuples_of(database), (Rows{{"1.5", "0"}, {"1.5", "1"}}));
  EXPECT_THAT(database.notices(), IsEmpty());
  EXPECT_THAT(database.whole_rows(0, {0}, {}).rows.at(0), ElementsAre("x", "1.50"));
  EXPECT_THAT(refusal("id,amount\n1,5\n", {{.name = "amout", .kind = ColumnKind::Named}}),
              HasSubstr("its columns are \"id\", \"amount\"; did you mean \"amount\"?"));
}

TEST_F(Misreads, NearNamesSayWhichColumnEachGot) {
  const std::string text = "LineId,InvoiceId,TrackId\n1,1,2\n";
  EXPECT_THAT(load_csv(text, {{"LineId"}, {"Track"}}).notices().at(0).message,
              AllOf(HasSubstr("Track from \"InvoiceId\""), HasSubstr("columns=\"LineId:TrackId\"")));
  EXPECT_THAT(warnings_of(load_csv(text, {{"Line"}, {"Invoice"}, {"Track"}}).notices()), IsEmpty());
}

TEST_F(Misreads, HeadersOfPandasAndRAreRead) {
  for (const char* text : {",person,city\n0,Ann,Oslo\n1,Bo,Rome\n",
                           "\"\",\"person\",\"city\"\n\"1\",\"Ann\",\"Oslo\"\n\"2\",\"Bo\",\"Rome\"\n",
                           "\"person\" \"city\"\n\"a\" \"Ann\" \"Oslo\"\n\"b\" \"Bo\" \"Rome\"\n",
                           "\"person\",\"city\"\n\"1\",\"Ann\",\"Oslo\"\n\"2\",\"Bo\",\"Rome\"\n"}) {
    SCOPED_TRACE(text);
    for (const Database& database : {load_csv(text), load_csv(text, unnamed(2), {{"columns", "1:2"}})}) {
      EXPECT_EQ(tuples_of(database), (Rows{{"Ann", "Oslo"}, {"Bo", "Rome"}}));
      EXPECT_THAT(warnings_of(database.notices()), IsEmpty());
    }
  }
  EXPECT_THAT(warnings_of(load_csv("person,city\n1,1,200\n2,1,300\n").notices()), ElementsAre("row-names"));
  EXPECT_EQ(load_csv("name,\nAnn,x\nBo,y\n", unnamed(2), {{"headers", "true"}}).table(0).size, 2);
}

TEST_F(Misreads, OddRowsAreNeverReadInSilence) {
  for (const auto& [text, code] : Options{{"person,city,note\nAnn,5,\nBo,1,200,\n", "long-row"},
                                          {"word,city\nthe,det\nword,noun\n", "header-unknown"},
                                          {"word,tag\nthe,det\nword,noun\n", "header-unknown"},
                                          {"person,city\nAnn,3\nBo,4\nTOTAL:,7\n\n", "total-row"}}) {
    const std::vector<Column> columns = code == "header-unknown" ? unnamed(2) : person_and_city();
    EXPECT_THAT(warnings_of(load_csv(text, columns).notices()), ElementsAre(code)) << text;
  }
  EXPECT_THAT(load_csv("person,city\nAnn,Oslo\nTotal,Paris\n").notices(), IsEmpty());
}

TEST_F(Misreads, AFooterIsLeftOutAndCopied) {
  std::string text = "person,city\n";
  for (int row = 0; row < 60'000; ++row) text += "Ann," + std::to_string(row) + "\n";
  const std::string footer = "Total,7\r\n(60000 rows)\n\n";
  for (const std::string& bytes : {gzipped(text + footer), text + footer}) {
    EXPECT_EQ(load_csv(bytes, person_and_city(), {{"footer", "2"}}).table(0).size, 60'000);
  }
  write_remaining(load({relation_of(person_and_city(), {{"footer", "2"}})}), {{0, {59'999}}}, folder / "out",
                  {});
  EXPECT_THAT(read("out/R.csv"), testing::EndsWith("Ann,59998\n" + footer));
  EXPECT_THAT(load_csv("person,city\nAnn,3\nTotal,3\n", person_and_city(), {{"footer", "0"}}).notices(),
              IsEmpty());
}

TEST_F(Misreads, AFileThatWillNotSplitNamesWhatWould) {
  const std::string text =
      "person,city\n"
      R"("say \"hi\", ok","a\\")"
      "\nBo,Rome\n";
  EXPECT_THAT(refusal(text), HasSubstr("escape=backslash"));
  EXPECT_EQ(tuples_of(load_csv(text, person_and_city(), {{"escape", "backslash"}}))[0],
            (Rows::value_type{"say \"hi\", ok", "a\\"}));
  EXPECT_THAT(refusal("1::a\n2::b\n"), HasSubstr("delimiter=\"::\" would give 2 columns"));
  write("S.facts", "\"a\",\"c\"\n\"d\",\"e\"\n");
  EXPECT_THAT(fault_of([&] { load({relation_of(unnamed(2), {}, "S")}); }),
              HasSubstr("delimiter=\",\", with rfc4180=true"));
  EXPECT_EQ(tuples_of(load({relation_of(unnamed(2), {{"rfc4180", "true"}}, "S")})),
            (Rows{{"a", "c"}, {"d", "e"}}));
}

TEST_F(Misreads, CostsWithTooManyDigitsAreRounded) {
  const Database database = load_csv("a,3.3000000000000003\nb,20.0\n", unnamed(1), {{"cost", "1"}});
  EXPECT_THAT(database.table(0).costs, ElementsAre(33, 200));
  EXPECT_EQ(database.notices().at(0).code, "costs-rounded");
}

TEST_F(Misreads, ADecimalHasOneIdHoweverItIsStored) {
  for (const std::string text :
       {"0.5", "0.0001", "0.00001", "26843.5454", "26843.5455", "268435.456", "-1.5"}) {
    const std::string padded = text + "00";
    const Database database =
        load_csv(fmt::format("a,b,c\n{0},{1},{1}\n", text, padded), {{"a"}, {"b", ValueType::Float}, {"c"}});
    EXPECT_EQ(tuples_of(database), (Rows{{text, text, padded}}));
    EXPECT_EQ(database.table(0).columns[0], database.table(0).columns[1]);
    EXPECT_EQ(database.find(padded, ValueType::Float), database.table(0).columns[0][0]);
  }
}

}  // namespace
}  // namespace delprop::data_test
