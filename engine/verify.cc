#include "engine/verify.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "data/text/column_reading.h"
#include "engine/lineage/pushdown.h"
#include "engine/options.h"
#include "engine/session.h"

namespace delprop {
namespace {

/// Updates the row number of each saved deletion from this relation that has a key, since the rows may have
/// moved. The number becomes 0 if no row has the key.
void find_keys_again(SavedResult& saved, RelationId relation, const std::string& name,
                     const Database& database) {
  std::multimap<SavedResult::Key, std::size_t> wanted;
  for (const auto& [place, key] : saved.keys) {
    if (saved.deletions[place].relation == name) wanted.emplace(key, place);
  }
  if (wanted.empty()) return;
  std::vector<Row> tuples(database.table(relation).size);
  std::iota(tuples.begin(), tuples.end(), 0);
  const NamedCells keys = database.keys_of(relation, tuples);
  if (keys.columns.empty()) return;
  std::map<std::size_t, std::optional<std::uint64_t>> old_rows;
  for (const auto& [key, place] : wanted) old_rows[place] = std::exchange(saved.deletions[place].row, 0);
  const TupleRows rows = database.rows_of(relation, tuples);
  SavedResult::Key key;
  for (const Row tuple : tuples) {
    for (std::size_t i = 0; i < keys.columns.size(); ++i) key[keys.columns[i]] = keys.rows[tuple][i];
    for (auto [at, end] = wanted.equal_range(key); at != end; ++at) {
      // Several keys may print alike, as NULLs do. Then the row that has kept its number is the one.
      std::optional<std::uint64_t>& row = saved.deletions[at->second].row;
      if (row == 0U || row != old_rows[at->second]) row = rows.of(tuple)[0].row;
    }
  }
}

/// Gives each absent deletion from a text file the values that its line is read as, if they differ from the
/// saved ones only in spelling. Releases up to 0.2.0 saved a date such as 31/01/2025, or a mark such as NA,
/// as written.
void respell_absent(SavedResult& saved, const std::vector<std::size_t>& absent, RelationId id,
                    const Relation& relation, const Database& database) {
  std::map<std::uint64_t, NamedTuple*> wanted;
  const std::vector<std::size_t> shown = shown_columns(relation);
  for (const std::size_t place : absent) {
    NamedTuple& deletion = saved.deletions[place];
    if (deletion.relation == relation.name && deletion.row && deletion.values.size() == shown.size())
      wanted[*deletion.row] = &deletion;
  }
  if (wanted.empty()) return;
  const Table& table = database.table(id);
  std::vector<Row> tuples(table.size);
  std::iota(tuples.begin(), tuples.end(), 0);
  const TupleRows rows = database.rows_of(id, tuples);
  for (const Row tuple : tuples) {
    const SourceRow& first = rows.of(tuple)[0];
    if (!wanted.contains(first.row) || database.inputs()[first.input].delimiter.empty()) continue;
    NamedTuple& deletion = *wanted.at(first.row);
    NamedTuple current{deletion.relation, {}, {}, deletion.row, deletion.source};
    for (const std::size_t column : shown) {
      if (table.columns[column][tuple] == kNullValue) current.nulls.push_back(current.values.size());
      current.values.push_back(database.text(table.columns[column][tuple]));
    }
    if (std::ranges::equal(deletion.values, current.values, data::is_spelling_of))
      deletion = std::move(current);
  }
}

/// The query with every relation protected that the deletions leave alone.
Query deleting_only(Query query, const std::vector<NamedTuple>& deletions) {
  for (Relation& relation : query.relations) {
    if (!deletions.empty() && std::ranges::count(deletions, relation.name, &NamedTuple::relation) == 0)
      relation.is_protected = true;
  }
  return query;
}

}  // namespace

VerifyResult Session::verify(Request request, SavedResult saved, const Control& control) {
  if (request.query.empty()) request.query = saved.query;
  for (const auto& [name, texts] : saved.question) {
    if (!request.given.try_emplace(name).second) continue;
    for (const std::string& text : texts) {
      if (!set_option(request, name, text))
        throw Fault(fmt::format("the saved question has a malformed {}: {}", name, text));
    }
  }
  const auto started = request.search.started.value_or(std::chrono::steady_clock::now());
  choose(request, control);
  const auto snapshot = snapshot_for_check();
  // If all the deletions are from one table, the database can count what they remove.
  const Query narrowed = deleting_only(chosen_.query, saved.deletions);
  std::optional<Lineage> named;
  if (const std::optional<RelationId> pivot = pivot_to_push_down(narrowed);
      pivot && std::ranges::count(saved.deletions, narrowed.relations[*pivot].name, &NamedTuple::relation) ==
                   std::ssize(saved.deletions)) {
    named = pushing_down(
        [&] { return named_rows_lineage(narrowed, *pivot, saved.deletions, load_options(), control); });
  }
  std::optional<std::pair<Solver, Overview>> own;
  if (named) own = solver_for(std::move(*named), control);
  VerifyResult result{own ? std::move(own->second) : overview(control), std::move(saved)};
  const Solver& solver = own ? own->first : *solver_;

  const bool has_row_numbers =
      !chosen_.database.connection || chosen_.database.connection->dialect().has_lasting_row_numbers;
  for (NamedTuple& deletion : result.saved.deletions) {
    if (!has_row_numbers) deletion.row.reset();
  }
  for (RelationId id = 0; id < result.relations.size(); ++id) {
    if (result.relations[id].by_row) find_keys_again(result.saved, id, result.relations[id].name, *database_);
  }
  const SavedResult& claimed = result.saved;
  const auto recount = [&] { return solver.recount(claimed.deletions, control); };
  result.recount = placing_faults(recount);
  if (!result.recount.absent.empty()) {
    for (RelationId id = 0; id < result.relations.size(); ++id)
      respell_absent(result.saved, result.recount.absent, id, chosen_.query.relations[id], *database_);
    result.recount = placing_faults(recount);
  }
  for (const auto& [place, key] : claimed.keys) {
    const bool is_gone = claimed.deletions[place].row == 0U;
    if (is_gone && std::ranges::count(result.recount.absent, place) == 0)
      result.recount.absent.push_back(place);
  }

  check(result, result.recount.deletions, result.recount.removed, result.recount.side_effects, started,
        control);
  const Decimal removed{result.recount.removed, result.decimals};
  const Decimal answers{result.answers, result.decimals};
  const auto is_near = [&](const Decimal& claim, const Decimal& counted) {
    // A database may have added the sum in floating point, and in another order than before.
    constexpr double kRounding = 1e-11;
    return claim == counted || ((has_lineage_ || !has_row_numbers) && result.measure == Measure::Sum &&
                                std::abs(std::stold(claim.text()) - std::stold(counted.text())) <=
                                    kRounding * std::stold(counted.text()));
  };
  result.removed_holds = !claimed.removed || is_near(*claimed.removed, removed);
  result.k_holds = !claimed.k || *claimed.k <= removed || is_near(*claimed.k, removed);
  if (claimed.cost) {
    const long double units = *claimed.cost * std::pow(10.0L, result.cost_decimals);
    constexpr long double kDoubleRounding = 1e-15L;  // The saved cost is a double.
    result.cost_holds = std::abs(units - result.recount.cost) <= kDoubleRounding * units;
  }
  for (std::size_t i = 0; i < result.recount.side_effects.size(); ++i) {
    const SideEffect& effect = result.recount.side_effects[i];
    const auto claim = claimed.side_effects.find(effect.query);
    const bool agrees =
        claim == claimed.side_effects.end() || claim->second == Decimal{effect.removed, effect.decimals};
    if (!agrees || !effect.kept) result.wrong_side_effects.push_back(i);
  }
  if (claimed.answers && !is_near(*claimed.answers, answers)) {
    result.messages.push_back(
        {.severity = Severity::Warning,
         .code = "data-changed",
         .text = fmt::format(
             "the query or its data has changed: the result was saved with a total of {}, which is now {}",
             claimed.answers->text(), answers.text())});
  }
  return result;
}

}  // namespace delprop
