#include <sqlite3.h>
#include <sys/stat.h>

#include "data/export/export.h"
#include "data/load/edge_list.h"
#include "data/load/preview.h"
#include "data/text/limits.h"
#include "data/text/output_file.h"
#include "tests/data/scratch.h"

namespace delprop::data_test {
namespace {

class Sources : public Scratch {
 public:
  void create_database(const char* sql) const {
    sqlite3* database = nullptr;
    sqlite3_open((folder / "a.db").c_str(), &database);
    ASSERT_EQ(sqlite3_exec(database, sql, nullptr, nullptr, nullptr), SQLITE_OK);
    sqlite3_close(database);
  }
  static Relation table(const std::string& name, const std::string& file = "a.db") {
    return relation_of(person_and_city(), {{"IO", "sqlite"}, {"dbname", file}, {"name", name}});
  }
  static std::string many_rows() {
    std::string text = "person,city\n";
    for (int row = 0; row < 300'000; ++row) text += "Ann,Oslo\n";
    return text;
  }
};

TEST_F(Sources, FactsAndSeveralInputsMakeOneRelation) {
  write("a.csv", "person,city\nAnn,Oslo\n\nBo,Rome\nAnn,Oslo\n");
  write("b.tsv", "city\tperson\nRome\tBo\n");
  Relation relation = relation_of(person_and_city(), {{"filename", "a.csv"}});
  relation.inputs.push_back({.options = {{"filename", "b.tsv"}}});
  relation.facts = std::make_shared<std::vector<Fact>>(1, Fact{.values = {{"Bo"}, {"Rome"}}, .line = 9});
  const Database database = load({relation});
  EXPECT_EQ(tuples_of(database), (Rows{{"Bo", "Rome"}, {"Ann", "Oslo"}}));
  EXPECT_THAT(lines_of(database, 0), ElementsAre(9, 4, 2));
  EXPECT_THAT(lines_of(database, 1), ElementsAre(2, 5));
  ASSERT_EQ(database.inputs().size(), 3);
  EXPECT_EQ(database.inputs()[0].source, "q.dl");
  EXPECT_EQ(database.inputs()[1].rows, 3);
  EXPECT_EQ(database.inputs()[1].duplicates, 2);
  EXPECT_EQ(database.inputs()[2].delimiter, "\t");
}

TEST_F(Sources, ARelationWithoutColumnsHoldsIfItHasARow) {
  write("R.facts", "()\n()\n");
  EXPECT_EQ(load({relation_of({}, {})}).table(0).size, 1);
}

TEST_F(Sources, ASharedFileIsReadOnce) {
  write("a.csv", "person,city\nAnn,Oslo\n");
  const Query query{
      .relations = {relation_of({{"city"}}, {{"filename", "a.csv"}}),
                    relation_of(unnamed(2), {{"filename", "./a.csv"}, {"headers", "true"}}, "S")}};
  int readings = 0;
  const Database database =
      Database::load(query, {folder}, {.on_progress = [&](const Progress&) { ++readings; }});
  EXPECT_EQ(readings, 1);
  EXPECT_EQ(tuples_of(database, 0), (Rows{{"Oslo"}}));
  EXPECT_EQ(tuples_of(database, 1), (Rows{{"Ann", "Oslo"}}));
}

TEST_F(Sources, AChangedOrBetterFileMakesTheDataStale) {
  const Database database = load_csv("person,city\n");
  EXPECT_FALSE(database.is_stale());
  write("R.facts", "");
  EXPECT_TRUE(database.is_stale());
  const Database again = load({relation_of(person_and_city(), {})});
  EXPECT_THAT(warnings_of(again.notices()), ElementsAre("several-files"));
  write("R.facts", "a\tb\n");
  EXPECT_TRUE(again.is_stale());
}

TEST_F(Sources, OnlyRegularFilesAreOpened) {
  ASSERT_EQ(mkfifo((folder / "pipe").c_str(), 0600), 0);
  for (const auto& [name, cause] :
       Options{{"pipe", "a pipe"}, {".", "a folder"}, {"/dev/zero", "a device"}, {"none", "no"}}) {
    std::vector<Relation> relations{relation_of(unnamed(1), {{"filename", name}})};
    if (name != ".") relations.push_back(table("t", name));  // A folder is a database.
    for (const Relation& relation : relations) {
      EXPECT_THAT(fault_of([&] { load({relation}); }), HasSubstr(cause));
      EXPECT_THAT(preview_inputs(relation, folder)[0].notices.at(0).message, HasSubstr(cause));
    }
    EXPECT_THAT(fault_of([&, file = folder / name] { read_text_file(file); }), HasSubstr(cause));
  }
}

TEST_F(Sources, AFileThatShrinksWhileItIsReadIsRefused) {
  write("R.csv", many_rows());
  const Control control{
      .on_progress = [&](const Progress&) { std::filesystem::resize_file(folder / "R.csv", 1'000'001); }};
  EXPECT_THAT(fault_of([&] {
                Database::load({.relations = {relation_of(person_and_city(), {})}}, {folder}, control);
              }),
              HasSubstr("changed while it was being read"));
}

TEST_F(Sources, LoadingStopsOnRequest) {
  write("R.csv", many_rows());
  create_database(
      "CREATE VIEW endless AS WITH RECURSIVE n(person, city) AS (SELECT 1, 1 UNION ALL SELECT 1, 1 FROM n) "
      "SELECT * FROM n WHERE city = 2");
  for (const Relation& relation : {relation_of(person_and_city(), {}), table("endless")}) {
    std::stop_source source;
    const Control control{source.get_token(), [&](const Progress&) { source.request_stop(); }};
    EXPECT_THROW(Database::load({.relations = {relation}}, {folder}, control), Stopped);
  }
  EXPECT_THAT(preview_inputs(table("endless"), folder)[0].header, ElementsAre("person", "city"));
}

TEST_F(Sources, LimitsAreKept) {
  const std::string top = "person,city\nAnn,";
  EXPECT_EQ(tuples_of(load_csv(top + std::string(data::kMaxRowBytes / 8, 'x')))[0][1].size(),
            data::kMaxRowBytes / 8);
  EXPECT_THAT(refusal(top + std::string(data::kMaxRowBytes, 'x'), person_and_city(), {{"delimiter", ","}}),
              HasSubstr("2: this row is longer than the limit"));
  EXPECT_THAT(refusal("a" + std::string(data::kMaxColumns, ',')), HasSubstr("more than 65536 cells"));
  std::string rows;
  for (int row = 0; row < 100; ++row) rows += "1,1," + std::string(10'000, '1') + "\n";
  const std::string member = gzipped(rows, Z_BEST_COMPRESSION);
  std::string bomb;
  for (int copy = 0; copy < 1000; ++copy) bomb += member;
  EXPECT_THAT(refusal(bomb), HasSubstr("expands more than 200 times"));
  write("q.dl", "12345");
  EXPECT_THAT(fault_of([&] { read_text_file(folder / "q.dl", 4); }), HasSubstr("larger than the limit"));
}

TEST_F(Sources, SqliteTablesAndViewsAreRead) {
  create_database(
      "CREATE TABLE t(city, age, person); CREATE INDEX i ON t(city, age, person);"
      "INSERT INTO t VALUES ('Rome', 1, 7), (NULL, 2, 7.0), ('Oslo', 3, x'0aff'), ('Rome', 4, '7');"
      "CREATE VIEW v AS SELECT * FROM t WHERE age = 1");
  const std::string before = read("a.db");
  const Database database = load({table("T")});
  EXPECT_EQ(tuples_of(database), (Rows{{"7", "Rome"}, {"7", "NULL"}, {"0aff", "Oslo"}}));
  EXPECT_EQ(database.table(0).columns[1][1], kNullValue);
  EXPECT_THAT(lines_of(database, 0), ElementsAre(1, 4));
  EXPECT_EQ(load({table("v")}).table(0).size, 1);
  EXPECT_THAT(fault_of([&] { load({table("u")}); }), HasSubstr("set `name` to one of \"t\", \"v\""));

  EXPECT_EQ(write_remaining(database, {{0, {0, 1}}}, folder / "out", {}).files.at(0).removed_rows, 3);
  EXPECT_EQ(tuples_of(load({table("t", "out/a.db")})), (Rows{{"0aff", "Oslo"}}));
  EXPECT_THAT(fault_of([&] { write_remaining(load({table("v")}), {{0, {0}}}, folder / "none", {}); }),
              HasSubstr("the view \"v\""));
  EXPECT_TRUE(std::filesystem::is_empty(folder / "none"));
  EXPECT_EQ(read("a.db"), before);
}

TEST_F(Sources, AWriteToTheLogMakesALinkedDatabaseStale) {
  create_database("PRAGMA journal_mode = WAL; CREATE TABLE t(person, city)");
  std::filesystem::create_symlink("a.db", folder / "link.db");
  sqlite3* writer = nullptr;
  sqlite3_open((folder / "a.db").c_str(), &writer);
  const auto insert = [&] {
    return sqlite3_exec(writer, "INSERT INTO t VALUES (1, 2)", nullptr, nullptr, nullptr);
  };
  EXPECT_EQ(insert(), SQLITE_OK);
  const Database database = load({table("t", "link.db")});
  EXPECT_FALSE(database.is_stale());
  EXPECT_EQ(insert(), SQLITE_OK);
  EXPECT_TRUE(database.is_stale());
  sqlite3_close(writer);
}

TEST_F(Sources, DeletingFromATableWarnsOfALinkedView) {
  create_database(
      "CREATE TABLE t(person, city); INSERT INTO t VALUES (1, 2); CREATE TABLE u AS SELECT * FROM t;"
      "CREATE VIEW v AS SELECT * FROM t");
  const Database database = load({table("t"), table("v")});
  EXPECT_THAT(warnings_of(database.notices()), ElementsAre("shared-source"));
  EXPECT_THAT(deletion_script(load({table("t"), table("u")}), {{0, {0}}}, {}).notices, IsEmpty());
}

TEST_F(Sources, OneTableNameInTwoDatabasesGetsAWarning) {
  create_database("CREATE TABLE t(person, city); INSERT INTO t VALUES (1, 2)");
  write("b.db", read("a.db"));
  EXPECT_THAT(warnings_of(deletion_script(load({table("t"), table("T", "b.db")}), {{0, {0}}}, {}).notices),
              ElementsAre("same-table-name"));
}

TEST_F(Sources, APreviewShowsTheTopAndWhatIsMissing) {
  const Relation relation = relation_of({{"city"}}, {});
  const Preview missing = preview_inputs(relation, folder)[0];
  EXPECT_FALSE(missing.exists);
  EXPECT_THAT(missing.watched, testing::Contains(folder / "R.csv"));
  EXPECT_THAT(warnings_of(missing.notices), ElementsAre("missing-file"));

  write("R.csv", many_rows() + "\"broken");
  const Preview found = preview_inputs(relation, folder, 2)[0];
  EXPECT_EQ(found.rows, (Rows{{"Ann", "Oslo"}, {"Ann", "Oslo"}}));
  EXPECT_THAT(found.columns, ElementsAre(1));
  EXPECT_THAT(found.notices, IsEmpty());

  const Preview wrong = preview_inputs(relation_of(unnamed(1), {{"columns", "town"}}), folder)[0];
  EXPECT_THAT(wrong.header, ElementsAre("person", "city"));
  EXPECT_THAT(warnings_of(wrong.notices), ElementsAre("missing-column"));
}

TEST_F(Sources, AnEdgeListHasNoHeader) {
  write("edges", "left right\nu 1\nu 1\n");
  EXPECT_EQ(read_edge_list(folder / "edges", {}).edges, (Options{{"left", "right"}, {"u", "1"}}));
}

TEST_F(Sources, AnOutputFileAppearsWholeOrNotAtAll) {
  write("a", "old");
  std::filesystem::create_symlink("a", folder / "link");
  std::filesystem::permissions(folder / "a", std::filesystem::perms(0640));
  OutputFile(folder / "a").write("abandoned");
  EXPECT_EQ(read("a"), "old");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder), {}), 2);
  write_whole_file(folder / "link", "new");
  EXPECT_EQ(read("a"), "new");
  EXPECT_EQ(std::filesystem::status(folder / "a").permissions(), std::filesystem::perms(0640));
  EXPECT_THAT(fault_of([&] { write_whole_file(folder / "no/a", ""); }), HasSubstr("no such file"));
}

}  // namespace
}  // namespace delprop::data_test
