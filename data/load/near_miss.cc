#include "data/load/near_miss.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <unordered_map>

#include "base/phrases.h"
#include "base/unicode.h"
#include "data/text/numbers.h"

namespace delprop {
namespace {

/// The most values taken from the shorter column. That is enough to find an example, in bounded memory.
constexpr std::size_t kMostValues = 100'000;

/// A looser way to compare values, by a normalized key, with the words that describe it in a message.
struct Normalization {
  std::optional<std::string> (*key)(std::string_view);
  std::string_view condition;
  std::string_view advice;
};

constexpr std::array<Normalization, 3> kNormalizations = {{
    {[](std::string_view text) { return std::optional<std::string>(trim(text)); },
     "after trimming the spaces around them",
     "remove the spaces, or set rfc4180=true to trim unquoted cells"},
    {[](std::string_view text) { return std::optional(fold_case(trim(text))); },
     "if letter case were ignored", "spell them alike"},
    {data::canonical_number, "if they were read as numbers", "declare the columns as number or float"},
}};

std::vector<ValueId> distinct_values(std::vector<ValueId> column) {
  std::ranges::sort(column);
  column.erase(std::unique(column.begin(), column.end()), column.end());
  std::erase(column, kNullValue);
  return column;
}

}  // namespace

std::optional<std::string> explain_near_miss(const Database& database, const std::vector<ValueId>& left,
                                             const std::vector<ValueId>& right) {
  std::vector<ValueId> few = distinct_values(left);
  std::vector<ValueId> many = distinct_values(right);
  const bool swapped = few.size() > many.size();
  if (swapped) few.swap(many);
  few.resize(std::min(few.size(), kMostValues));
  for (const Normalization& normalization : kNormalizations) {
    std::unordered_map<std::string, ValueId> keys;
    for (const ValueId value : few) {
      if (auto key = normalization.key(database.text(value))) keys.emplace(std::move(*key), value);
    }
    for (const ValueId value : many) {
      const auto key = normalization.key(database.text(value));
      const auto match = key ? keys.find(*key) : keys.end();
      if (match == keys.end()) continue;
      return fmt::format("they would {} ({} and {}); {}", normalization.condition,
                         quote_value(database.text(swapped ? value : match->second)),
                         quote_value(database.text(swapped ? match->second : value)), normalization.advice);
    }
  }
  return std::nullopt;
}

}  // namespace delprop
