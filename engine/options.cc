#include "engine/options.h"

#include <algorithm>
#include <cctype>
#include <memory>

#include "base/spelling.h"
#include "base/unicode.h"
#include "engine/saved_result.h"

namespace delprop {
namespace {

using Text = const std::string&;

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

bool disable_techniques(Request& request, const std::vector<std::string>& names, Text text) {
  return std::ranges::all_of(split_list(text), [&](Text name) {
    const auto place = parse_choice<std::size_t>(names, name);
    if (place) request.search.disabled.set(*place);
    return place.has_value();
  });
}

bool apply_option(Request& to, const RequestOption& option, Text text) {
  const std::vector<std::string>& choices = option.text.choices;
  switch (option.id) {
    case OptionId::Query:
      return store(to.query, text);
    case OptionId::FactDir:
      return store(to.data_folder, text);
    case OptionId::K:
      return store(to.k, parse_k(text));
    case OptionId::Budget:
      return store(to.budget, parse_budget(text));
    case OptionId::Database:
      return store(to.database, text);
    case OptionId::Language:
      return store(to.language, parse_choice<Language>(choices, text));
    case OptionId::Dialect:
      to.dialect = folded(text);
      return std::ranges::count(choices, to.dialect) > 0;
    case OptionId::Input:
      return parse_table_input(to.question.inputs.emplace_back(text)).has_value();
    case OptionId::NoCheck:
      to.checks = text == "false";
      return text.empty() || text == "true" || text == "false";
    case OptionId::Only:
      return add_items(to.question.only, text);
    case OptionId::Protect:
      return add_items(to.question.protect, text);
    case OptionId::ProtectRow:
      return parse_named_tuple(to.protected_rows.emplace_back(text)).has_value();
    case OptionId::Cost:
      return add_items(to.question.cost, text);
    case OptionId::Lose:
      return store(to.question.lose, parse_choice<Loss>(choices, text));
    case OptionId::Keep:
      return add_items(to.question.keep, text);
    case OptionId::Spare:
      return add_items(to.question.spare, text);
    case OptionId::Columns:
      return add_items(to.columns, text);
    case OptionId::Seed:
      return store(to.search.seed, parse_number<std::uint64_t>(text));
    case OptionId::Disable:
      return disable_techniques(to, choices, text);
    case OptionId::Method:
      return store(to.search.method, parse_choice<Method>(choices, text));
    case OptionId::TimeLimit:
      return store(to.search.time_limit, parse_number<double>(text));
    case OptionId::MemoryLimit:
      return store(to.search.memory_limit, parse_size(text));
    case OptionId::Name:
    case OptionId::Allow:
      break;  // Only the analysis reads these comments.
  }
  return false;
}

}  // namespace

bool set_option(Request& request, std::string_view name, const std::string& value) {
  const RequestOption* option = find_option(name);
  if (option == nullptr) return false;
  request.given[option->text.name].push_back(value);
  return apply_option(request, *option, value);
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

std::string field_name(std::string option) {
  for (auto dash = option.find('-'); dash != std::string::npos; dash = option.find('-'))
    option.replace(dash, 2, 1, static_cast<char>(std::toupper(option[dash + 1])));
  return option;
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
  constexpr double kMaxBytes = 0x1p62;
  if (!(amount >= 1 && amount < kMaxBytes)) return std::nullopt;
  return static_cast<std::uint64_t>(amount);
}

}  // namespace delprop
