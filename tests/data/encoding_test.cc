#include "tests/data/scratch.h"

namespace delprop::data_test {
namespace {

using Encodings = Scratch;

TEST_F(Encodings, UnicodeIsKnownWithOrWithoutAMark) {
  for (const char* name : {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"}) {
    for (const bool mark : {true, std::string(name).starts_with("UTF-32")}) {
      const std::string text = "person,city\r\nZoë 🙂,東京\r\n";
      const std::string bytes = encode_text(text, {name, mark});
      EXPECT_EQ(tuples_of(load_csv(bytes)), (Rows{{"Zoë 🙂", "東京"}})) << name;
      EXPECT_EQ(decode_text(bytes, "q.dl").text, text);
      EXPECT_EQ(decode_text(bytes, "q.dl").encoding, (Encoding{name, mark}));
    }
  }
}

TEST_F(Encodings, ACodePageIsGuessedWithAWarning) {
  for (const auto& [name, city] : Options{{"WINDOWS-1252", "Köln"},
                                          {"WINDOWS-1252", "São João"},
                                          {"WINDOWS-1250", "Wrocław"},
                                          {"MACINTOSH", "Genève Orléans"},
                                          {"WINDOWS-1251", "Москва столица и самый большой город"},
                                          {"CP932", "東京は日本の首都であり、とても大きな都市です"}}) {
    const Database database = load_csv(encode_text("person,city\nAnn," + city, {name}));
    EXPECT_EQ(tuples_of(database), (Rows{{"Ann", city}}));
    EXPECT_THAT(warnings_of(database.notices()), ElementsAre("encoding-guessed"));
  }
}

TEST_F(Encodings, AStatedEncodingIsTrusted) {
  const Database database =
      load_csv("person,city\nAnn,Plze\xf2", person_and_city(), {{"encoding", "cp1250"}});
  EXPECT_EQ(tuples_of(database), (Rows{{"Ann", "Plzeň"}}));
  EXPECT_THAT(database.notices(), IsEmpty());
  EXPECT_THAT(refusal("person,city\nAnn,K\xf6ln", person_and_city(), {{"encoding", "utf8"}}),
              HasSubstr("2: \"K\\xF6ln\" is not valid UTF-8"));
}

TEST_F(Encodings, TheFirstAccentMayComeLate) {
  std::string text = "person,city\n";
  for (int row = 0; row < 70'000; ++row) text += "Ann,Oslo\n";
  const Database database = load_csv(text + "Bo,K\xf6ln\n");
  EXPECT_EQ(tuples_of(database), (Rows{{"Ann", "Oslo"}, {"Bo", "Köln"}}));
  EXPECT_EQ(database.inputs()[0].encoding, "WINDOWS-1252");
}

TEST_F(Encodings, MixedOrDamagedTextIsRefusedAtItsLine) {
  EXPECT_THAT(refusal("person,city\nZoë,Oslo\nBo,K\xf6ln\n"),
              HasSubstr("3: \"K\\xF6ln\" is not valid UTF-8"));
  EXPECT_THAT(refusal(encode_text("a,b\r\nc,d", {"UTF-16LE", true}) + "x"),
              HasSubstr("2: this line is not valid UTF-16LE"));
  EXPECT_THAT(fault_of([] { decode_text("é\n\xe9t\xe9", "q.dl"); }),
              HasSubstr("2: this line is not valid UTF-8"));
}

TEST_F(Encodings, ComposedAndDecomposedAccentsAreOneValue) {
  const Database database = load_csv("city\nKöln\nKo\u0308ln\n", {{"city"}});
  EXPECT_EQ(tuples_of(database), (Rows{{"Köln"}}));
  EXPECT_EQ(database.find("Ko\u0308ln", ValueType::Symbol), database.table(0).columns[0][0]);
}

TEST_F(Encodings, GzipIsKnownByItsContent) {
  const std::string packed = gzipped("person,city\nAnn,Oslo\n") + gzipped("Bo,Rome\n");
  EXPECT_EQ(load_csv(packed).table(0).size, 2);
  EXPECT_THAT(refusal(packed.substr(0, packed.size() - 3)), HasSubstr("cut short"));
  EXPECT_THAT(refusal(packed + "junk"), HasSubstr("damaged"));
}

TEST_F(Encodings, OtherFormatsAreNamed) {
  EXPECT_THAT(refusal("PK\x03\x04..."), HasSubstr("save the sheet as CSV"));
  EXPECT_THAT(refusal(std::string("SQLite format 3") + '\0'), HasSubstr("IO=sqlite"));
  EXPECT_THAT(refusal(std::string("person,city\nAnn") + '\0'), HasSubstr("2: this is not a text file"));
}

}  // namespace
}  // namespace delprop::data_test
