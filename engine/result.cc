#include "engine/result.h"

#include <algorithm>
#include <cassert>
#include <numeric>

namespace delprop {
namespace {

/// The places in the list of the first `most` deletions in that order.
std::vector<std::uint32_t> listed_places(const DeletionList& list, DeletionList::Order order,
                                         std::size_t most) {
  assert(most <= list.tuples.size());
  const bool ranked = order == DeletionList::Order::LargestShareFirst && list.shares;
  std::vector<std::uint32_t> places(ranked ? list.tuples.size() : most);
  std::iota(places.begin(), places.end(), 0);
  if (!ranked) return places;
  const auto rank = [&]<typename Number>(const Number&) {
    // The complement of the place makes the earlier deletion win a tie.
    const auto key = [&](std::uint32_t place) {
      return std::pair(list.shares->template as<Number>(list.first_share + place), ~place);
    };
    if (most == places.size()) {
      std::ranges::sort(places, std::greater(), key);
    } else {
      std::ranges::partial_sort(places, places.begin() + most, std::greater(), key);
    }
  };
  if (list.shares->is_small()) {
    rank(std::uint64_t{});
  } else {
    rank(Count());
  }
  places.resize(most);
  return places;
}

}  // namespace

std::vector<std::size_t> shown_columns(const Relation& relation) {
  std::vector<std::size_t> shown;
  for (std::size_t place = 0; place < relation.columns.size(); ++place) {
    const ColumnKind kind = relation.columns[place].kind;
    if (kind != ColumnKind::RowId && kind != ColumnKind::Computed) shown.push_back(place);
  }
  return shown;
}

void DeletionList::for_each(const std::function<void(const Deletion&)>& visit, Order order,
                            std::size_t most) const {
  const std::vector<std::uint32_t> places = listed_places(*this, order, std::min(most, tuples.size()));
  // The rows are looked up in one pass, for ascending tuples.
  const bool whole = places.size() == tuples.size();
  std::vector<Row> some;
  if (!whole)
    std::ranges::transform(places, std::back_inserter(some),
                           [&](std::uint32_t place) { return tuples[place]; });
  std::ranges::sort(some);
  const TupleRows rows = database->rows_of(relation, whole ? tuples : some);
  const NamedCells keys = database->keys_of(relation, whole ? tuples : some);

  const Table& table = database->table(relation);
  Deletion deletion{std::vector<std::string>(shown.size())};
  for (const std::uint32_t place : places) {
    const Row tuple = tuples[place];
    const std::size_t looked_up = whole ? place : std::ranges::lower_bound(some, tuple) - some.begin();
    deletion.nulls.clear();
    for (std::size_t i = 0; i < shown.size(); ++i) {
      const ValueId value = table.columns[shown[i]][tuple];
      deletion.values[i] = database->text(value);
      if (value == kNullValue) deletion.nulls.push_back(i);
    }
    deletion.rows = rows.of(looked_up);
    deletion.cost = table.cost(tuple);
    if (shares) deletion.share = (*shares)[first_share + place];
    if (!keys.columns.empty()) deletion.key = {keys.columns, keys.rows[looked_up]};
    if (other_columns) deletion.others = {other_columns->columns, other_columns->rows[place]};
    visit(deletion);
  }
}

}  // namespace delprop
