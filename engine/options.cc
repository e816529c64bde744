#include "engine/options.h"

#include <algorithm>
#include <cctype>
#include <memory>

#include "base/phrases.h"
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
  items.push_back(text);
  return true;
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
        "a whole number, a percentage up to 100%, or all",
        {"all"}},
       [](Request& to, Text text) { return parse_k(text) && store(to.k, text); }},
      {{"budget", "COST", "Instead of -k: remove the most for this cost", "a cost such as 10 or 12.5"},
       [](Request& to, Text text) { return parse_budget(text) && store(to.budget, text); }},
      {{.name = "protect", .value = "RELATION", .help = "Never delete from this relation", .repeats = true},
       [](Request& to, Text text) { return add_items(to.question.protect, text); }},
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

bool set_option(Request& request, std::string_view name, const std::string& value) {
  for (const auto& [text, set] : request_options()) {
    if (text.name != name) continue;
    request.given[text.name].push_back(value);
    return set(request, value);
  }
  return false;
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
