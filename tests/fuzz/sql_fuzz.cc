// An input is a SQL file over the tests' small schema, and is read in each dialect. Beyond not crashing,
// every message must lie within the text, and every join that is written for a database must be valid SQL
// again.
#include <pg_query.h>

#include <cstdint>
#include <cstdio>
#include <cstdlib>

#include "analysis/plan/unparse.h"
#include "analysis/sql/completion.h"
#include "tests/analysis/sql/shop.h"

namespace delprop {
namespace {

void require(bool holds, const char* promise, const std::string& text) {
  if (holds) return;
  std::fprintf(stderr, "%s, in:\n%s\n", promise, text.c_str());
  std::abort();
}

bool parses(const std::string& sql) {
  const PgQueryParseResult result = pg_query_parse(sql.c_str());
  const bool is_valid = result.error == nullptr;
  pg_query_free_parse_result(result);
  return is_valid;
}

void examine(const std::string& text, const Dialect& dialect) {
  const Document document = shop_document(text, dialect);
  for (const Diagnostic& diagnostic : document.diagnostics())
    require(diagnostic.span.begin <= diagnostic.span.end && diagnostic.span.end <= text.size(),
            "A span is outside", text);
  sql::complete(text, text.size() / 2, document.schema());
  for (const QueryEntry& entry : document.queries()) {
    if (!entry.query) continue;
    const plan::FlatQuery& flat = *entry.query->sql;
    require(flat.joins.size() == entry.query->rules.size(), "A join has no rule", text);
    for (const plan::FlatJoin& join : flat.joins) {
      const std::string list = join.weight ? unparse(*join.weight, plan::Naming::Qualified) : "1";
      const std::string written = plan::JoinSql(flat, join, dialect).select(list);
      // Only PostgreSQL's own spellings reach its parser unchanged.
      require(dialect.respelling != Dialect::Respelling::Postgres || parses(written), "A join does not parse",
              written);
    }
  }
}

}  // namespace
}  // namespace delprop

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace delprop;
  const std::string text(reinterpret_cast<const char*>(data), size);
  for (const Dialect& dialect : {kSqlite, kDuckDb, kPostgres, kTrino}) examine(text, dialect);
  return 0;
}
