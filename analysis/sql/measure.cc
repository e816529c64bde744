#include "analysis/sql/measure.h"

#include <algorithm>

#include "analysis/sql/functions.h"
#include "analysis/sql/refusal.h"
#include "base/phrases.h"
#include "base/spelling.h"

namespace delprop::sql {
namespace {

void find_aggregates(const Node& node, const Schema& schema, std::vector<const Node*>& found) {
  if (node.type == "FuncCall" && !node["over"] && function_kind(node, schema) == FunctionKind::Aggregate) {
    found.push_back(&node);
  } else if (node.type != "SubLink") {
    for (const Node& child : node.children) find_aggregates(child, schema, found);
  }
}

bool can_measure(const Node* aggregate) {
  return is_listed(folded(aggregate->last("funcname")), " count sum total ");
}

/// `COALESCE(SUM(x), 0)` is the sum.
const Node& without_default(const Node& node, const Statement& statement) {
  const std::vector<const Node*> operands = node.all("args");
  const bool has_default = (node.type == "CoalesceExpr" || folded(node.last("funcname")) == "ifnull") &&
                           operands.size() == 2 && operands[1]->type == "A_Const" &&
                           statement.tokens()[*operands[1]->token].is("0");
  // NOLINTNEXTLINE(bugprone-return-const-ref-from-parameter): nodes live in the statement.
  return has_default ? *operands[0] : node;
}

}  // namespace

void check_clauses(const Node& select, const Statement& statement, bool is_outermost) {
  const auto refuse_if = [&](bool found, const Node& place, std::string what, std::string rewrite = {}) {
    if (found) throw Obstacle{std::move(what), std::move(rewrite), statement.span(place)};
  };
  const auto refuse_clause = [&](std::string_view field, std::string what, std::string rewrite = {}) {
    refuse_if(static_cast<bool>(select[field]), select[field], std::move(what), std::move(rewrite));
  };
  const std::string& operation = select["op"].value;
  refuse_if(operation.empty(), select, "a statement that writes");
  refuse_clause("intoClause", "SELECT INTO, which writes", "Leave out INTO.");
  refuse_clause("lockingClause", "a clause that locks rows", "Leave out FOR UPDATE or FOR SHARE.");
  refuse_clause("valuesLists", "VALUES", "Write `IN (...)` with a list, or put the rows in a table.");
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

const Node* measuring_aggregate(const Node& select, const Statement& statement, const Schema& schema,
                                bool is_outermost) {
  const Node* other = nullptr;
  for (const Node* target : select.all("targetList")) {
    std::vector<const Node*> found;
    find_aggregates(*target, schema, found);
    if (found.empty()) continue;
    const Span span = statement.span(*target);
    if (!is_outermost)
      throw Obstacle{"an aggregate in a subquery, a view or a UNION",
                     "Select the rows there, and aggregate once, outermost.", span};
    if (other == nullptr) other = found.front();
    if (std::ranges::none_of(found, can_measure)) continue;
    const Node* aggregate = found.front();
    if (aggregate != &without_default((*target)["val"], statement))
      throw Obstacle{"an expression over aggregates",
                     "Select the bare COUNT or SUM before it, to make that the measure.", span};
    const bool is_count = folded(aggregate->last("funcname")) == "count";
    if (!is_count && (*aggregate)["agg_distinct"]) throw Obstacle{"SUM(DISTINCT ...)", {}, span};
    if (aggregate->all("args").size() > 1 || (!is_count && !(*aggregate)["args"]))
      throw Mistake{{.code = "syntax", .message = "COUNT and SUM take one argument.", .span = span}};
    if (select["distinctClause"] && select["groupClause"])
      throw Obstacle{"DISTINCT over the aggregates of groups", "Leave out DISTINCT.", span};
    return aggregate;
  }
  if (other == nullptr) return nullptr;
  throw Obstacle{"the aggregate " + quoted_text(other->last("funcname")), "Measure by COUNT or SUM.",
                 statement.span(*other)};
}

}  // namespace delprop::sql
