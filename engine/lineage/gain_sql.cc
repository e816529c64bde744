#include "engine/lineage/gain_sql.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <cstdlib>

#include "base/phrases.h"
#include "data/row_identity.h"

namespace delprop {
namespace {

/// How many buckets the histogram has for each factor of e. The gains of one bucket differ by under 2%, so
/// there are a few thousand buckets at most.
constexpr int kBucketsPerE = 64;

std::string logarithm(const std::string& value) {
  return fmt::format("CASE WHEN {0} > 0 THEN ln(CAST({0} AS DOUBLE PRECISION)) END", value);
}

}  // namespace

GainSql::GainSql(const Query& query, RelationId pivot, const StoredTables& tables, const Dialect& dialect,
                 std::vector<std::string> cells)
    : query_(query),
      pivot_(pivot),
      tables_(tables),
      dialect_(dialect),
      cells_(std::move(cells)),
      cell_names_(joined(numbered(", v{}", cells_.size()), "")) {
  assert(query.sql && pivot < query.relations.size());
}

/// Expressions that tell a row of the relation from all its others within one statement.
std::vector<std::string> GainSql::identity(RelationId relation) const {
  // Within one reading of a table, a random number tells equal rows apart, and needs no sort.
  const bool is_read_once = query_.sql->joins.size() == 1;
  if (is_read_once && data::RowIdentity(tables_[relation]).is_whole_row && !dialect_.row_tag.empty())
    return {std::string(dialect_.row_tag)};
  return tables_.stable_identity(relation);
}

/// A SELECT with a row for each answer of the join: its weight, and the identity (r1, ...) and the cells (v1,
/// ...) of its pivot's row.
std::string GainSql::matches(const plan::FlatJoin& join, const std::string& condition) const {
  const plan::FlatQuery& flat = *query_.sql;
  const plan::NodeId scan = *std::ranges::find(
      join.scans, pivot_, [&](plan::NodeId each) { return tables_.relation_of(flat, each); });
  plan::JoinSql sql(flat, join, dialect_);
  std::vector<std::string> list;
  const auto add = [&](const std::string& value, char letter, std::size_t number) {
    list.push_back(fmt::format("{} AS {}{}", value, letter, number));
  };
  for (const std::string& part : identity(pivot_)) add(sql.compute(scan, part), 'r', list.size() + 1);
  for (std::size_t i = 0; i < cells_.size(); ++i) add(sql.compute(scan, cells_[i]), 'v', i + 1);
  if (!condition.empty()) list.push_back(sql.compute(scan, condition) + " AS chosen");
  for (const plan::AnswerPart& part : join.answer) {
    if (join.is_bag || part.kind == plan::AnswerPart::Kind::Side || part.node == scan) continue;
    if (part.kind == plan::AnswerPart::Kind::Value) {
      add(unparse(part.value, plan::Naming::Qualified), 'k', list.size());
      continue;
    }
    for (const std::string& each : identity(tables_.relation_of(flat, part.node)))
      add(sql.compute(part.node, each), 'k', list.size());
  }
  list.push_back((join.weight ? unparse(*join.weight, plan::Naming::Qualified) : "1") + " AS weight");
  return sql.select((join.is_bag ? "" : "DISTINCT ") + comma_list(list));
}

/// Defines `delprop_gains`, with a row for each row of the pivot that joins and meets the condition. Its
/// `members` is 1, except in one more row: that of all the rows that fail the condition, or that of the
/// total.
std::string GainSql::gains(const std::string& condition, bool with_total) const {
  std::vector<std::string> joins;
  joins.reserve(query_.sql->joins.size());
  for (const plan::FlatJoin& join : query_.sql->joins) joins.push_back(matches(join, condition));
  std::string rows = joined(joins, " UNION ALL ");
  std::vector<std::string> groups = numbered("r{}", identity(pivot_).size());
  std::vector<std::string> list = numbered("v{}", cells_.size());
  if (!condition.empty()) {
    std::vector<std::string> kept{"weight", "CASE WHEN chosen THEN 1 ELSE 0 END AS members"};
    for (const auto* names : {&groups, &list}) {
      for (const std::string& name : *names)
        kept.push_back(fmt::format("CASE WHEN chosen THEN {0} END AS {0}", name));
    }
    rows = fmt::format("SELECT {} FROM ({}) matches", comma_list(kept), rows);
  }
  const char* materialized = dialect_.recomputes_with_queries ? "" : "MATERIALIZED ";
  // Without a join, each row is its own only match, and there is nothing to add up.
  const plan::FlatJoin& first = query_.sql->joins.front();
  if (joins.size() == 1 && first.scans.size() == 1 && first.is_bag && condition.empty() && !with_total) {
    return fmt::format(
        "WITH delprop_gains AS {}(SELECT weight AS gain, weight AS lowest, 1 AS members{} FROM ({}) matches)",
        materialized, cell_names_, rows);
  }
  for (std::string& cell : list) {
    if (dialect_.any_value.empty()) {
      groups.push_back(cell);
    } else {
      cell = fmt::format("{} AS {}", fmt::format(fmt::runtime(dialect_.any_value), cell), cell);
    }
  }
  list.emplace_back(query_.measure == Measure::Sum ? "sum(weight) AS gain, min(weight) AS lowest"
                                                   : "count(*) AS gain, 1 AS lowest");
  list.emplace_back(with_total          ? "1 - grouping(r1) AS members"
                    : condition.empty() ? "1 AS members"
                                        : "max(members) AS members");
  if (with_total) groups = {fmt::format("GROUPING SETS (({}), ())", comma_list(groups))};
  return fmt::format("WITH delprop_gains AS {}(SELECT {} FROM ({}) matches GROUP BY {})", materialized,
                     comma_list(list), rows, comma_list(groups));
}

/// The end of an ORDER BY, from its comma on, that breaks ties by the cells, and so the same way in every
/// run.
std::string GainSql::cell_order() const {
  const bool has_every_cell = data::RowIdentity(tables_[pivot_]).is_whole_row;
  std::string order;
  for (std::size_t i = 0; i < cells_.size(); ++i) {
    const auto may_lack_order = [&](const ColumnSchema& column) {
      return column.type == SqlType::Unknown && quote_name(column.name) == cells_[i];
    };
    if (!has_every_cell || std::ranges::none_of(tables_[pivot_].columns, may_lack_order))
      order += fmt::format(", v{}", i + 1);
  }
  return order;
}

/// The ORDER BY list that puts the largest gain first. Gains that differ only by the rounding of floating
/// point count as ties.
std::string GainSql::gain_order() const {
  if (query_.measure != Measure::Sum) return "gain DESC" + cell_order();
  return fmt::format("floor(1e12 * {}) DESC, CASE WHEN inexact = 0 THEN gain END DESC{}", logarithm("gain"),
                     cell_order());
}

/// `best_rows` for a database that would run the join again for each use of the gains. The statement sorts
/// all the gains, after a first row with the total, and the caller stops reading at the goal.
std::string GainSql::streamed_best_rows() const {
  return fmt::format(
      "{} SELECT CASE WHEN members = 1 THEN gain END, CASE WHEN members = 0 THEN gain END, lowest, inexact, "
      "members{} FROM (SELECT *, {} AS inexact FROM delprop_gains) WHERE gain > 0 OR members = 0 "
      "ORDER BY members, {}",
      gains({}, true), cell_names_, is_float_sql("gain", dialect_), gain_order());
}

/// Sorting every gain would take longer than the join. A histogram of their logarithms shows the least gain
/// that the goal can need, and only the rows from there up are sorted.
std::string GainSql::best_rows(const Goal& goal) const {
  if (dialect_.recomputes_with_queries) return streamed_best_rows();
  // The cut is found in floating point, so it errs towards more rows. The caller stops at the exact one.
  const double amount = std::strtod(goal.number.c_str(), nullptr);
  constexpr double kLargestAmount = 1e300;
  constexpr double kMargin = 1e-5;
  const std::string needed = fmt::format("{:e}", std::min(amount, kLargestAmount) * (1 + kMargin));
  const std::string suffices = goal.kind == Goal::Kind::Budget ? "rows_above >= " + needed
                               : goal.kind == Goal::Kind::Answers
                                   ? "gain_above >= " + needed
                                   : fmt::format("gain_above >= total * ({} / 100)", needed);
  const std::string histogram = fmt::format(
      "SELECT floor({} * {}) AS bucket, count(*) AS members, sum(gain) AS amount, min(gain) AS smallest, "
      "min(lowest) AS lowest FROM delprop_gains GROUP BY 1",
      kBucketsPerE, logarithm("gain"));
  const std::string running = fmt::format(
      "SELECT smallest, lowest, sum(amount) OVER () AS total, "
      "sum(amount) OVER (ORDER BY bucket DESC NULLS LAST) AS gain_above, "
      "sum(members) OVER (ORDER BY bucket DESC NULLS LAST) AS rows_above FROM ({}) histogram",
      histogram);
  const std::string cut = fmt::format(
      "SELECT max(total) AS total, min(lowest) AS lowest, {} AS inexact, "
      "coalesce(max(CASE WHEN {} THEN CAST(smallest AS DOUBLE PRECISION) END), 0) * (1 - 1e-6) AS threshold "
      "FROM ({}) running",
      is_float_sql("max(total)", dialect_), suffices, running);
  return fmt::format(
      "{}, delprop_cut AS ({}) SELECT gain, total, delprop_cut.lowest, inexact, 1{} FROM delprop_gains, "
      "delprop_cut WHERE gain > 0 AND gain >= threshold ORDER BY {}",
      gains(), cut, cell_names_, gain_order());
}

std::string GainSql::rows_where(const std::string& condition) const {
  // Among rows that show the same values, a result names the one with the largest gain, so that comes first.
  return fmt::format(
      "{} SELECT gain, NULL, lowest, {}, members{} FROM delprop_gains ORDER BY members, gain DESC{}",
      gains(condition), is_float_sql("gain", dialect_), cell_names_, cell_order());
}

std::string GainSql::histogram() const {
  return fmt::format(
      "{} SELECT gain, sum(sum(gain)) OVER (), min(min(lowest)) OVER (), {}, count(*) FROM delprop_gains "
      "GROUP BY gain ORDER BY gain DESC NULLS LAST",
      gains(), is_float_sql("gain", dialect_));
}

}  // namespace delprop
