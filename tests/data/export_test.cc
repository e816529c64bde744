#include "data/export/export.h"

#include "tests/data/scratch.h"

namespace delprop::data_test {
namespace {

using Exports = Scratch;

TEST_F(Exports, ACopyKeepsEverythingButTheDeletedRows) {
  const Database database =
      load_csv("sep=;\r\nTitle\r\nperson;city\r\nAnn;K\xf6ln\r\n\r\n# note\r\nZo\xeb; Oslo\r\nAnn;K\xf6ln");
  EXPECT_EQ(write_remaining(database, {{0, {0}}}, folder / "out", {}).files.at(0).removed_rows, 2);
  EXPECT_EQ(read("out/R.csv"), "sep=;\r\nTitle\r\nperson;city\r\n\r\n# note\r\nZo\xeb; Oslo\r\n");
}

TEST_F(Exports, AnInputIsNeverOverwritten) {
  const std::string text = "person,city\nAnn,Oslo\n";
  const Database database = load_csv(text);
  std::filesystem::create_directory(folder / "out");
  std::filesystem::create_symlink("../R.csv", folder / "out/R.csv");
  for (const auto& target : {folder, folder / "out", folder / "new/.."}) {
    EXPECT_THAT(fault_of([&] { write_remaining(database, {{0, {0}}}, target, {}); }),
                HasSubstr("refusing to overwrite"));
  }
  EXPECT_EQ(read("R.csv"), text);
}

TEST_F(Exports, AChangedSourceIsRefused) {
  const Database database = load_csv("person,city\nAnn,Oslo\n");
  write("R.csv", "person,city\nBo,Rome\nAnn,Oslo\n");
  EXPECT_THAT(fault_of([&] { deletion_script(database, {{0, {0}}}, {}); }), HasSubstr("has changed"));
}

TEST_F(Exports, ASharedSourceLosesTheRowsOfBothWithAWarning) {
  write("a.csv", "person,city\nAnn,Oslo\nBo,Rome\nCy,Rome\nDi,Bern\n");
  Relation facts{.name = "T", .columns = unnamed(1)};
  facts.facts = std::make_shared<std::vector<Fact>>(1, Fact{.values = {{"x"}}, .line = 1});
  const Database database = load({relation_of({{"person"}}, {{"filename", "a.csv"}}),
                                  relation_of({{"city"}}, {{"filename", "a.csv"}}, "S"), facts});
  const Remaining remaining = write_remaining(database, {{0, {0}}, {1, {1}}, {2, {0}}}, folder / "out", {});
  EXPECT_EQ(read("out/a.csv"), "person,city\nDi,Bern\n");
  EXPECT_THAT(warnings_of(remaining.notices), ElementsAre("inline-facts"));
  EXPECT_THAT(warnings_of(database.notices()), ElementsAre("shared-source", "rows-merged"));
}

TEST_F(Exports, TwoInputsOfOneRelationWarnOnlyIfTheyDiffer) {
  write("R.csv", "1,2\n2,3\n");
  Relation relation = relation_of(unnamed(2), {});
  relation.inputs.emplace_back();
  EXPECT_THAT(load({relation}).notices(), IsEmpty());
  relation.inputs[1].options = {{"columns", "1:0"}};
  EXPECT_THAT(load({relation}).notices().at(0).message, HasSubstr("R.csv in two ways"));
}

TEST_F(Exports, TwoFilesWithOneTableNameGetAWarning) {
  write("e.csv", "1,2\n");
  write("E.tsv", "1\t2\n");
  const auto notices = [&](const Options& second) {
    const Database database =
        load({relation_of(unnamed(2), {{"filename", "e.csv"}}), relation_of(unnamed(2), second, "S")});
    return deletion_script(database, {{0, {0}}, {1, {0}}}, {}).notices;
  };
  EXPECT_THAT(warnings_of(notices({{"filename", "E.tsv"}})), ElementsAre("same-table-name"));
  EXPECT_THAT(notices({{"filename", "E.tsv"}, {"name", "other"}}), IsEmpty());
}

TEST_F(Exports, CellsAreSpelledAsTheSourceSpellsThem) {
  const Database database = load_csv("x,Code\n1,007\n2,7\n3,8\n4,007\n", {{"code", ValueType::Number}});
  EXPECT_THAT(deletion_script(database, {{0, {0}}}, {}).text,
              HasSubstr("\nDELETE FROM \"R\" WHERE \"R\".\"Code\" = '007' OR \"R\".\"Code\" = '7';\nCOMMIT"));
}

}  // namespace
}  // namespace delprop::data_test
