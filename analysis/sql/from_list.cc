#include "analysis/sql/from_list.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>

#include "analysis/sql/coercion.h"
#include "analysis/sql/invalid_sql.h"
#include "base/phrases.h"

namespace delprop::sql {

NameScope FromList::scope_from(std::size_t left_start) const {
  assert(left_start <= width());
  NameScope scope = scope_;
  scope.columns.erase(scope.columns.begin(), scope.columns.begin() + left_start);
  if (dialect_.is_always_lateral) scope.outer = &scope_;
  return scope;
}

void FromList::add(FromItem range, Span span) {
  for (const FromItem& other : scope_.ranges) {
    if (!is_same_name(quote_name(other.name), quote_name(range.name), dialect_)) continue;
    throw InvalidSql{{.code = "ambiguous-table",
                      .message = fmt::format("{} stands twice in this FROM. Give each an alias of its own.",
                                             quoted_text(range.name.back())),
                      .span = span}};
  }
  scope_.columns.insert(scope_.columns.end(), range.columns.begin(), range.columns.end());
  scope_.ranges.push_back(std::move(range));
}

std::vector<plan::Expr> FromList::join_by_names(const Node& join, std::size_t left_start,
                                                std::size_t right_start, Span span) {
  assert(left_start <= right_start && right_start <= width());
  std::vector<NamedColumn>& columns = scope_.columns;
  const auto place_of = [&](const std::string& name, std::size_t begin, std::size_t end) {
    while (begin < end && !is_same_name(columns[begin].name, name, dialect_)) ++begin;
    return begin;
  };
  std::vector<std::string> names;
  for (const Node* name : join.all("usingClause")) names.push_back(name->value);
  for (std::size_t i = left_start; i < right_start && join["isNatural"]; ++i) {
    const std::string& name = columns[i].name;
    if (place_of(name, left_start, i) == i && place_of(name, right_start, columns.size()) < columns.size())
      names.push_back(name);
  }
  std::vector<plan::Expr> equalities;
  std::size_t shared_end = left_start;
  for (const std::string& name : names) {
    const std::size_t left = place_of(name, left_start, right_start);
    const std::size_t right = place_of(name, right_start, columns.size());
    if (left == right_start || right == columns.size()) {
      throw InvalidSql{
          {.code = "unknown-column",
           .message = fmt::format("The {} side of this join has no column {}. Join with ON instead.",
                                  left == right_start ? "left" : "right", quoted_text(name)),
           .span = span}};
    }
    columns[left].value.span = columns[right].value.span = span;
    plan::Expr compared = columns[left].value;
    pin_collation(compared, columns[right].value, dialect_);
    equalities.push_back(
        plan::comparison(std::move(compared), Comparator::Equal, columns[right].value, span));
    // In the standard, the shared column is a new one, of the type that the two have in common.
    if (dialect_.lists_shared_columns_first)
      widen(columns[left].value, columns[right].value.typing, dialect_);
    columns.erase(columns.begin() + right);
    if (dialect_.lists_shared_columns_first && shared_end <= left) {
      std::rotate(columns.begin() + shared_end, columns.begin() + left, columns.begin() + left + 1);
      ++shared_end;
    }
  }
  return equalities;
}

}  // namespace delprop::sql
