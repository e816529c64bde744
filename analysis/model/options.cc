#include "analysis/model/options.h"

#include <algorithm>

#include "analysis/model/techniques.h"
#include "base/phrases.h"

namespace delprop {
namespace {

OptionText list_option(std::string name, std::string value, std::string help) {
  return {std::move(name), std::move(value), std::move(help), "names with commas between", {}, true};
}

OptionText disable_option() {
  std::vector<std::string> names;
  names.reserve(kTechniques.size());
  for (const TechniqueEntry& entry : kTechniques) names.emplace_back(entry.name);
  return {
      "disable", "TECHNIQUE", "Search without these: " + comma_list(names), "some of " + comma_list(names),
      names,     true};
}

const RequestOption* find_named_option(std::string_view name, bool (RequestOption::*is_of_kind)() const) {
  const auto found = std::ranges::find_if(request_options(), [&](const RequestOption& each) {
    return each.text.name == name && (each.*is_of_kind)();
  });
  return found == request_options().end() ? nullptr : &*found;
}

}  // namespace

// NOLINTNEXTLINE(readability-function-size): the body is one table.
const std::vector<RequestOption>& request_options() {
  using Id = OptionId;
  using Items = RequestOption::Items;
  static const std::vector<RequestOption> kOptions{
      {Id::Query, {"query", "QUERY", "The query, if the file has several", "a name"}},
      {Id::FactDir,
       {.name = "fact-dir",
        .value = "DIR",
        .help = "Where paths to data start (default: the query's folder)",
        .letter = "F"}},
      {Id::K,
       {"k",
        "N|P%|all",
        "How much to remove; on a curve, the point to mark",
        "a number, a percentage up to 100%, or all",
        {"all"}},
       "How much to remove: an amount, a share such as `50%`, or `all`."},
      {Id::Budget,
       {"budget", "COST", "Instead of -k: remove the most for this cost", "a cost such as 10 or 12.5"},
       "Remove the most for this cost."},
      {Id::Database,
       {"database", "FILE", "Where the tables are: a folder, a SQLite or DuckDB file, or a server's address",
        "a path or an address"},
       "The folder, file or server that holds the tables."},
      {Id::Language,
       {"language", "NAME", "datalog or sql (default: sql in a .sql file)", "", {"datalog", "sql"}}},
      {Id::Dialect,
       {"dialect",
        "NAME",
        "For a folder: sqlite or duckdb (default: sqlite if it can run the query)",
        "",
        {"sqlite", "duckdb"}},
       "Whether `sqlite` or `duckdb` runs the query on a folder of text files.",
       Items::None,
       true},
      {Id::Input,
       {"input",
        "TABLE:OPTIONS",
        "How to read a file, such as 'orders: dates=dmy, skip=2'",
        "a table, a colon, and OPTION=VALUE",
        {},
        true},
       "`TABLE: OPTION=VALUE`: how to read a file, with the options of `.input`.",
       Items::None,
       true},
      {Id::Only, list_option("only", "RELATION", "Delete only from these relations"),
       "Delete only from these relations.", Items::Relations, true},
      {Id::Protect, list_option("protect", "RELATION", "Never delete from these relations"),
       "Never delete from these relations.", Items::Relations, true},
      {Id::ProtectRow,
       {"protect-row",
        "ROW",
        R"(Never delete this row, such as 'hub("FRA")')",
        R"(a row such as route("A", null))",
        {},
        true},
       R"(Never delete this row, written as in a result: `route("A", "B")`.)",
       Items::None,
       true},
      {Id::Cost, list_option("cost", "RELATION.COLUMN", "The column that holds each row's cost"),
       "`RELATION.COLUMN`: the column that holds the cost of deleting each row.", Items::Costs, true},
      {Id::Lose,
       {"lose",
        "all|any",
        "An answer goes when all its matches have (the default), or when any has",
        "",
        {"all", "any"}},
       "Whether an answer goes when `all` its matches have, or as soon as `any` one has.",
       Items::None,
       true},
      {Id::Keep,
       list_option("keep", "QUERY[=N|P%]", "At least this much of another query must survive (default: all)"),
       "`QUERY`, `QUERY=N` or `QUERY=P%`: at least that much of it must survive.", Items::Queries, true},
      {Id::Spare, list_option("spare", "QUERY", "First lose the least of this query, and then pay the least"),
       "First lose as little of this query as possible, and then pay as little.", Items::Queries, true},
      {Id::Columns, list_option("columns", "NAME|all", "Also give these columns of each deleted row")},
      {Id::NoCheck, {"no-check", "", "Do not have the database check the result", "true or false"}},
      {Id::Seed, {"seed", "N", "Of the search's random choices (default: 0)", "a whole number"}},
      {Id::Disable, disable_option()},
      // The choices are in the order of Method.
      {Id::Method,
       {"method",
        "METHOD",
        "auto (the default), exact, primal-dual, greedy or ilp",
        "",
        {"auto", "exact", "primal-dual", "greedy", "ilp"}},
       "How to solve."},
      {Id::TimeLimit,
       {"time-limit", "SECONDS", "For a hard query (default: 10 with auto, else none)",
        "a number of seconds"},
       "How many seconds to search."},
      {Id::MemoryLimit,
       {"memory-limit", "SIZE", "Such as 512M or 4G (default: most of the machine's)",
        "a size such as 512M or 4G"}},
      {Id::Name, {"name"}, "In SQL, the name of the query."},
      {Id::Allow,
       {.name = "allow", .choices = {"np-hard"}},
       "`np-hard`: exempt this query from `--deny np-hard`."},
  };
  return kOptions;
}

const RequestOption* find_option(std::string_view name) {
  return find_named_option(name, &RequestOption::is_flag);
}

const RequestOption* find_setting(std::string_view name) {
  return find_named_option(name, &RequestOption::is_comment);
}

std::vector<std::string> question_options() {
  std::vector<std::string> names;
  for (const RequestOption& option : request_options()) {
    if (option.shapes_question) names.push_back(option.text.name);
  }
  return names;
}

std::string OptionText::wanted_phrase() const {
  if (!wanted.empty()) return wanted;
  if (choices.empty()) return "a " + value;
  return comma_list({choices.begin(), choices.end() - 1}) + " or " + choices.back();
}

}  // namespace delprop
