#include "data/client/select_guard.h"

#include <gmock/gmock.h>

#include "base/fault.h"

namespace delprop::data {
namespace {

TEST(SelectGuard, RefusesAllButOneQuery) {
  for (const char* sql : {
           "",
           "DELETE FROM t",
           "SELECT 1; DELETE FROM t",
           "SELECT a INTO u FROM t",
           "SELECT a FROM t FOR UPDATE",
           "WITH d AS (DELETE FROM t RETURNING a) SELECT a FROM d",
           "WITH d AS MATERIALIZED (/* */ UPDATE t SET a = 1 RETURNING a) SELECT a FROM d",
           "WITH d AS (SELECT 1) DELETE FROM t",
           "SELECT 1) UNION (SELECT 2",
           "SELECT 'open",
           "SELECT 1 -- \r; DROP TABLE t",
           "SELECT 1 /* /* */ ' */ ; DROP TABLE t -- '",
           R"(SELECT '\'; DROP TABLE t -- ')",
           R"(SELECT E'\''; DROP TABLE t -- ')",
           "SELECT E'a'\n'\\''; DROP TABLE t -- '",
           "SELECT $q$'$q$; DROP TABLE t -- '",
           "SELECT a$b$; DROP TABLE t -- $b$",
           R"(SELECT U&"\0066"())",
           "SELECT\u00A0query\u00A0('a')",
       }) {
    for (const Dialect& dialect : {kPostgres, kDuckDb})
      EXPECT_THROW(require_select(sql, dialect), Fault) << sql;
  }
  EXPECT_THROW(require_select(R"(SELECT E'\'; DROP TABLE t -- ')", kTrino), Fault);
}

TEST(SelectGuard, LetsWordsThroughInStringsAndNames) {
  const Mentions mentions = require_select(
      R"(WITH "into" AS (SELECT Lower("a;""b"), (delete).g, t.h, '; f(' FROM größe) SELECT E'\';', $$;$$ -- ;)",
      kPostgres);
  EXPECT_THAT(mentions.calls, testing::ElementsAre("as", "g", "lower"));
  EXPECT_THAT(mentions.names, testing::IsSupersetOf({"into", "a;\"b", "delete"}));
}

}  // namespace
}  // namespace delprop::data
