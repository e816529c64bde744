#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "base/escape.h"
#include "base/phrases.h"
#include "base/unicode.h"
#include "data/export/deleted_rows.h"
#include "data/export/statements.h"

namespace delprop {
namespace data {
namespace {

/// Files of one relation that were given one `name` are the parts of one table.
bool are_parts_of_one_table(const Link& link, const Link& other) {
  const auto is_named_file = [](const Link& part) { return !part.is_table() && part.options.table; };
  return link.relation == other.relation && is_named_file(link) && is_named_file(other);
}

void warn_of_equal_table_names(const std::vector<DeletedRows>& deleted, std::vector<Notice>& notices) {
  std::set<std::string> reported;
  for (const DeletedRows& rows : deleted) {
    if (rows.lines.empty()) continue;
    const Link& link = *rows.link;
    const std::string name = fold_case(table_name(link));
    const auto clash = std::ranges::find_if(deleted, [&](const DeletedRows& other) {
      return other.link->name != link.name && !other.link->stamp.is_same_file(link.stamp) &&
             fold_case(table_name(*other.link)) == name && !are_parts_of_one_table(link, *other.link);
    });
    if (clash == deleted.end() || !reported.insert(name).second) continue;
    const Link& other = *clash->link;
    notices.push_back({Severity::Warning,
                       "same-table-name",
                       fmt::format("the table {} stands for both {} and {} in the SQL; {}",
                                   quote_value(table_name(link)), link.name, other.name,
                                   link.is_table() && other.is_table()
                                       ? "run each part only on the database that its comment names"
                                       : "set `name` in the .input of a file to name its table"),
                       {.path = link.name}});
  }
}

}  // namespace
}  // namespace data

SqlScript deletion_script(const Database& database, const std::vector<RelationDeletions>& deletions,
                          const Control& control) {
  SqlScript script;
  bool is_transaction = true;
  std::string_view preamble;
  const auto deleted = data::find_deleted_rows(database, deletions, script.notices, control);
  data::warn_of_equal_table_names(deleted, script.notices);
  for (const data::DeletedRows& rows : deleted) {
    if (rows.lines.empty()) continue;
    const data::TableSource* table = rows.link->source->table();
    if (table != nullptr) {
      const Dialect& dialect = table->connection()->dialect();
      is_transaction &=
          dialect.has_transactions && !(dialect.checks_references_eagerly && rows.is_referred_to);
      if (!dialect.script_preamble.empty()) preamble = dialect.script_preamble;
    }
    script.text += fmt::format("-- {}, read from {}\n{}", escape_terminal(rows.link->relation_name),
                               escape_terminal(rows.link->name),
                               data::delete_statements(*rows.link, rows.lines, control));
    if (rows.link->source->schema().view.empty()) continue;
    script.notices.push_back(
        {Severity::Warning,
         "view-source",
         data::table_name(*rows.link) +
             " is a view, and the script may need an INSTEAD OF trigger to delete from it",
         {.path = rows.link->name}});
  }
  data::require_fresh(database);
  if (is_transaction) script.text = "BEGIN;\n" + script.text + "COMMIT;\n";
  if (!is_ascii(script.text)) script.text.insert(0, preamble);
  return script;
}

}  // namespace delprop
