#include "engine/lineage/lineage_sql.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/fault.h"
#include "base/phrases.h"
#include "data/row_identity.h"

namespace delprop {

StoredTables::StoredTables(const Query& query, data::Connection& connection, const Control& control)
    : connection_(connection) {
  for (const Relation& relation : query.relations) {
    std::optional<data::StoredTable> table = connection.describe(relation.table, control);
    if (!table)
      throw Fault(fmt::format("the table {} is gone from {}", relation.name, connection.name()),
                  {.span = relation.span});
    tables_.push_back(std::move(*table));
  }
}

RelationId StoredTables::relation_of(const plan::FlatQuery& flat, plan::NodeId scan) const {
  return std::ranges::find(tables_, flat.scans.at(scan).table->name, &TableSchema::name) - tables_.begin();
}

std::vector<std::string> StoredTables::stable_identity(RelationId relation) const {
  data::RowIdentity identity(tables_[relation]);
  if (identity.is_whole_row) {
    // A join may hand on either of two values that it takes for equal, unless they differ in their exact
    // forms.
    std::vector<std::string> exact;
    exact.reserve(identity.sql.size());
    for (std::size_t i = 0; i < identity.sql.size(); ++i)
      exact.push_back(connection_.exact_form(identity.sql[i], identity.columns[i]).sql);
    const std::string window = fmt::format("OVER (PARTITION BY {})", comma_list(exact));
    // From `a = b`, Trino infers that any function of the two is equal too. It does not look through a
    // window.
    for (std::size_t i = 0; i < exact.size(); ++i) {
      if (exact[i] != identity.sql[i]) identity.sql[i] = fmt::format("first_value({}) {}", exact[i], window);
    }
    identity.sql.push_back("row_number() " + window);
  }
  return std::move(identity.sql);
}

std::vector<std::string> numbered(std::string_view pattern, std::size_t count) {
  std::vector<std::string> names;
  for (std::size_t i = 1; i <= count; ++i) names.push_back(fmt::format(fmt::runtime(pattern), i));
  return names;
}

std::string is_float_sql(const std::string& value, const Dialect& dialect) {
  return fmt::format("CASE WHEN {} IN ('real', 'float', 'double', 'double precision') THEN 1 ELSE 0 END",
                     fmt::format(fmt::runtime(dialect.type_name), value));
}

std::optional<Decimal> read_amount(const data::CellView& cell, bool is_float) {
  // From about this digit on, a floating-point sum depends on the order of its terms.
  constexpr int kSignificantDigits = 13;
  const std::optional<Decimal> exact = Decimal::parse(cell.text);
  return exact && is_float ? exact->rounded(kSignificantDigits) : exact;
}

}  // namespace delprop
