#include "engine/pushdown/gains.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/phrases.h"
#include "engine/pushdown/rule_sql.h"

namespace delprop {
namespace {

/// A floating-point sum depends on the order of its terms from about here on.
constexpr int kSignificantDigits = 13;
/// The gains of one bucket differ by under 2%, so the histogram has a few thousand buckets at most.
constexpr int kBucketsPerE = 64;

std::string logarithm(const std::string& value) {
  return fmt::format("CASE WHEN {0} > 0 THEN ln(CAST({0} AS DOUBLE PRECISION)) END", value);
}

std::vector<std::string> numbered(std::string_view pattern, std::size_t count) {
  std::vector<std::string> names;
  for (std::size_t i = 1; i <= count; ++i) names.push_back(fmt::format(fmt::runtime(pattern), i));
  return names;
}

std::optional<Decimal> read_amount(const data::CellView& cell, bool is_rounded) {
  const std::optional<Decimal> exact = Decimal::parse(cell.text);
  return exact && is_rounded ? exact->rounded(kSignificantDigits) : exact;
}

}  // namespace

/// Trino has nothing that tells equal rows apart, but within one reading a random number does.
std::vector<std::string> GainQueries::row_identity(RelationId relation) const {
  const data::StoredTable& table = tables_[relation];
  for (const std::vector<std::uint32_t>& key : table.keys) {
    if (std::ranges::any_of(key, [&](std::uint32_t column) { return table.columns[column].nullable; }))
      continue;
    std::vector<std::string> names;
    names.reserve(key.size());
    for (const std::uint32_t column : key) names.push_back(quote_name(table.columns[column].name));
    return names;
  }
  return table.row_id.empty() ? std::vector<std::string>{"uuid()"} : table.row_id;
}

/// A row for each answer: its weight, and the identity (r1, ...) and wanted cells (v1, ...) of the pivot's
/// row.
std::string GainQueries::matches(const Rule& rule, const std::vector<std::string>& wanted) const {
  const auto in_head = [&](const Term& term) {
    return std::ranges::count(rule.head, term.variable, &Term::variable) > 0;
  };
  const bool is_projection =
      !std::ranges::all_of(rule.body, [&](const Atom& atom) { return in_head(atom.terms.back()); });
  std::map<std::size_t, std::vector<std::string>> extra;
  std::vector<std::string> list;
  std::vector<std::string> apart;
  for (std::size_t i = 0; i < rule.body.size(); ++i) {
    const Atom& atom = rule.body[i];
    if (atom.relation != pivot_ && !(is_projection && in_head(atom.terms.back()))) continue;
    for (const std::string& part : row_identity(atom.relation)) {
      const std::string column = RuleSql::extra_column(i, extra[i].size());
      extra[i].push_back(part);
      if (atom.relation == pivot_) list.push_back(fmt::format("{} AS r{}", column, extra[i].size()));
      if (atom.relation != pivot_) apart.push_back(column);
    }
    for (std::size_t place = 0; atom.relation == pivot_ && place < wanted.size(); ++place) {
      list.push_back(fmt::format("{} AS v{}", RuleSql::extra_column(i, extra[i].size()), place + 1));
      extra[i].push_back(wanted[place]);
    }
  }
  const RuleSql sql(query_, rule, std::move(extra));
  for (const Term& term : rule.head) {
    const auto is_its_row = [&](const Atom& atom) { return atom.terms.back().variable == term.variable; };
    if (is_projection && term.variable && std::ranges::none_of(rule.body, is_its_row))
      apart.push_back(sql.term(term));
  }
  for (std::size_t i = 0; i < apart.size(); ++i) list.push_back(fmt::format("{} AS a{}", apart[i], i + 1));
  list.push_back((rule.weight ? sql.number(*rule.weight) : "1") + " AS weight");
  return fmt::format("SELECT {}{} {}", is_projection ? "DISTINCT " : "", joined(list, ", "), sql.matches());
}

/// With `has_total`, one more row holds the total, and is the only one whose `members` is 0.
std::string GainQueries::gains(const std::vector<std::string>& wanted, bool has_total) const {
  std::vector<std::string> rules;
  rules.reserve(query_.rules.size());
  for (const Rule& rule : query_.rules) rules.push_back(matches(rule, wanted));
  const bool is_trino = connection_.dialect() == Dialect::Trino;
  std::vector<std::string> groups = numbered("r{}", row_identity(pivot_).size());
  std::vector<std::string> list = numbered(is_trino ? "arbitrary(v{0}) AS v{0}" : "v{}", wanted.size());
  if (!is_trino) groups.insert(groups.end(), list.begin(), list.end());
  list.emplace_back(query_.measure == Measure::Sum ? "sum(weight) AS gain, min(weight) AS lowest"
                                                   : "count(*) AS gain, 1 AS lowest");
  if (has_total) {
    list.emplace_back("1 - grouping(r1) AS members");
    groups = {fmt::format("GROUPING SETS (({}), ())", joined(groups, ", "))};
  }
  return fmt::format("WITH delprop_gains AS {}(SELECT {} FROM ({}) matches GROUP BY {})",
                     is_trino ? "" : "MATERIALIZED ", joined(list, ", "), joined(rules, " UNION ALL "),
                     joined(groups, ", "));
}

std::string GainQueries::is_float(const std::string& value) const {
  const std::string type =
      fmt::format(fmt::runtime(connection_.dialect() == Dialect::Postgres ? "CAST(pg_typeof({}) AS text)"
                                                                          : "lower(typeof({}))"),
                  value);
  return fmt::format("CASE WHEN {} IN ('real', 'float', 'double', 'double precision') THEN 1 ELSE 0 END",
                     type);
}

/// The columns are the gain, the total, the lowest term, whether they are floating, the number of rows, and
/// the cells.
void GainQueries::run(const std::string& sql, const OnGain& on_gain, const Control& control) const {
  const auto on_row = [&](std::span<const data::CellView> row) {
    const bool is_rounded = row[3].text == "1";
    const std::optional<Decimal> amount = read_amount(row[0], is_rounded);
    const std::optional<Decimal> total = read_amount(row[1], is_rounded);
    const std::optional<Decimal> lowest = Decimal::parse(row[2].text);
    return amount && total && lowest && lowest->units >= 0 &&
           on_gain({*amount, *total, is_rounded, std::stoull(std::string(row[4].text)), row.subspan(5)});
  };
  connection_.select(sql, on_row, control);
}

std::string GainQueries::order(const std::vector<std::string>& wanted) const {
  // Gains that differ only by rounding are ties, which the cells break the same way in every run.
  std::string order =
      query_.measure != Measure::Sum
          ? "gain DESC"
          : fmt::format("floor(1e12 * {}) DESC, CASE WHEN inexact = 0 THEN gain END DESC", logarithm("gain"));
  const std::vector<std::string> cells = numbered("v{}", wanted.size());
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const auto may_lack_order = [&](const ColumnSchema& column) {
      return column.type == SqlType::Unknown && quote_name(column.name) == wanted[i];
    };
    if (connection_.dialect() != Dialect::Trino ||
        std::ranges::none_of(tables_[pivot_].columns, may_lack_order))
      order += ", " + cells[i];
  }
  return order;
}

/// Trino would join anew for each use of the gains. So it sorts them all, over its workers, and the caller
/// stops reading at the goal.
void GainQueries::stream_best_rows(const std::vector<std::string>& wanted, const OnGain& on_gain,
                                   const Control& control) const {
  Decimal total;
  const auto on_row = [&](Gain gain) {
    if (gain.rows == 0) total = gain.amount;
    gain.total = total;
    return gain.rows == 0 || on_gain(gain);
  };
  run(fmt::format(
          "{} SELECT gain, gain AS total, lowest, inexact, members, {} FROM (SELECT *, {} AS inexact FROM "
          "delprop_gains) WHERE gain > 0 OR members = 0 ORDER BY members, {}",
          gains(wanted, true), joined(numbered("v{}", wanted.size()), ", "), is_float("gain"), order(wanted)),
      on_row, control);
}

void GainQueries::best_rows(const Goal& goal, const std::vector<std::string>& wanted, const OnGain& on_gain,
                            const Control& control) const {
  if (connection_.dialect() == Dialect::Trino) return stream_best_rows(wanted, on_gain, control);
  // The cut is found in floating point, so it errs towards more rows; the caller stops at the exact one.
  const double amount = goal.numerator.convert_to<double>() / goal.denominator.convert_to<double>();
  const std::string needed = fmt::format("{:e}", std::min(amount, 1e300) * (1 + 1e-5));
  const std::string suffices = goal.kind == Goal::Kind::Budget ? "rows_above >= " + needed
                               : goal.kind == Goal::Kind::Answers
                                   ? "gain_above >= " + needed
                                   : fmt::format("gain_above >= total * ({} / 100)", needed);
  const std::string histogram = fmt::format(
      "delprop_histogram AS (SELECT floor({} * {}) AS bucket, count(*) AS members, sum(gain) AS amount, "
      "min(gain) AS smallest, "
      "min(lowest) AS lowest FROM delprop_gains GROUP BY 1)",
      kBucketsPerE, logarithm("gain"));
  const std::string cut = fmt::format(
      "delprop_cut AS (SELECT max(total) AS total, min(lowest) AS lowest, {} AS inexact, coalesce(max(CASE "
      "WHEN {} THEN "
      "CAST(smallest AS DOUBLE PRECISION) END), 0) * (1 - 1e-6) AS threshold FROM (SELECT smallest, lowest, "
      "sum(amount) OVER () AS total, "
      "sum(amount) OVER (ORDER BY bucket DESC NULLS LAST) AS gain_above, sum(members) OVER (ORDER BY bucket "
      "DESC NULLS LAST) AS rows_above "
      "FROM delprop_histogram) running)",
      is_float("max(total)"), suffices);
  run(fmt::format(
          "{}, {}, {} SELECT gain, total, delprop_cut.lowest, inexact, 1, {} FROM delprop_gains, delprop_cut "
          "WHERE gain > 0 AND gain >= threshold ORDER BY {}",
          gains(wanted), histogram, cut, joined(numbered("v{}", wanted.size()), ", "), order(wanted)),
      on_gain, control);
}

void GainQueries::histogram(const OnGain& on_gain, const Control& control) const {
  run(
      fmt::format(
          "{} SELECT gain, sum(sum(gain)) OVER (), min(min(lowest)) OVER (), {}, count(*) FROM delprop_gains "
          "GROUP BY gain ORDER BY gain DESC NULLS LAST",
          gains({}), is_float("gain")),
      [&](const Gain& gain) { return gain.amount.units > 0 && on_gain(gain); }, control);
}

}  // namespace delprop
