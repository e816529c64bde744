#include "engine/pushdown/pushdown.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "base/phrases.h"
#include "engine/pushdown/gains.h"
#include "engine/pushdown/pivot.h"

namespace delprop {
namespace {

/// SQLite runs in this process, and lists the matches that the solver only counts.
std::optional<RelationId> pivot_for(const Query& query, const LoadOptions& options) {
  return options.connection && options.connection->dialect() != Dialect::Sqlite ? find_pivot(query)
                                                                                : std::nullopt;
}

GainQueries gain_queries(const Query& query, RelationId pivot, data::Connection& connection,
                         const Control& control) {
  std::vector<data::StoredTable> tables;
  for (const Relation& relation : query.relations) {
    std::optional<data::StoredTable> table = connection.describe(relation.table, control);
    if (!table)
      throw Fault(fmt::format("the table {} is gone from {}", relation.name, connection.name()),
                  {.span = relation.span});
    tables.push_back(std::move(*table));
  }
  control.report({.stage = "joining in " + connection.name()});
  return {query, pivot, std::move(tables), connection};
}

Decimal sum_of(const Decimal& one, const Decimal& other) {
  const int decimals = std::max(one.decimals, other.decimals);
  return {one.scaled_to(decimals) + other.scaled_to(decimals), decimals};
}

/// Takes the gains, largest first, until the goal is met.
class Prefix {
 public:
  Prefix(const Query& query, const Goal& goal) : query_(query), goal_(goal) {}

  bool takes(const Gain& gain) {
    if (!total_) start(gain.total);
    // Rounded gains may add up to the total before the last of them.
    const bool is_met = goal_.kind == Goal::Kind::Budget ? budget() <= static_cast<Cost>(gains_.size())
                                                         : k_ < *total_ && removed_ >= k_;
    has_all_ = !is_met;
    if (is_met) return false;
    gains_.push_back(gain.amount);
    removed_ = sum_of(removed_, gain.amount);
    return true;
  }

  std::optional<Pushed> finish(RelationId pivot, Database database) const {
    if (!total_) return std::nullopt;
    Pushed pushed{.decimals = std::max({total_->decimals, removed_.decimals, 0}),
                  .database = std::make_shared<const Database>(std::move(database))};
    pushed.answers = total_->scaled_to(pushed.decimals);
    const auto cost = static_cast<Cost>(gains_.size());
    const bool is_everything =
        has_all_ && (goal_.kind == Goal::Kind::Budget ? cost < budget() : k_ == *total_ || removed_ < k_);
    const Count removed =
        is_everything ? pushed.answers : std::min(pushed.answers, removed_.scaled_to(pushed.decimals));
    Solution& solution = pushed.solution;
    solution = {.k = units_reaching(k_, pushed.decimals),
                .removed = removed,
                .cost = cost,
                .lower_bound = cost,
                .method = "pushdown",
                .exact_k = k_};
    if (goal_.kind == Goal::Kind::Budget) {
      solution.budget = budget();
      solution.k = solution.removed_bound = removed;
      solution.exact_k = {removed, pushed.decimals};
    }
    std::vector<Row> rows(gains_.size());
    std::iota(rows.begin(), rows.end(), 0);
    if (!rows.empty()) solution.deletions.push_back({pivot, std::move(rows)});
    pushed.shares = Counts(std::vector<std::uint64_t>(gains_.size()));
    for (std::size_t i = 0; i < gains_.size(); ++i)
      pushed.shares.set(i, gains_[i].scaled_to(pushed.decimals));
    return pushed;
  }

 private:
  Cost budget() const {
    return std::min<Count>(goal_.numerator / goal_.denominator, Cost{1} << 53U).convert_to<Cost>();
  }

  void start(const Decimal& total) {
    total_ = total;
    if (goal_.kind != Goal::Kind::Budget) k_ = amount_of(goal_, total, query_.measure);
    const bool is_sum = query_.measure == Measure::Sum;
    if (!is_sum && goal_.kind == Goal::Kind::Answers && goal_.denominator != 1)
      throw Fault(fmt::format("{} is a count, so k must be a whole number, without a point", query_.name),
                  {.span = query_.span});
    if (k_ <= total) return;
    throw Fault(
        fmt::format("k is {}, but {} has only {}; ask for at most that, or for `all`", k_.text(), query_.name,
                    is_sum ? "a total of " + total.text() : counted(total.text(), "answer")),
        {.span = query_.span});
  }

  const Query& query_;
  const Goal& goal_;
  std::optional<Decimal> total_;
  Decimal k_;
  Decimal removed_;
  std::vector<Decimal> gains_;
  bool has_all_ = false;  ///< No row was turned down.
};

}  // namespace

std::optional<Pushed> solve_in_database(const Query& query, const Goal& goal, LoadOptions options,
                                        const Control& control) {
  const std::optional<RelationId> pivot = pivot_for(query, options);
  if (!pivot) return std::nullopt;
  const data::Snapshot snapshot(options.connection, control);
  const GainQueries queries = gain_queries(query, *pivot, *options.connection, control);
  Prefix prefix(query, goal);
  options.fetch = [&](RelationId relation, const std::vector<std::string>& wanted,
                      const data::OnRow& on_row) {
    if (relation != *pivot) return;
    // Each column is carried through the join once, and a computed one, which is never shown, not at all.
    std::vector<std::string> carried;
    for (const std::string& item : wanted) {
      const bool is_computed = std::ranges::count(query.relations[relation].columns, item, &Column::sql) > 0;
      if (!is_computed && std::ranges::count(carried, item) == 0) carried.push_back(item);
    }
    std::vector<data::CellView> cells(wanted.size(), {data::CellKind::Null, {}});
    const auto on_gain = [&](const Gain& gain) {
      for (std::size_t i = 0; i < wanted.size(); ++i) {
        const std::size_t place = std::ranges::find(carried, wanted[i]) - carried.begin();
        if (place < carried.size()) cells[i] = gain.cells[place];
      }
      return prefix.takes(gain) && on_row(cells);
    };
    queries.best_rows(goal, carried, on_gain, control);
  };
  Database database = Database::load(query, options, control);
  return prefix.finish(*pivot, std::move(database));
}

std::optional<Pushed> curve_in_database(const Query& query, LoadOptions options, const Control& control) {
  const std::optional<RelationId> pivot = pivot_for(query, options);
  if (!pivot) return std::nullopt;
  const data::Snapshot snapshot(options.connection, control);
  std::vector<Gain> gains;
  Pushed pushed;
  const auto on_gain = [&](const Gain& gain) {
    gains.push_back(gain);
    pushed.decimals = std::max({pushed.decimals, gain.amount.decimals, gain.total.decimals});
    return true;
  };
  gain_queries(query, *pivot, *options.connection, control).histogram(on_gain, control);
  if (gains.empty()) return std::nullopt;
  pushed.answers = gains.front().total.scaled_to(pushed.decimals);
  std::vector<CurvePoint>& points = pushed.curve.points;
  Count removed = 0;
  for (const Gain& gain : gains) {
    for (std::uint64_t row = 0; row < gain.rows; ++row) {
      removed = std::min<Count>(pushed.answers, removed + gain.amount.scaled_to(pushed.decimals));
      points.push_back({static_cast<Cost>(points.size() + 1), removed, removed});
    }
  }
  points.back().removed = points.back().removed_bound = pushed.answers;
  options.fetch = [](RelationId, const std::vector<std::string>&, const data::OnRow&) {};
  pushed.database = std::make_shared<const Database>(Database::load(query, options, control));
  return pushed;
}

}  // namespace delprop
