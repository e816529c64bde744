#include "engine/lineage/pushdown.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <numeric>
#include <set>

#include "base/phrases.h"
#include "base/unicode.h"
#include "engine/lineage/gain_sql.h"

namespace delprop {
namespace {

/// One row of a GainSql statement.
struct Gain {
  Decimal amount;
  std::optional<Decimal> total;
  bool is_float = false;
  std::uint64_t members = 1;
};

/// Reads one row of a GainSql statement, or returns nothing if a term is negative or no number. Every row has
/// the same total, so it is parsed only if `wants_total`.
std::optional<Gain> read_gain(std::span<const data::CellView> row, bool wants_total) {
  const bool is_float = row[kIsFloat].text == "1";
  const bool has_total = wants_total && row[kTotal].kind != data::CellKind::Null;
  std::optional<Decimal> amount =
      row[kGain].kind == data::CellKind::Null ? Decimal() : read_amount(row[kGain], is_float);
  std::optional<Decimal> total = has_total ? read_amount(row[kTotal], is_float) : std::nullopt;
  const bool is_negative =
      row[kLowest].text.starts_with('-') && Decimal::parse(row[kLowest].text) != Decimal();
  if (!amount || (has_total && !total) || is_negative) return std::nullopt;
  return Gain{std::move(*amount), std::move(total), is_float, std::stoull(std::string(row[kMembers].text))};
}

/// Protects every relation of `query` but the pivot, and returns options that read only the pivot. If `pivot`
/// is no relation's id, they read nothing.
LoadOptions reading_only(RelationId pivot, Query& query, LoadOptions options) {
  for (RelationId id = 0; id < query.relations.size(); ++id) query.relations[id].is_protected = id != pivot;
  skip_protected_tables(query, options);
  return options;
}

/// Reads the pivot's rows and their gains with one statement.
class GainReader {
 public:
  /// With a goal, reading stops at the first row that the goal does not need.
  GainReader(Query query, RelationId pivot, std::optional<Goal> goal)
      : query_(std::move(query)), pivot_(pivot), goal_(std::move(goal)) {}

  std::optional<Lineage> read(const std::function<std::string(const GainSql&)>& statement,
                              const LoadOptions& given, const Control& control) {
    assert(given.connection);
    data::Connection& connection = *given.connection;
    const data::Snapshot snapshot(given.connection, control);
    const StoredTables tables(query_, connection, control);
    LoadOptions options = reading_only(pivot_, query_, given);
    options.scans[pivot_].fetch = [&](const std::vector<std::string>& items, const data::OnRow& on_row) {
      control.report({.stage = "joining in " + connection.name()});
      const std::vector<std::string> carried = cells_to_carry(items);
      std::vector<std::size_t> places;
      places.reserve(items.size());
      for (const std::string& item : items)
        places.push_back(std::ranges::find(carried, item) - carried.begin());
      std::vector<data::CellView> cells(items.size(), {data::CellKind::Null, {}});
      const auto on_gain = [&](std::span<const data::CellView> row) {
        const std::optional<Gain> gain = read_gain(row, !total_);
        has_bad_term_ = !gain;
        if (!gain || !try_take(*gain)) return false;
        for (std::size_t i = 0; i < cells.size(); ++i) {
          if (places[i] < carried.size()) cells[i] = row[kFirstCell + places[i]];
        }
        return gain->members == 0 || on_row(cells);
      };
      connection.select(statement(GainSql(query_, pivot_, tables, connection.dialect(), carried)), on_gain,
                        control);
    };
    LineageBuilder builder(query_, options, control);
    if (has_bad_term_ || total_.value_or(read_).units == 0) return std::nullopt;
    add_lists(builder);
    return builder.finish();
  }

 private:
  /// The items that the statement must carry through the join: each one once, and no computed column, since
  /// those are never shown.
  std::vector<std::string> cells_to_carry(const std::vector<std::string>& items) const {
    std::vector<std::string> carried;
    for (const std::string& item : items) {
      const bool is_computed = std::ranges::count(query_.relations[pivot_].columns, item, &Column::sql) > 0;
      if (!is_computed && std::ranges::count(carried, item) == 0) carried.push_back(item);
    }
    return carried;
  }

  /// Records the gain and returns true, unless the goal is already met without it.
  bool try_take(const Gain& gain) {
    if (gain.total && !total_) {
      total_ = gain.total;
      if (goal_->kind == Goal::Kind::Budget) k_ = number_of(*goal_);
      if (goal_->kind != Goal::Kind::Budget && total_->units > 0)
        k_ = checked_amount(*goal_, *total_, query_);
    }
    // Rounded gains may add up to the total before the last of them, so a k of everything takes every row.
    const bool is_met =
        goal_ && gain.members > 0 &&
        (goal_->kind == Goal::Kind::Budget ? gains_.size() >= k_.scaled_to(0) : k_ < *total_ && read_ >= k_);
    if (is_met) return false;
    is_float_ |= gain.is_float;
    read_ = read_ + gain.amount;
    if (gain.members > 0) gains_.push_back(gain.amount);
    if (gain.members == 0) rest_ = gain.amount;
    return true;
  }

  /// Adds a match for each row that was read. The other rows become one match that cannot be deleted, so that
  /// the total is right.
  void add_lists(LineageBuilder& builder) {
    if (total_) rest_ = *total_ - read_;
    // The total and each gain were rounded apart. What is left over from that goes to the largest gain.
    constexpr int kNoiseDigits = 11;
    if (total_ && is_float_ && !gains_.empty() &&
        rest_ < Decimal{total_->units, total_->decimals + kNoiseDigits})
      gains_.front() = gains_.front() + std::exchange(rest_, {});
    std::vector<Row> rows(gains_.size());
    std::iota(rows.begin(), rows.end(), 0);
    const auto size = static_cast<Row>(rows.size());
    builder.add(
        {.relations = {pivot_}, .rows = {std::move(rows)}, .weights = std::move(gains_), .size = size});
    if (rest_.units > 0) builder.add({.weights = {rest_}, .size = 1});
  }

  Query query_;
  RelationId pivot_;
  std::optional<Goal> goal_;
  std::optional<Decimal> total_;  ///< The sum of all gains. Only a statement for a goal gives it.
  Decimal k_;                     ///< The amount to remove, or the budget.
  std::vector<Decimal> gains_;
  Decimal read_;  ///< The sum of the gains that were taken.
  Decimal rest_;  ///< The sum of the gains of the other rows.
  bool is_float_ = false;
  bool has_bad_term_ = false;
};

/// The SQL literals of the values that the deletions have at index `place`. The set is empty unless each
/// literal is sure to equal the cell that its value was printed from.
std::set<std::string> literals_at(std::size_t place, const std::vector<NamedTuple>& deletions,
                                  const ColumnSchema& column, const data::Connection& connection) {
  std::set<std::string> literals;
  for (const NamedTuple& deletion : deletions) {
    if (place >= deletion.values.size() || deletion.values[place] == "NULL") return {};
    const std::string& value = deletion.values[place];
    const bool is_whole = !value.empty() && value.find_first_not_of("0123456789") == std::string::npos;
    const bool is_plain_text = is_utf8(value) && value.find('\0') == std::string::npos;
    if (column.type == SqlType::Integer ? !is_whole : column.type != SqlType::Text || !is_plain_text)
      return {};
    literals.insert(connection.literal(
        {column.type == SqlType::Text ? data::CellKind::Text : data::CellKind::Number, value}, column));
  }
  return literals;
}

/// A condition that the named rows meet, on the column that has the most different values among them. It is
/// empty if no column serves.
std::string naming_condition(const Relation& relation, const std::vector<NamedTuple>& deletions,
                             data::Connection& connection, const Control& control) {
  // Trino takes a statement of a million characters at most.
  constexpr std::size_t kMaxConditionBytes = 800'000;
  const std::optional<data::StoredTable> table = connection.describe(relation.table, control);
  std::string best;
  std::size_t most_values = 0;
  std::size_t place = 0;
  for (const Column& column : relation.columns) {
    if (column.kind != ColumnKind::Named || !table) continue;
    const auto stored = std::ranges::find(table->columns, column.name, &ColumnSchema::name);
    if (stored == table->columns.end()) return {};
    const std::set<std::string> literals = literals_at(place++, deletions, *stored, connection);
    if (literals.size() <= most_values) continue;
    std::string condition =
        fmt::format("{} IN ({})", quote_name(column.name), comma_list({literals.begin(), literals.end()}));
    if (condition.size() > kMaxConditionBytes) continue;
    best = std::move(condition);
    most_values = literals.size();
  }
  return best;
}

}  // namespace

std::optional<Lineage> best_rows_lineage(const Query& query, RelationId pivot, const Goal& goal,
                                         const LoadOptions& options, const Control& control) {
  return GainReader(query, pivot, goal)
      .read([&](const GainSql& sql) { return sql.best_rows(goal); }, options, control);
}

std::optional<Lineage> joining_rows_lineage(const Query& query, RelationId pivot, const LoadOptions& options,
                                            const Control& control) {
  return GainReader(query, pivot, {})
      .read([](const GainSql& sql) { return sql.rows_where({}); }, options, control);
}

std::optional<Lineage> named_rows_lineage(const Query& query, RelationId pivot,
                                          const std::vector<NamedTuple>& deletions,
                                          const LoadOptions& options, const Control& control) {
  const data::Snapshot snapshot(options.connection, control);
  const std::string condition =
      deletions.empty() ? "1 = 0"
                        : naming_condition(query.relations[pivot], deletions, *options.connection, control);
  return GainReader(query, pivot, {})
      .read([&](const GainSql& sql) { return sql.rows_where(condition); }, options, control);
}

std::optional<PushedCurve> curve_in_database(const Query& query, RelationId pivot, const LoadOptions& options,
                                             const Control& control) {
  data::Connection& connection = *options.connection;
  const data::Snapshot snapshot(options.connection, control);
  const StoredTables tables(query, connection, control);
  std::vector<Gain> gains;
  int decimals = 0;
  const auto on_row = [&](std::span<const data::CellView> row) {
    const std::optional<Gain> gain = read_gain(row, true);
    if (!gain || gain->amount.units == 0) return false;
    gains.push_back(*gain);
    decimals = std::max({decimals, gain->amount.decimals, gain->total->decimals});
    return true;
  };
  control.report({.stage = "joining in " + connection.name()});
  connection.select(GainSql(query, pivot, tables, connection.dialect(), {}).histogram(), on_row, control);
  if (gains.empty()) return std::nullopt;

  PushedCurve pushed{.answers = {gains.front().total->scaled_to(decimals), decimals}};
  std::vector<CurvePoint>& points = pushed.curve.points;
  Count removed = 0;
  for (const Gain& gain : gains) {
    for (std::uint64_t row = 0; row < gain.members; ++row) {
      removed = std::min<Count>(pushed.answers.units, removed + gain.amount.scaled_to(decimals));
      points.push_back({static_cast<Cost>(points.size() + 1), removed, removed});
    }
  }
  points.back().removed = points.back().removed_bound = pushed.answers.units;
  Query unread = query;
  const LoadOptions no_rows = reading_only(query.relations.size(), unread, options);
  pushed.database = LineageBuilder(unread, no_rows, control).finish().database;
  return pushed;
}

}  // namespace delprop
