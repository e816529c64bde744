#include "daemon/report/tuple_text.h"

#include <algorithm>
#include <cassert>
#include <cctype>

#include "base/escape.h"
#include "base/phrases.h"

namespace delprop {
namespace {

std::string value_text(const std::string& value) {
  constexpr std::size_t kWidest = 80;
  const auto is_plain = [](unsigned char byte) {
    return std::isalnum(byte) != 0 || byte == '_' || byte == '.' || byte == '-';
  };
  if (!value.empty() && std::ranges::all_of(value, is_plain)) return shorten(value, kWidest);
  std::string quoted;
  for (const char byte : value) {
    if (byte == '"' || byte == '\\') quoted += '\\';
    quoted += byte;
  }
  return '"' + shorten(escape_terminal(quoted), kWidest) + '"';
}

}  // namespace

std::string tuple_text(std::string_view relation, const std::vector<std::string>& values,
                       const std::vector<std::string>& names) {
  assert(names.size() <= values.size());
  std::vector<std::string> texts(values.size());
  std::ranges::transform(values, texts.begin(), value_text);
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (!names[i].empty()) texts[i].insert(0, value_text(names[i]) + ": ");
  }
  return escape_terminal(relation) + "(" + joined(texts, ", ") + ")";
}

}  // namespace delprop
