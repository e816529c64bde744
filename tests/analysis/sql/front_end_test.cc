// What a statement means is tested against SQLite, in tests/e2e/test_sql.py. These test what is said and
// sent.
#include <gmock/gmock.h>

#include <random>

#include "tests/analysis/sql/shop.h"

namespace delprop {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::UnorderedElementsAre;

std::string without_test(const std::string& sql) {
  const std::string before = "CASE WHEN ";
  const std::string after = " THEN 1 ELSE 0 END";
  if (!sql.starts_with(before) || !sql.ends_with(after)) return sql;
  return sql.substr(before.size(), sql.size() - before.size() - after.size());
}

/// What the databases are asked to evaluate, with each filter as its bare condition.
std::vector<std::string> computed(const std::string& sql, const Dialect& dialect = kPostgres) {
  const Document document = shop_document(sql, dialect);
  const Query* query = document.queries().front().as_written();
  if (query == nullptr) return {document.diagnostics().front().message};
  std::vector<std::string> texts;
  for (const Relation& relation : query->relations) {
    for (const Column& column : relation.columns) {
      if (column.kind == ColumnKind::Computed) texts.push_back(without_test(column.sql));
    }
  }
  return texts;
}

std::string verdict_of(const std::string& sql) {
  return std::string(verdict_name(shop_document(sql).queries().front().verdict()));
}

std::string text_at(const Document& document, Span span) {
  return document.text().substr(span.begin, span.end - span.begin);
}

TEST(SqlFrontEnd, SendsOneTableConditionsAsTheyWereWritten) {
  for (const std::string condition :
       {R"("day" < date '1995-03-15' + interval '3' month)", R"(("id" + 1) * -2 between .06 - 0.01 and -(3))",
        R"(extract(year from "day") in (1995, 1996))",
        R"("id"::double precision > cast("id" as numeric(10, 2)))",
        R"(case when "id" > 1 then true else "day" is not null end)",
        R"("day" + interval '1' day to hour is null)",
        R"(to_char("day", 'Y''s; --') not like E'a\'%' escape '!')", R"("id" = any(array[1, 2]))",
        R"($x$;$x$ < "id"::text collate "C")", R"(("id" > 1) is not true)", R"(now() > "day")"}) {
    EXPECT_THAT(computed("select * from orders where " + condition + " order by 1"),
                ElementsAre("(" + condition + ")"));
  }
}

TEST(SqlFrontEnd, DropsQualifiersAndComments) {
  EXPECT_THAT(computed("select * from orders O where o.ID /* x */ > -- y\n 1"), ElementsAre(R"(("id" > 1))"));
  EXPECT_THAT(computed("select * from [odd name] t where t.`a \"b\"` glob 'x*'", kSqlite),
              ElementsAre(R"(("a ""b""" glob 'x*'))"));
}

TEST(SqlFrontEnd, ReadsTheSpellingsOfOtherDialects) {
  EXPECT_THAT(computed("select * from orders where day < date '1998-12-01' - interval '90' day (3)"),
              ElementsAre(R"(("day" < date '1998-12-01' - interval '90' day))"));
  EXPECT_THAT(computed("select * from product p where try_cast(p.size.width as int) == 3", kDuckDb),
              ElementsAre(R"((try_cast(("size"."width") as int) == 3))"));
  EXPECT_THAT(computed("select * from orders anti join product using (id)", kDuckDb),
              ElementsAre(HasSubstr("NOT EXISTS")));
  EXPECT_THAT(computed("select * from orders where day < date '1998-12-01'", kSqlite),
              ElementsAre(HasSubstr("no typed literals")));
}

TEST(SqlFrontEnd, KeepsTheFactorsOfAProductApart) {
  EXPECT_THAT(computed("select sum(b.price * (1 - p.price)) from big b join product p on p.id = b.o"),
              UnorderedElementsAre(R"(("price" > 9))", R"("price" * 2)", R"(1 - "price")"));
}

TEST(SqlFrontEnd, LeavesToTheDatabaseWhatOnlyItCanCompare) {
  const auto needs_database = [](const std::string& rest, const Dialect& dialect) {
    const Document document = shop_document("select " + rest, dialect);
    return document.queries().front().query.value().needs_database_join;
  };
  for (const char* rest : {"* from customer c, product p where c.name = p.name",
                           "* from customer c, orders o where o.day > c.day + 30",
                           "* from line l, product p where l.quantity * p.price > 5 or p.id = l.product",
                           "sum(l.quantity * p.price / 2) from line l, product p",
                           "sum(case when p.name like 'a%' then l.price end) from line l, product p"}) {
    EXPECT_FALSE(needs_database(rest, kPostgres)) << rest;
  }
  for (const char* rest : {"* from customer c, product p where c.name < p.name",
                           "* from customer c, orders o where o.day - c.day > 3",
                           "* from customer c, product p where strpos(c.name, p.name) > 0",
                           "sum(l.quantity / p.id) from line l, product p", "distinct size from product"}) {
    EXPECT_TRUE(needs_database(rest, kPostgres)) << rest;
  }
  EXPECT_TRUE(needs_database("* from line l, product p where l.price * p.price > 5", kSqlite));
  EXPECT_TRUE(needs_database("* from line l, product p where l.product = p.id in (1, 2)", kSqlite));
}

TEST(SqlFrontEnd, TakesAJoinOutOfEverySideOfAnOr) {
  const Document document = shop_document(
      "select * from line l, product p where (p.id = product and name = 'a' and quantity < 3)"
      " or (product = p.id and name = 'b' and quantity > 7)");
  const Rule& rule = document.queries().front().query->rules.front();
  EXPECT_EQ(rule.body[0].terms[0].variable, rule.body[1].terms[0].variable);
  EXPECT_EQ(rule.conditions.size(), 1U);
}

TEST(SqlFrontEnd, DeclaredKeysMakeASnowflakePolynomial) {
  EXPECT_EQ(
      verdict_of(
          "select count(*) from customer c join orders o on o.customer = c.id join line on order_id = o.id"),
      "ptime");
  const std::string star =
      "select count(*) from orders o join line on order_id = o.id join product p on p.id = product";
  EXPECT_EQ(verdict_of(star), "np-hard");
  EXPECT_EQ(verdict_of("-- delprop: only P\n" + star), "ptime");
  EXPECT_EQ(verdict_of(star + " where p.id = 7"), "ptime");
}

TEST(SqlFrontEnd, SaysWhatItCannotTakeAndWhere) {
  const std::vector<std::array<std::string, 3>> cases{
      {"select * from orders left join line on order_id = id", "outer join", "line"},
      {"select id from orders group by id having count(*) > 1", "HAVING", "count(*) > 1"},
      {"select avg(price) from line", "the aggregate `avg`", "avg"},
      {"select 2 * sum(price) from line", "bare COUNT or SUM", "2 * sum(price)"},
      {"select rank() over (order by id) from orders", "window function", "rank() over (order by id)"},
      {"select * from totals", "in the view `totals`", "totals"},
      {"select * from circle", "unfolds to this size", "circle"},
      {"select * from (select * from line limit 3) l", "LIMIT", "3"},
      {"with recursive r as (select id from orders union select id from r) select * from r", "recursive",
       "r"},
      {"select * from orders where id > (select 1)", "used as a value", "(select 1)"},
      {"select 1", "reads no table", "select"},
      {"select unnest(name) from product", "several rows", "unnest(name)"},
      {"select * into copy from line", "writes", "copy"},
      {"with gone as (delete from line returning *) select * from gone", "writes",
       "gone as (delete from line returning *)"},
      {"select * from line where nextval('s') > 0", "may write", "nextval('s')"},
      {"select sum(pg_catalog.lo_unlink(quantity)) from line", "may write", "pg_catalog.lo_unlink(quantity)"},
      {"select distinct audit(price) from line", "may write", "audit(price)"}};
  for (const auto& [sql, reason, place] : cases) {
    const Document document = shop_document(sql, kPostgres);
    ASSERT_EQ(document.diagnostics().size(), 1U) << sql;
    const Diagnostic& verdict = document.diagnostics().front();
    ASSERT_EQ(verdict.code, "unsupported") << sql << verdict.message;
    EXPECT_THAT(verdict.message, HasSubstr(reason));
    EXPECT_THAT(text_at(document, verdict.related.at(0).span), testing::StartsWith(place));
  }
}

TEST(SqlFrontEnd, PlacesEachMistake) {
  const std::vector<std::array<std::string, 3>> cases{
      {"select 'é' from line where prise > 1", "Did you mean `price`?", "prise"},
      {"select 'é', from line", "Syntax error at `from`", "from"},
      {"select id from orders, product", "orders.id, product.id", "id"},
      {"select o.id from orders x", "No table here is called `o`", "o.id"},
      {"select * from ordres", "Did you mean `orders`?", "ordres"},
      {"select * from line, line", "alias of its own", "line"},
      {"select * from line join orders using (id)", "left side", "orders"},
      {"select * from line where price > $1", "parameter", "$1"},
      {"select * from product where name = 'x", "never closed", "'"},
      {"select id from orders union select * from line", "4 columns", "* from line"}};
  for (const auto& [sql, message, place] : cases) {
    const Document document = shop_document(sql);
    const std::vector<Diagnostic> errors = document.errors_for(document.queries().front());
    ASSERT_EQ(errors.size(), 1U) << sql;
    EXPECT_THAT(errors.front().message, HasSubstr(message));
    EXPECT_EQ(text_at(document, errors.front().span), place);
  }
}

TEST(SqlFrontEnd, ABrokenStatementSparesTheRest) {
  const Document document = shop_document(
      "select * from line; -- delprop: name First\nselect (from;\ndrop table line;\n"
      "create view v as select * from line;\n/* delprop: name Last */ select * from v limit 3");
  std::vector<std::string> outcomes;
  for (const QueryEntry& entry : document.queries())
    outcomes.push_back(entry.name + (document.errors_for(entry).empty() ? "" : " is broken"));
  EXPECT_THAT(outcomes, ElementsAre("First", "query2 is broken", "Last"));
  outcomes.clear();
  for (const Diagnostic& diagnostic : document.diagnostics()) outcomes.push_back(diagnostic.code);
  EXPECT_THAT(outcomes, ElementsAre("ptime", "syntax", "not-run", "ptime", "limit-ignored"));
}

TEST(SqlFrontEnd, OnlyACommentOptsIn) {
  EXPECT_TRUE(shop_document("select 1; -- delprop: k 3").opts_in());
  EXPECT_FALSE(shop_document("select '-- delprop: k 3'").opts_in());
}

TEST(SqlFrontEnd, SurvivesDamagedAndDeepStatements) {
  const std::string whole =
      "with w(a) as (select id from orders union all select o from big) select count(distinct c.name) from "
      "w, "
      "customer c join (select * from [line]) on quantity between c.id and a * 2 where not exists (select 1 "
      "from "
      "product p where p.id = a) and a in (select id from orders) or case c.id when a then 'x' end = 'y' "
      "group by 1";
  std::mt19937 random(1);
  for (int round = 0; round < 400; ++round) {
    std::string text = whole;
    const std::string piece = whole.substr(random() % whole.size(), random() % 9);
    text.replace(random() % text.size(), random() % 9, round % 2 == 0 ? piece : "");
    const Document document = shop_document(text, std::array{kSqlite, kDuckDb, kPostgres, kTrino}[round % 4]);
    for (const Diagnostic& diagnostic : document.diagnostics())
      ASSERT_LE(diagnostic.span.end, text.size()) << text;
  }
  std::string deep = "select * from line where 1";
  for (int i = 0; i < 5'000; ++i) deep += "+1";
  EXPECT_THAT(computed(deep), ElementsAre(HasSubstr("nested too deeply")));
}

}  // namespace
}  // namespace delprop
