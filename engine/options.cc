#include "engine/options.h"

#include <algorithm>
#include <cctype>
#include <memory>

#include "base/phrases.h"
#include "base/unicode.h"
#include "engine/saved_result.h"
#include "solver/goal.h"

namespace delprop {
namespace {

using Text = const std::string&;

/// In the order of Method.
std::vector<std::string> method_names() {
  return {"auto", "exact", "primal-dual", "greedy", "ilp"};
}

template <typename Enum>
std::optional<Enum> parse_choice(const std::vector<std::string>& names, Text text) {
  const auto found = std::ranges::find(names, text);
  return found == names.end() ? std::nullopt : std::optional(static_cast<Enum>(found - names.begin()));
}

bool add_items(std::vector<std::string>& items, Text text) {
  const std::vector<std::string> added = split_list(text);
  items.insert(items.end(), added.begin(), added.end());
  return std::ranges::count(added, "") == 0;
}

std::vector<std::string> technique_names() {
  std::vector<std::string> names;
  names.reserve(kTechniques.size());
  for (const TechniqueEntry& entry : kTechniques) names.emplace_back(entry.name);
  return names;
}

bool disable_techniques(Request& request, Text text) {
  return std::ranges::all_of(split_list(text), [&](Text name) {
    const auto place = parse_choice<std::size_t>(technique_names(), name);
    if (place) request.search.disabled.set(*place);
    return place.has_value();
  });
}

OptionText list_option(std::string name, std::string value, std::string help) {
  return {std::move(name), std::move(value), std::move(help), "names with commas between", {}, true};
}

}  // namespace

const std::vector<Option<Request>>& request_options() {
  static const std::vector<Option<Request>> options{
      {{"query", "QUERY", "The query, if the file has several", "a name"},
       [](Request& to, Text text) { return store(to.query, text); }},
      {{.name = "fact-dir",
        .value = "DIR",
        .help = "Where paths to data start (default: the query's folder)",
        .letter = "F"},
       [](Request& to, Text text) { return store(to.data_folder, text); }},
      {{"k",
        "N|P%|all",
        "How much to remove; on a curve, the point to mark",
        "a number, a percentage up to 100%, or all",
        {"all"}},
       [](Request& to, Text text) { return parse_k(text, Measure::Sum) && store(to.k, text); }},
      {{"budget", "COST", "Instead of -k: remove the most for this cost", "a cost such as 10 or 12.5"},
       [](Request& to, Text text) { return parse_budget(text) && store(to.budget, text); }},
      {{"database", "FILE", "Where the tables are: a folder, a SQLite or DuckDB file, or a server's address",
        "a path or an address"},
       [](Request& to, Text text) { return store(to.database, text); }},
      {{"language", "NAME", "datalog or sql (default: sql in a .sql file)", "", {"datalog", "sql"}},
       [](Request& to, Text text) {
         return store(to.language, parse_choice<Language>({"datalog", "sql"}, text));
       }},
      {list_option("only", "RELATION", "Delete only from these relations"),
       [](Request& to, Text text) { return add_items(to.question.only, text); }},
      {list_option("protect", "RELATION", "Never delete from these relations"),
       [](Request& to, Text text) { return add_items(to.question.protect, text); }},
      {{"protect-row",
        "ROW",
        R"(Never delete this row, such as 'hub("FRA")')",
        R"(a row such as route("A", null))",
        {},
        true},
       [](Request& to, Text text) {
         return parse_named_tuple(to.protected_rows.emplace_back(text)).has_value();
       }},
      {list_option("cost", "RELATION.COLUMN", "The column that holds each row's cost"),
       [](Request& to, Text text) { return add_items(to.question.cost, text); }},
      {{"lose",
        "all|any",
        "An answer goes when all its matches have (the default), or when any has",
        "",
        {"all", "any"}},
       [](Request& to, Text text) {
         return store(to.question.lose, parse_choice<Loss>({"all", "any"}, text));
       }},
      {list_option("keep", "QUERY[=N|P%]", "At least this much of another query must survive (default: all)"),
       [](Request& to, Text text) { return add_items(to.question.keep, text); }},
      {list_option("spare", "QUERY", "First lose the least of this query, and then pay the least"),
       [](Request& to, Text text) { return add_items(to.question.spare, text); }},
      {list_option("columns", "NAME|all", "Also give these columns of each deleted row"),
       [](Request& to, Text text) { return add_items(to.columns, text); }},
      {{"seed", "N", "Of the search's random choices (default: 0)", "a whole number"},
       [](Request& to, Text text) { return store(to.search.seed, parse_number<std::uint64_t>(text)); }},
      {{"disable", "TECHNIQUE", "Search without these: " + comma_list(technique_names()),
        "some of " + comma_list(technique_names()), technique_names(), true},
       disable_techniques},
      {{"method", "METHOD", "auto (the default), exact, primal-dual, greedy or ilp", "", method_names()},
       [](Request& to, Text text) {
         return store(to.search.method, parse_choice<Method>(method_names(), text));
       }},
      {{"time-limit", "SECONDS", "For a hard query (default: 10 with auto, else none)",
        "a number of seconds"},
       [](Request& to, Text text) { return store(to.search.time_limit, parse_number<double>(text)); }},
      {{"memory-limit", "SIZE", "Such as 512M or 4G (default: most of the machine's)",
        "a size such as 512M or 4G"},
       [](Request& to, Text text) { return store(to.search.memory_limit, parse_size(text)); }},
  };
  return options;
}

const OptionText* find_option(std::string_view name) {
  const auto found = std::ranges::find(request_options(), name,
                                       [](const auto& row) -> std::string_view { return row.text.name; });
  return found == request_options().end() ? nullptr : &found->text;
}

bool set_option(Request& request, std::string_view name, const std::string& value) {
  for (const auto& [text, set] : request_options()) {
    if (text.name != name) continue;
    request.given[text.name].push_back(value);
    return set(request, value);
  }
  return false;
}

std::vector<std::string> split_list(std::string_view text) {
  std::vector<std::string> items;
  bool quoted = false;
  std::size_t begin = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '"') quoted = !quoted;
    if (text[at] == '\\' && quoted) {
      ++at;
    } else if (text[at] == ',' && !quoted) {
      items.emplace_back(trim(text.substr(begin, at - begin)));
      begin = at + 1;
    }
  }
  items.emplace_back(trim(text.substr(begin)));
  return items;
}

const std::vector<std::string>& question_options() {
  static const std::vector<std::string> names{"only", "protect", "protect-row", "cost",
                                              "lose", "keep",    "spare"};
  return names;
}

std::string field_name(std::string option) {
  for (auto dash = option.find('-'); dash != std::string::npos; dash = option.find('-'))
    option.replace(dash, 2, 1, static_cast<char>(std::toupper(option[dash + 1])));
  return option;
}

std::string OptionText::wanted_phrase() const {
  if (!wanted.empty()) return wanted;
  if (choices.empty()) return "a " + value;
  return comma_list({choices.begin(), choices.end() - 1}) + " or " + choices.back();
}

std::optional<std::uint64_t> parse_size(std::string_view text) {
  double amount = 0;
  const char* const end = text.data() + text.size();
  const auto [rest, error] =
      std::from_chars(std::to_address(text.begin()), end, amount, std::chars_format::fixed);
  if (error != std::errc()) return std::nullopt;

  std::string unit;
  for (const char letter : std::string_view(rest, end)) {
    if (letter != ' ') unit += static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  }
  if (!unit.empty() && unit != "b") {
    const std::size_t power = std::string_view("kmgt").find(unit[0]);
    const std::string suffix = unit.substr(1);
    if (power == std::string_view::npos || !(suffix.empty() || suffix == "b" || suffix == "ib"))
      return std::nullopt;
    amount = std::ldexp(amount, 10 * (static_cast<int>(power) + 1));
  }
  if (!(amount >= 1 && amount < 0x1p62)) return std::nullopt;
  return static_cast<std::uint64_t>(amount);
}

}  // namespace delprop
