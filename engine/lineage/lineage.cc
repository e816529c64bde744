#include "engine/lineage/lineage.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <numeric>

namespace delprop {
namespace {

Term new_variable(Rule& rule, ValueType type) {
  rule.variables.push_back({fmt::format("#{}", rule.variables.size()), type});
  return {.variable = static_cast<VariableId>(rule.variables.size() - 1), .span = rule.span};
}

}  // namespace

LineageBuilder::LineageBuilder(const Query& query, const LoadOptions& options, const Control& control)
    : query_(query) {
  query_.rules.clear();
  query_.needs_database_join = true;
  for (SideQuery& side : query_.sides) side.query.rules.clear();
  database_ = std::make_shared<Database>(Database::load(query_, options, control));
}

Atom LineageBuilder::add_list(Row size, std::vector<std::vector<Row>> numbers,
                              const std::vector<Decimal>& weights, Rule& rule) {
  assert(weights.empty() || weights.size() == size);
  Table table{.size = size, .columns = std::move(numbers), .uniform_cost = kProtected};
  if (!weights.empty()) table.columns.push_back(database_->encode(weights));
  Relation& relation = query_.relations.emplace_back();
  relation.name = fmt::format("matches{}", query_.relations.size());
  relation.is_protected = true;
  Atom atom{.relation = database_->add_table(std::move(table)), .span = rule.span};
  assert(atom.relation + 1 == query_.relations.size());
  for (std::size_t i = 0; i < database_->table(atom.relation).columns.size(); ++i) {
    relation.columns.push_back({.type = ValueType::Float});
    atom.terms.push_back(new_variable(rule, ValueType::Float));
  }
  return atom;
}

void LineageBuilder::add(const MatchList& matches, std::optional<std::size_t> side) {
  assert(matches.rows.size() == matches.relations.size());
  Query& query = side ? query_.sides[*side].query : query_;
  Rule rule{.span = query.span};
  std::vector<std::vector<Row>> numbers = matches.rows;
  // The answers are one more column. A list with no other column gets one of zeros.
  if (matches.answers || numbers.empty())
    numbers.push_back(matches.answers.value_or(std::vector<Row>(matches.size)));
  const std::vector<Decimal> none;
  const Atom list =
      add_list(matches.size, std::move(numbers), matches.answers ? none : matches.weights, rule);
  rule.body.push_back(list);
  for (std::size_t i = 0; i < matches.relations.size(); ++i) {
    Atom atom{.relation = matches.relations[i], .span = rule.span};
    for (const Column& column : query_.relations[atom.relation].columns)
      atom.terms.push_back(column.kind == ColumnKind::RowId ? list.terms[i]
                                                            : new_variable(rule, column.type));
    rule.body.push_back(std::move(atom));
  }

  if (!matches.answers) {
    // Each line of the list may stand for many answers, and the lines add up.
    if (query.measure == Measure::Answers) query.measure = Measure::Rows;
    for (VariableId id = 0; id < rule.variables.size(); ++id) rule.head.push_back({.variable = id});
    if (!matches.weights.empty()) rule.weight = {.term = list.terms.back(), .span = rule.span};
  } else if (matches.weights.empty()) {
    rule.head = {list.terms.back()};
  } else {
    // The solver wants a weight in an atom that the head determines, so the answers get a list of their own.
    std::vector<Row> answers(matches.weights.size());
    std::iota(answers.begin(), answers.end(), 0);
    Atom weighed = add_list(answers.size(), {answers}, matches.weights, rule);
    weighed.terms.front() = list.terms.back();
    rule.head = weighed.terms;
    rule.weight = {.term = weighed.terms.back(), .span = rule.span};
    rule.body.push_back(std::move(weighed));
  }
  query.rules.push_back(std::move(rule));
}

Lineage LineageBuilder::finish() {
  for (SideQuery& side : query_.sides) side.query.relations = query_.relations;
  return {std::move(query_), std::move(database_)};
}

void skip_protected_tables(const Query& query, LoadOptions& options) {
  options.scans.resize(query.relations.size());
  for (RelationId id = 0; id < query.relations.size(); ++id) {
    if (query.relations[id].is_protected)
      options.scans[id].fetch = [](const std::vector<std::string>&, const data::OnRow&) {};
  }
}

}  // namespace delprop
