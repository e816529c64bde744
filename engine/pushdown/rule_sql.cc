#include "engine/pushdown/rule_sql.h"

#include <fmt/core.h>

#include "analysis/model/values.h"
#include "base/phrases.h"
#include "data/connection.h"

namespace delprop {
namespace {

using Form = Expression::Kind;

std::string literal_sql(const Constant& constant) {
  return data::standard_literal(
      {constant.numeric ? data::CellKind::Number : data::CellKind::Text, constant.text});
}

std::string compared(const std::string& left, Comparator comparator, const std::string& right) {
  return fmt::format("{} {} {}", left,
                     comparator == Comparator::NotEqual ? "<>" : comparator_sign(comparator), right);
}

}  // namespace

std::string column_sql(const Column& column) {
  return column.kind == ColumnKind::Computed ? "(" + column.sql + ")" : quote_name(column.name);
}

std::vector<std::string> atom_filters(const Query& query, const Atom& atom) {
  std::vector<std::string> filters;
  for (std::size_t i = 0; i < atom.terms.size(); ++i) {
    if (atom.terms[i].variable) continue;
    const Column& column = query.relations[atom.relation].columns[i];
    // A bare condition lets the database use its indexes and statistics.
    filters.push_back(
        tested_condition(column).value_or(column_sql(column) + " = " + literal_sql(atom.terms[i].constant)));
  }
  return filters;
}

RuleSql::RuleSql(const Query& query, const Rule& rule, std::map<std::size_t, std::vector<std::string>> extra)
    : query_(query) {
  std::vector<std::string> tables;
  std::vector<std::string> conditions;
  tables.reserve(rule.body.size());
  for (std::size_t i = 0; i < rule.body.size(); ++i)
    tables.push_back(table(rule.body[i], fmt::format("t{}", i + 1), extra[i], conditions, true));
  for (const Comparison& each : rule.comparisons)
    conditions.push_back(compared(term(each.left), each.comparator, term(each.right)));
  for (const Expression& each : rule.conditions) conditions.push_back(condition(each));
  for (const Atom& atom : rule.negated) {
    std::vector<std::string> joins;
    const std::string absent = table(atom, "absent", {}, joins, false);
    conditions.push_back(fmt::format("NOT EXISTS (SELECT 1 FROM {}{}{})", absent,
                                     joins.empty() ? "" : " WHERE ", joined(joins, " AND ")));
  }
  matches_ =
      "FROM " + joined(tables, ", ") + (conditions.empty() ? "" : " WHERE ") + joined(conditions, " AND ");
}

/// Databases merge such a subquery into the join, and drop the columns that nothing reads.
std::string RuleSql::table(const Atom& atom, const std::string& alias, const std::vector<std::string>& extra,
                           std::vector<std::string>& joins, bool binds) {
  const Relation& relation = query_.relations[atom.relation];
  std::vector<std::string> list;
  for (std::size_t i = 0; i < atom.terms.size(); ++i) {
    const std::optional<VariableId> variable = atom.terms[i].variable;
    if (!variable || relation.columns[i].kind == ColumnKind::RowId) continue;
    list.push_back(fmt::format("{} AS c{}", column_sql(relation.columns[i]), i + 1));
    const std::string name = fmt::format("{}.c{}", alias, i + 1);
    if (variables_.contains(*variable)) joins.push_back(variables_[*variable] + " = " + name);
    if (binds) variables_[*variable] = name;
  }
  for (std::size_t i = 0; i < extra.size(); ++i) list.push_back(fmt::format("{} AS x{}", extra[i], i + 1));
  const std::vector<std::string> filters = atom_filters(query_, atom);
  return fmt::format("(SELECT {} FROM {}{}{}) {}", list.empty() ? "1 AS c1" : joined(list, ", "),
                     quote_name(relation.table), filters.empty() ? "" : " WHERE ", joined(filters, " AND "),
                     alias);
}

std::string RuleSql::extra_column(std::size_t atom, std::size_t place) {
  return fmt::format("t{}.x{}", atom + 1, place + 1);
}

std::string RuleSql::term(const Term& term) const {
  return term.variable ? variables_.at(*term.variable) : literal_sql(term.constant);
}

// The front end chose each kind of division by what this database's `/` does, so `/` is right for both.
std::string RuleSql::number(const Expression& expression) const {
  const std::vector<Expression>& operands = expression.operands;
  if (expression.kind == Form::Term) return term(expression.term);
  if (expression.kind == Form::Choice)
    return fmt::format("CASE WHEN {} THEN {} ELSE {} END", condition(operands[0]), number(operands[1]),
                       number(operands[2]));
  static const std::map<Form, char> signs{{Form::Add, '+'},    {Form::Subtract, '-'}, {Form::Multiply, '*'},
                                          {Form::Divide, '/'}, {Form::Quotient, '/'}, {Form::Modulo, '%'}};
  return fmt::format("({} {} {})", number(operands[0]), signs.at(expression.kind), number(operands[1]));
}

std::string RuleSql::condition(const Expression& expression) const {
  const std::vector<Expression>& operands = expression.operands;
  switch (expression.kind) {
    case Form::Compare:
      return compared(number(operands[0]), expression.comparator, number(operands[1]));
    case Form::And:
    case Form::Or:
      return fmt::format("({} {} {})", condition(operands[0]), expression.kind == Form::And ? "AND" : "OR",
                         condition(operands[1]));
    case Form::Choice:
      return fmt::format("CASE WHEN {} THEN {} ELSE {} END", condition(operands[0]), condition(operands[1]),
                         condition(operands[2]));
    default:
      return number(expression) + " <> 0";
  }
}

}  // namespace delprop
