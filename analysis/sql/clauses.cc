#include "analysis/sql/clauses.h"

#include "analysis/plan/expr.h"

namespace delprop::sql {

void check_clauses(const Node& select, const Statement& statement, bool is_outermost) {
  const auto refuse_if = [&](bool found, const Node& place, std::string what, std::string rewrite = {}) {
    if (found) throw plan::Unsupported{std::move(what), std::move(rewrite), statement.span(place)};
  };
  const auto refuse_clause = [&](std::string_view field, std::string what, std::string rewrite = {}) {
    refuse_if(static_cast<bool>(select[field]), select[field], std::move(what), std::move(rewrite));
  };
  const std::string& operation = select["op"].value;
  refuse_if(operation.empty(), select, "a statement that writes");
  refuse_clause("intoClause", "SELECT INTO, which writes", "Leave out INTO.");
  refuse_clause("lockingClause", "a clause that locks rows", "Leave out FOR UPDATE or FOR SHARE.");
  refuse_clause("valuesLists", "VALUES", "Write `IN (...)` with a list, or put the rows in a table.");
  refuse_if(select["havingClause"] &&
                statement.tokens()[statement.first_token(select["havingClause"]) - 1].is("qualify"),
            select["havingClause"], "QUALIFY, which filters by a window function");
  refuse_clause("havingClause", "HAVING", "If it reads no aggregate, move it to WHERE.");
  refuse_if(operation == "SETOP_EXCEPT", select["rarg"], "EXCEPT, under which a deletion can add answers",
            "Write NOT EXISTS, and protect its table.");
  refuse_if(operation == "SETOP_INTERSECT", select["rarg"], "INTERSECT",
            "Write SELECT DISTINCT with EXISTS or IN.");
  refuse_if(!select["distinctClause"].type.empty(), select["distinctClause"], "DISTINCT ON",
            "Write SELECT DISTINCT with those columns.");
  for (const Node* group : select.all("groupClause"))
    refuse_if(group->type == "GroupingSet", *group, "ROLLUP, CUBE or GROUPING SETS", "Use a plain GROUP BY.");
  for (const Node* common : select["withClause"].all("ctes"))
    refuse_if((*common)["ctequery"].type != "SelectStmt", *common, "a WITH clause that writes");
  if (is_outermost) return;
  for (const char* field : {"limitCount", "limitOffset"})
    refuse_clause(field, "LIMIT or OFFSET in a subquery, where other rows take the place of deleted ones",
                  "Select its rows by a condition.");
}

}  // namespace delprop::sql
