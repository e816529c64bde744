// A SELECT in the user's own words, for its database to run. It owes nothing to how delprop understands the
// statement, except which of its names are tables.
#pragma once

#include <functional>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "analysis/model/schema.h"

namespace delprop::plan {

struct WrittenSelect {
  /// One place where the statement names a table or a view.
  struct Mention {
    TableName name;     ///< Empty for a view that only the query file defines.
    std::string text;   ///< The name as it is written.
    std::string alias;  ///< The alias that the name implies, or nothing if the statement gives one.
    std::shared_ptr<const WrittenSelect> view;  ///< Null for a table.
  };

  /// The text before, between and after the mentions. The outermost LIMIT and OFFSET are left out.
  std::vector<std::string> text;
  std::vector<Mention> mentions;
  std::vector<std::string> columns;  ///< The names of the result's columns.
  /// Every name in the statement and in its views, in lower case. It includes "*" if a `*` or a NATURAL JOIN
  /// uses columns without naming them.
  std::set<std::string> names;
  std::set<std::string> calls;  ///< The names that a parenthesis follows, which may be calls of functions.
  bool casts_to_time = false;   ///< The statement or one of its views has a CAST to a date or a time.
};

/// The statement's text, with other names in the places of the `replaced` tables. A view that reads one of
/// them is replaced by its definition.
std::string written_sql(const WrittenSelect& select, const std::map<TableName, std::string>& replaced = {});

/// Calls `visit` for each mention of a table, in the statement and in its views.
void for_each_table(const WrittenSelect& select, const std::function<void(const TableName&)>& visit);

}  // namespace delprop::plan
