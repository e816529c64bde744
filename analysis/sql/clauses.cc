#include "analysis/sql/clauses.h"

namespace delprop::sql {

void check_clauses(const Node& select, const Statement& statement, bool ignores_limit) {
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
  if (ignores_limit) return;
  for (const char* field : {"limitCount", "limitOffset"})
    refuse_clause(field, "LIMIT or OFFSET in a subquery, where other rows take the place of deleted ones",
                  "Select its rows by a condition.");
}

void check_phrases(const std::vector<Token>& tokens, const Dialect& dialect) {
  for (std::size_t i = 1; i + 1 < tokens.size(); ++i) {
    const Token& word = tokens[i];
    const Token& next = tokens[i + 1];
    if (dialect.has_named_joins && word.is_any({"semi", "anti", "asof", "positional"}) && next.is("join"))
      throw named_join(word.span);
    if (tokens[i - 1].is_any({"union", "all", "distinct"}) && word.is("by") && next.is("name"))
      throw plan::Unsupported{"UNION BY NAME", "List the same columns in the same order on both sides.",
                              word.span};
    if (dialect.respelling == Dialect::Respelling::Sqlite && word.is("match") &&
        next.kind == Token::Kind::String)
      throw plan::Unsupported{"a full-text MATCH",
                              "Write LIKE, or store the ids of the rows that match in a table.", word.span};
  }
}

plan::Unsupported named_join(Span span) {
  return {"a SEMI, ANTI, ASOF or POSITIONAL join",
          "Write EXISTS or NOT EXISTS for the first two, and else JOIN with ON.", span};
}

}  // namespace delprop::sql
