#include "data/load/near_miss.h"
#include "tests/data/scratch.h"

namespace delprop::data_test {
namespace {

class Values : public Scratch {
 public:
  /// The last of some cells as it is read, or the fault.
  std::string last_number(const std::string& cells, ValueType type, Options options = {}) const {
    options.insert(options.begin(), {"delimiter", "\t"});
    std::string value;
    const std::string fault = fault_of(
        [&] { value = tuples_of(load_csv("amount\n" + cells, {{"amount", type}}, options)).back()[0]; });
    return value.empty() ? fault : value;
  }
};

TEST_F(Values, NumbersAreReadAsPeopleWriteThem) {
  for (const auto& [cell, value] : Options{{"007", "7"},
                                           {"+7", "7"},
                                           {"7.0", "7"},
                                           {"-0", "0"},
                                           {"1.2E+3", "1200"},
                                           {"1,234", "1234"},
                                           {"1 234 567", "1234567"},
                                           {"1\u00a0234", "1234"},
                                           {"1'234", "1234"},
                                           {"12,34,567", "1234567"},
                                           {"1.234.567", "1234567"},
                                           {"\u22125", "-5"},
                                           {"(5)", "-5"},
                                           {"5-", "-5"},
                                           {"-$5", "-5"},
                                           {"5 €", "5"},
                                           {"１２", "12"},
                                           {"0x1F", "31"},
                                           {"2147483648", "2147483648"},
                                           {"9007199254740993", "9007199254740993"}}) {
    EXPECT_EQ(last_number(cell, ValueType::Number), value) << cell;
  }
  for (const auto& [cell, value] : Options{{"1.50", "1.5"},
                                           {".5", "0.5"},
                                           {"1,5", "1.5"},
                                           {"1.234,5", "1234.5"},
                                           {"1,234.5", "1234.5"},
                                           {"1.234", "1.234"},
                                           {"25e-4", "0.0025"},
                                           {"1e300", "1e300"}}) {
    EXPECT_EQ(last_number(cell, ValueType::Float), value) << cell;
  }
}

TEST_F(Values, AnAmbiguousNumberNeedsEvidenceOrAnOption) {
  EXPECT_THAT(last_number("1,234", ValueType::Float), HasSubstr("decimal=\",\""));
  EXPECT_THAT(last_number("1.000", ValueType::Number), HasSubstr("decimal=\",\""));
  EXPECT_THAT(last_number("1.234", ValueType::Float, {{"delimiter", ";"}}), HasSubstr("decimal=\",\""));
  EXPECT_EQ(last_number("2,5\n1,234", ValueType::Float), "1.234");
  EXPECT_EQ(last_number("2.5\n1,234", ValueType::Float), "1234");
  EXPECT_EQ(last_number("1.000", ValueType::Number, {{"decimal", ","}}), "1000");
  EXPECT_THAT(last_number("2.5\n1,5", ValueType::Float),
              HasSubstr("3: \"1,5\" in column \"amount\" has another decimal mark"));
}

TEST_F(Values, WhatIsNoNumberIsRefused) {
  for (const char* cell : {"seven", "1-2", "1 2", "--1", "1e", "1e99999", "12,3,456", "Inf", "1234567:"}) {
    EXPECT_THAT(last_number(cell, ValueType::Float), HasSubstr("is not a number")) << cell;
  }
  EXPECT_THAT(last_number("1.5", ValueType::Number), HasSubstr("not a whole number"));
  EXPECT_THAT(last_number("-1", ValueType::Unsigned), HasSubstr("negative"));
  EXPECT_THAT(last_number("5%", ValueType::Float), HasSubstr("percentage"));
}

TEST_F(Values, SymbolsKeepTheirSpelling) {
  const Rows rows = {{"7"},     {"007"},      {"7.0"},        {"0"},         {"1234"},
                     {"12/45"}, {"12345678"}, {"2147483647"}, {"4294967303"}};
  std::string text = "code\n";
  for (const auto& row : rows) text += row[0] + "\n";
  const Database database = load_csv(text, {{"code"}});
  EXPECT_EQ(tuples_of(database), rows);
  EXPECT_EQ(database.find("+07", ValueType::Number), database.table(0).columns[0][0]);
  EXPECT_EQ(database.find("absent", ValueType::Symbol), std::nullopt);
  EXPECT_EQ(database.decimal(database.table(0).columns[0][1]), Decimal{7});
  EXPECT_EQ(database.decimal(database.table(0).columns[0][5]), std::nullopt);
}

TEST_F(Values, NullIsNoValue) {
  const Database database = load_csv("n\n\\N\n1\n", {{"n", ValueType::Number}}, {{"null", "\\N"}});
  EXPECT_THAT(database.table(0).columns[0], ElementsAre(kNullValue, 1));
}

TEST_F(Values, EmptyCellsThatJoinGetAWarning) {
  write("R.csv", "person,city\nAnn,\n");
  const Atom atom{.terms = {{.variable = 0}, {.variable = 1}}};
  Query query{.rules = {{.variables = {{"p"}, {"c"}}, .body = {atom, atom}}},
              .relations = {relation_of(person_and_city(), {})}};
  EXPECT_THAT(warnings_of(Database::load(query, {folder}, {}).notices()), ElementsAre("empty-join"));
  query.relations = {relation_of(person_and_city(), {{"null", ""}})};
  EXPECT_THAT(Database::load(query, {folder}, {}).notices(), IsEmpty());
}

TEST_F(Values, ANearMissSaysWhatWouldMakeColumnsJoin) {
  const auto explain = [&](const std::string& row) {
    const Database database = load_csv(row, unnamed(2), {{"rfc4180", "false"}});
    return explain_near_miss(database, database.table(0).columns[0], database.table(0).columns[1])
        .value_or("none");
  };
  EXPECT_THAT(explain("a ,a"), HasSubstr("trimming"));
  EXPECT_THAT(explain("KÖLN,köln"), HasSubstr("case were ignored (\"KÖLN\" and \"köln\")"));
  EXPECT_THAT(explain("007,7.0"), HasSubstr("as numbers"));
  EXPECT_EQ(explain("a,b"), "none");
}

TEST_F(Values, CostsOfEqualRowsAddUpAndScaleTogether) {
  write("R.csv", "item,price\na,1.5\nb,2\na,0.25\n");
  write("S.facts", "a\n");
  const Database database =
      load({relation_of({{"item"}}, {{"cost", "price"}}), relation_of(unnamed(1), {}, "S")});
  EXPECT_EQ(database.cost_decimals(), 2);
  EXPECT_THAT(database.table(0).costs, ElementsAre(175, 200));
  EXPECT_EQ(database.table(1).cost(0), 100);
  EXPECT_THAT(database.notices(), IsEmpty());
}

TEST_F(Values, BadCostsAreRefused) {
  const auto refuse = [&](const std::string& cost) {
    return refusal("a,1\nb," + cost, unnamed(1), {{"cost", "1"}});
  };
  EXPECT_THAT(refuse("0"), HasSubstr("2: the cost 0 in column 1 is not positive"));
  EXPECT_THAT(refuse("-2"), HasSubstr("not positive"));
  EXPECT_THAT(refuse(""), HasSubstr("2: \"\" in column 1 is not a number"));
  EXPECT_THAT(refuse("9007199254740991"), HasSubstr("2^53"));
  EXPECT_THAT(refuse("1e100"), HasSubstr("2^53"));
}

TEST_F(Values, OneProtectedRowProtectsItsTuple) {
  const Options options = {{"protected", "keep"}};
  EXPECT_THAT(load_csv("item,keep\na,no\nb,\na,TRUE\nc,1\n", {{"item"}}, options).table(0).costs,
              ElementsAre(kProtected, 1, kProtected));
  EXPECT_THAT(refusal("item,keep\na,maybe\n", {{"item"}}, options),
              HasSubstr("2: \"maybe\" in column \"keep\""));
  EXPECT_EQ(load_csv("item\na\n", {{"item"}}, {{"protected", "true"}}).table(0).cost(0), kProtected);
  const Query query{.relations = {relation_of({{"item"}}, {})}};
  EXPECT_EQ(Database::load(query, {.data_folder = folder, .protect = {"R"}}, {}).table(0).cost(0),
            kProtected);
  EXPECT_THAT(fault_of([&] { Database::load(query, {.data_folder = folder, .protect = {"S"}}, {}); }),
              HasSubstr("cannot protect \"S\""));
}

}  // namespace
}  // namespace delprop::data_test
