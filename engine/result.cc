#include "engine/result.h"

#include <algorithm>

namespace delprop {

void DeletionList::for_each(const std::function<void(const Deletion&)>& visit, std::size_t most) const {
  const Table& table = database->table(relation);
  const std::vector<Row> listed(tuples.begin(), tuples.begin() + std::min(most, tuples.size()));
  const TupleRows rows = database->rows_of(relation, listed);
  Deletion deletion{std::vector<std::string>(table.columns.size())};
  for (std::size_t i = 0; i < listed.size(); ++i) {
    deletion.nulls.clear();
    for (std::size_t place = 0; place < table.columns.size(); ++place) {
      const ValueId value = table.columns[place][listed[i]];
      deletion.values[place] = database->text(value);
      if (value == kNullValue) deletion.nulls.push_back(place);
    }
    deletion.rows = rows.of(i);
    deletion.cost = table.cost(listed[i]);
    visit(deletion);
  }
}

}  // namespace delprop
