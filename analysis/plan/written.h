// A SELECT in the user's own words, for its database to run. It owes nothing to how delprop understands the
// statement, except which of its names are tables.
#pragma once

#include <functional>
#include <map>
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
    std::string alias;  ///< The alias that the statement gives, or else the one that the name implies.
    std::string
        alias_clause;  ///< The alias as it is written, with any names for the columns. It may be empty.
    std::shared_ptr<const WrittenSelect> view;  ///< Null for a table.
  };

  /// The text before, between and after the mentions. The outermost LIMIT and OFFSET are left out.
  std::vector<std::string> text;
  std::vector<Mention> mentions;
  std::vector<std::string> columns;  ///< The names of the result's columns.
  /// Every name in the statement and in its views, in lower case. It includes "*" if a `*` or a NATURAL JOIN
  /// uses columns without naming them.
  std::set<std::string> names;
  std::set<std::string> calls;  ///< The signs, and the names before a parenthesis. Each may call a function.
  /// The names in a GROUP BY, in lower case. It includes "*" if one gives a column by its position.
  std::set<std::string> grouped_names;
  bool casts_to_time = false;  ///< The statement or one of its views has a CAST to a date or a time.
};

/// A WITH query that holds some of a table's rows.
struct Replacement {
  std::string name;
  /// If these columns of a key are given, the table itself stays, and is joined to that query by them. So the
  /// database still knows the key.
  std::vector<std::string> key;
};
using Replacements = std::map<TableName, Replacement>;

/// The statement's text, with the `replaced` tables cut down to the rows of their replacements. A view that
/// reads one of them is replaced by its definition.
std::string written_sql(const WrittenSelect& select, const Replacements& replaced = {});

/// Calls `visit` for each mention of a table, in the statement and in its views.
void for_each_table(const WrittenSelect& select, const std::function<void(const TableName&)>& visit);

}  // namespace delprop::plan
