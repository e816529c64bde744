#include "solver/recount.h"

#include <algorithm>
#include <bit>
#include <map>
#include <optional>
#include <utility>

#include "solver/join/keys.h"
#include "solver/join/removal.h"
#include "solver/prepare/bind.h"
#include "solver/prepare/problem.h"

namespace delprop {
namespace {

std::vector<VariableId> shown_columns(const Relation& relation) {
  std::vector<VariableId> shown;
  for (VariableId place = 0; place < relation.columns.size(); ++place) {
    const ColumnKind kind = relation.columns[place].kind;
    if (kind != ColumnKind::RowId && kind != ColumnKind::Computed) shown.push_back(place);
  }
  return shown;
}

/// The value ids of a named tuple; nothing if it belongs to another relation, or has a value that is not in
/// the data.
std::optional<std::vector<ValueId>> encode(const NamedTuple& tuple, const Relation& relation,
                                           const std::vector<VariableId>& shown, const Database& database) {
  if (tuple.relation != relation.name || tuple.values.size() != shown.size()) return std::nullopt;
  std::vector<ValueId> ids;
  for (std::size_t place = 0; place < shown.size(); ++place) {
    std::optional<ValueId> id = database.find(tuple.values[place], relation.columns[shown[place]].type);
    // SQLite lets a column of numbers hold text.
    if (!id) id = database.find(tuple.values[place], ValueType::Symbol);
    // A list of deletions that another program wrote may not mark its nulls.
    const bool is_null = tuple.nulls.empty() ? !id : std::ranges::count(tuple.nulls, place) > 0;
    if (is_null && tuple.values[place] == database.text(kNullValue)) id = kNullValue;
    if (!id) return std::nullopt;
    ids.push_back(*id);
  }
  return ids;
}

/// Tuples that show the same values, and differ in their row ids.
class EqualTuples {
 public:
  EqualTuples(const Database& database, RelationId relation, std::vector<Row> tuples)
      : database_(database), tuples_(std::move(tuples)), taken_(tuples_.size()) {
    const TupleRows rows = database.rows_of(relation, tuples_);
    for (std::size_t i = 0; i < tuples_.size(); ++i)
      by_row_.emplace(rows.of(i)[0].row, Entry{rows.of(i)[0].input, i});
  }

  /// Marks as taken, and returns, the tuple at the named row, or without a row the next one that is not yet
  /// taken.
  std::optional<Row> take(const NamedTuple& named) {
    if (!named.row) {
      while (next_ < tuples_.size() && taken_[next_]) ++next_;
      return next_ < tuples_.size() ? std::optional(take_at(next_)) : std::nullopt;
    }
    const auto [first, end] = by_row_.equal_range(*named.row);
    if (first == end) return std::nullopt;
    // The name of a source depends on the folder that delprop ran in, so it only breaks ties.
    const auto same = std::find_if(first, end, [&](const auto& entry) {
      return database_.inputs()[entry.second.input].source == named.source;
    });
    return take_at((same == end ? first : same)->second.place);
  }

 private:
  struct Entry {
    std::uint32_t input;
    std::size_t place;
  };

  Row take_at(std::size_t place) {
    taken_[place] = true;
    return tuples_[place];
  }

  const Database& database_;
  std::vector<Row> tuples_;
  std::vector<bool> taken_;
  std::multimap<std::uint64_t, Entry> by_row_;
  std::size_t next_ = 0;
};

/// For each deletion i that names a tuple of this relation, sets located[i] to that tuple's id.
void locate(const BoundQuery& input, RelationId id, TupleId first_tuple,
            const std::vector<NamedTuple>& deletions, std::vector<std::optional<TupleId>>& located) {
  const Database& database = *input.database;
  const std::vector<VariableId> shown = shown_columns(input.query.relations[id]);
  Table named{.columns = std::vector<std::vector<ValueId>>(shown.size())};
  std::vector<std::size_t> indices;
  for (std::size_t i = 0; i < deletions.size(); ++i) {
    const auto ids = encode(deletions[i], input.query.relations[id], shown, database);
    if (!ids) continue;
    for (std::size_t place = 0; place < ids->size(); ++place) named.columns[place].push_back((*ids)[place]);
    indices.push_back(i);
    ++named.size;
  }
  if (named.size == 0) return;
  BoundAtom wanted = table_atom(named);
  wanted.variables = shown;
  const BoundAtom stored = table_atom(database.table(id));
  Keys keys = number_keys({&wanted, &stored}, shown);
  for (KeyId& key : keys.of_rows[1]) key = std::min(key, keys.count);
  const Grouping mentions = group_by(keys.of_rows[0], keys.count);
  const Grouping tuples = group_by(keys.of_rows[1], keys.count + 1);
  for (KeyId key = 0; key < keys.count; ++key) {
    const std::span<const Row> equal = tuples.of(key);
    if (equal.empty()) continue;
    std::optional<EqualTuples> rows;
    if (equal.size() > 1) rows.emplace(database, id, std::vector<Row>(equal.begin(), equal.end()));
    for (const std::uint32_t mention : mentions.of(key)) {
      const std::optional<Row> tuple = rows ? rows->take(deletions[indices[mention]]) : equal[0];
      if (tuple) located[indices[mention]] = first_tuple + *tuple;
    }
    // In SQL the values shown are all that the query reads, so any one of the equal rows serves. A saved
    // result may number only the rows that pass the filter.
    for (const std::uint32_t mention : mentions.of(key)) {
      const bool is_numbered = deletions[indices[mention]].row.value_or(0) > 0;
      if (located[indices[mention]] || !rows || !input.query.sql || !is_numbered) continue;
      if (const std::optional<Row> tuple = rows->take({})) located[indices[mention]] = first_tuple + *tuple;
    }
  }
}

}  // namespace

Recount recount_deletions(const BoundQuery& input, const Problem& problem,
                          const std::vector<NamedTuple>& deletions, const Control& control) {
  const std::vector<TupleId> firsts = first_tuples(input.query, *input.database);
  std::vector<std::optional<TupleId>> located(deletions.size());
  for (RelationId id = 0; id < input.query.relations.size(); ++id)
    locate(input, id, firsts[id], deletions, located);
  Recount recount;
  std::vector<TupleId> tuples;
  for (std::size_t i = 0; i < located.size(); ++i) {
    if (!located[i]) {
      recount.absent.push_back(i);
    } else if (input.instance.cost(*located[i]) == kProtected) {
      recount.forbidden.push_back(i);
    } else {
      tuples.push_back(*located[i]);
    }
  }
  std::ranges::sort(tuples);
  tuples.erase(std::unique(tuples.begin(), tuples.end()), tuples.end());
  for (const TupleId tuple : tuples) recount.cost += input.instance.cost(tuple);
  recount.deletions = group_by_relation(tuples, input);
  recount.removed = input.answers - count_surviving(input.instance, tuples, control);
  recount.side_effects = count_side_effects(input, problem, tuples, control);
  return recount;
}

std::vector<RelationDeletions> group_by_relation(const std::vector<TupleId>& tuples,
                                                 const BoundQuery& input) {
  // A bitmap sorts millions of tuples in one pass.
  std::vector<std::uint64_t> words(input.instance.tuple_count / 64 + 1);
  for (const TupleId tuple : tuples) words[tuple / 64] |= std::uint64_t{1} << tuple % 64;
  const std::vector<TupleId> firsts = first_tuples(input.query, *input.database);
  std::vector<RelationDeletions> deletions;
  RelationId relation = 0;
  for (std::size_t at = 0; at < words.size(); ++at) {
    for (std::uint64_t word = words[at]; word != 0; word &= word - 1) {
      const auto tuple = static_cast<TupleId>(at * 64 + std::countr_zero(word));
      while (tuple >= firsts[relation + 1]) ++relation;
      if (deletions.empty() || deletions.back().relation != relation) deletions.push_back({relation});
      deletions.back().tuples.push_back(tuple - firsts[relation]);
    }
  }
  return deletions;
}

std::vector<SideEffect> count_side_effects(const BoundQuery& input, const Problem& problem,
                                           const std::vector<TupleId>& deleted, const Control& control) {
  std::vector<SideEffect> effects;
  for (const Side& side : input.sides) {
    const Count removed = side.answers - count_surviving(side.instance, deleted, control);
    effects.push_back({side.name, side.answers, removed, side.instance.decimals, side.measure,
                       removed <= problem.most(loss_of(side)).value_or(removed)});
  }
  return effects;
}

}  // namespace delprop
