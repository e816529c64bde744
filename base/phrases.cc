#include "base/phrases.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/unicode.h"

namespace delprop {
namespace {

/// The text between two `quote` characters, cut short if long. Invalid bytes are written in hexadecimal, and
/// invisible characters by `spell`.
std::string shown_between(char quote, std::string_view text, std::string (*spell)(std::uint32_t)) {
  constexpr int kMostCharacters = 60;
  std::string shown(1, quote);
  for (int count = 0; !text.empty() && count < kMostCharacters; ++count) {
    const Character next = first_character(text);
    if (next.code == kInvalidCharacter) {
      shown += fmt::format("\\x{:02X}", static_cast<unsigned char>(text[0]));
    } else {
      shown += is_invisible(next.code) ? spell(next.code) : std::string(text.substr(0, next.size));
    }
    text.remove_prefix(next.size);
  }
  return shown + (text.empty() ? "" : "...") + quote;
}

}  // namespace

std::string joined(const std::vector<std::string>& parts, std::string_view separator) {
  std::string text;
  for (const std::string& part : parts) text.append(&part == parts.data() ? "" : separator).append(part);
  return text;
}

std::string comma_list(const std::vector<std::string>& items) {
  return joined(items, ", ");
}

std::string and_list(const std::vector<std::string>& items) {
  constexpr std::size_t kMostItems = 20;
  const std::size_t shown = std::min(items.size(), kMostItems);
  std::string text;
  for (std::size_t i = 0; i < shown; ++i) {
    if (i > 0) text += i + 1 == items.size() ? " and " : ", ";
    text += items[i];
  }
  return shown < items.size() ? fmt::format("{} and {} more", text, items.size() - shown) : text;
}

std::string group_digits(std::string_view number) {
  const std::size_t whole = std::min(number.find('.'), number.size());
  std::string out;
  for (std::size_t at = 0; at < number.size(); ++at) {
    if (at > 0 && at < whole && (whole - at) % 3 == 0) out += ',';
    out += number[at];
  }
  return out;
}

std::string counted(std::string_view number, std::string_view noun) {
  return fmt::format("{} {}{}", group_digits(number), noun, number == "1" ? "" : "s");
}

std::string counted(std::size_t count, std::string_view noun) {
  return counted(std::to_string(count), noun);
}

std::string quoted_text(std::string_view text) {
  return shown_between('`', text, [](std::uint32_t code) { return fmt::format("U+{:04X}", code); });
}

std::string quote_value(std::string_view text) {
  return shown_between('"', text, [](std::uint32_t code) -> std::string {
    if (code == '\t' || code == '\n') return code == '\t' ? "\\t" : "\\n";
    return fmt::format("\\u{:04X}", code);
  });
}

}  // namespace delprop
