#include "analysis/plan/unparse.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <utility>

#include "base/phrases.h"

namespace delprop::plan {
namespace {

std::string alias_of(NodeId scan) {
  return fmt::format("delprop_t{}", scan);
}

void write(const Expr& expr, Naming naming, std::string& sql) {
  if (expr.shape == Expr::Shape::Column) {
    if (naming == Naming::Qualified) sql += alias_of(expr.column.node) + ".";
    sql += naming == Naming::Shown ? expr.column.name : quote_name(expr.column.name);
    return;
  }
  assert(expr.shape != Expr::Shape::Subquery && expr.shape != Expr::Shape::Unsupported);
  assert(expr.text.size() == expr.operands.size() + 1);
  // SQLite limits the depth of an expression, and each link of a chain of ORs or ANDs is a level.
  constexpr std::ptrdiff_t kLongestChain = 200;
  if ((expr.shape == Expr::Shape::Or || expr.shape == Expr::Shape::And) &&
      std::ssize(expr.operands) > kLongestChain) {
    sql += "((";
    for (auto first = expr.operands.begin(); first != expr.operands.end();) {
      const auto end = first + std::min(kLongestChain, expr.operands.end() - first);
      if (first != expr.operands.begin()) sql += expr.shape == Expr::Shape::Or ? ") OR (" : ") AND (";
      write(junction(expr.shape, {first, end}, {}), naming, sql);
      first = end;
    }
    sql += "))";
    return;
  }
  for (std::size_t i = 0; i < expr.operands.size(); ++i) {
    sql += expr.text[i];
    write(expr.operands[i], naming, sql);
  }
  sql += expr.text.back();
}

/// Whether the condition is tested within the subquery of one of the join's own scans.
bool is_filter(const Expr& condition, const FlatJoin& join) {
  const std::set<NodeId> scans = nodes_read(condition);
  return scans.size() == 1 && std::ranges::count(join.scans, *scans.begin()) > 0;
}

/// Adds to `names` the columns of the scan that the join needs besides those of the scan's own filters.
void find_columns_read(const FlatJoin& join, NodeId scan, std::set<std::string>& names) {
  const auto note = [&](const Expr& part) {
    if (part.shape == Expr::Shape::Column && part.column.node == scan) names.insert(part.column.name);
  };
  for (const Expr& condition : join.conditions) {
    if (!is_filter(condition, join)) for_each_part(condition, note);
  }
  for (const FlatJoin& absent : join.absent) find_columns_read(absent, scan, names);
  for (const AnswerPart& part : join.answer) for_each_part(part.value, note);
  if (join.weight) for_each_part(*join.weight, note);
}

}  // namespace

std::string unparse(const Expr& expr, Naming naming) {
  std::string sql;
  write(expr, naming, sql);
  return sql;
}

std::string unparse(const std::vector<Expr>& conditions, Naming naming) {
  return conditions.empty() ? "" : unparse(junction(Expr::Shape::And, conditions, {}), naming);
}

std::vector<Expr> filters_of(const FlatJoin& join, NodeId scan) {
  std::vector<Expr> filters;
  std::ranges::copy_if(join.conditions, std::back_inserter(filters),
                       [&](const Expr& condition) { return nodes_read(condition) == std::set{scan}; });
  return filters;
}

std::vector<std::string> match_selects(const FlatQuery& query, const Dialect& dialect) {
  std::vector<std::string> selects;
  for (const FlatJoin& join : query.joins) {
    std::vector<std::string> list{join.weight ? unparse(*join.weight, Naming::Qualified) : "1"};
    for (const AnswerPart& part : join.answer) {
      list.push_back(part.kind == AnswerPart::Kind::Value ? unparse(part.value, Naming::Qualified)
                                                          : fmt::format("{}.{}", part.node, part.place));
    }
    selects.push_back(JoinSql(query, join, dialect).select(comma_list(list)));
  }
  return selects;
}

std::string JoinSql::compute(NodeId scan, std::string sql) {
  assert(std::ranges::count(join_.scans, scan) == 1);
  std::vector<std::string>& own = computed_[scan];
  const auto place = static_cast<std::size_t>(std::ranges::find(own, sql) - own.begin());
  if (place == own.size()) own.push_back(std::move(sql));
  return fmt::format("{}.delprop_x{}", alias_of(scan), place);
}

/// The subquery that filters one scan and computes its columns. Databases merge it into the join, so it costs
/// nothing. Its columns keep their names, so that the database's own errors name what the user wrote.
std::string JoinSql::scan_sql(NodeId scan, const FlatJoin& join) const {
  std::set<std::string> names;
  find_columns_read(join, scan, names);
  std::vector<std::string> list;
  list.reserve(names.size());
  for (const std::string& name : names) list.push_back(fmt::format("{0} AS {0}", quote_name(name)));
  if (const auto own = computed_.find(scan); own != computed_.end()) {
    for (std::size_t i = 0; i < own->second.size(); ++i)
      list.push_back(fmt::format("{} AS delprop_x{}", own->second[i], i));
  }
  const std::string filter = unparse(filters_of(join, scan), Naming::Unqualified);
  return fmt::format("SELECT {} FROM {}{}{}", list.empty() ? "1 AS delprop_x" : comma_list(list),
                     quote_name(query_.scans.at(scan).table->name), filter.empty() ? "" : " WHERE ", filter);
}

std::string JoinSql::from_and_where(const FlatJoin& join, std::vector<std::string>& with_queries) const {
  std::vector<std::string> tables;
  for (const NodeId scan : join.scans) {
    std::string rows = "(" + scan_sql(scan, join) + ")";
    // SQLite would read a text file again for each row of the other side. It indexes a materialized copy.
    if (dialect_.joins_slowly) {
      const std::string name = fmt::format("delprop_rows{}", with_queries.size());
      with_queries.push_back(fmt::format("{} AS MATERIALIZED {}", name, rows));
      rows = name;
    }
    tables.push_back(rows + " " + alias_of(scan));
  }
  std::vector<std::string> tests;
  for (const Expr& condition : join.conditions) {
    if (!is_filter(condition, join)) tests.push_back("(" + unparse(condition, Naming::Qualified) + ")");
  }
  for (const FlatJoin& absent : join.absent)
    tests.push_back(fmt::format("NOT EXISTS (SELECT 1 {})", from_and_where(absent, with_queries)));
  return "FROM " + comma_list(tables) + (tests.empty() ? "" : " WHERE ") + joined(tests, " AND ");
}

std::string JoinSql::select(const std::string& list) const {
  std::vector<std::string> with_queries;
  const std::string sql = fmt::format("SELECT {} {}", list, from_and_where(join_, with_queries));
  // The WITH goes in a subquery, so that the result can be a side of a union.
  return with_queries.empty() ? sql
                              : fmt::format("SELECT * FROM (WITH {} {})", comma_list(with_queries), sql);
}

}  // namespace delprop::plan
