#include "analysis/datalog/syntax/characters.h"

#include <algorithm>
#include <array>
#include <utility>

namespace delprop {
namespace {

bool is_among(char32_t code, std::u32string_view codes) {
  return codes.find(code) != std::u32string_view::npos;
}

/// The non-ASCII code points that count as letters, as inclusive ranges.
constexpr auto kLetterRanges = std::to_array<std::pair<char32_t, char32_t>>({{0xAA, 0xAA},
                                                                             {0xB5, 0xB5},
                                                                             {0xBA, 0xBA},
                                                                             {0xC0, 0xD6},
                                                                             {0xD8, 0xF6},
                                                                             {0xF8, 0x1FFF},
                                                                             {0x2070, 0x209F},
                                                                             {0x2100, 0x214F},
                                                                             {0x2C00, 0x2DFF},
                                                                             {0x3005, 0x3007},
                                                                             {0x3040, 0xD7FF},
                                                                             {0xF900, 0xFDFF},
                                                                             {0xFE70, 0xFEFC},
                                                                             {0xFF21, 0xFF3A},
                                                                             {0xFF41, 0xFF5A},
                                                                             {0xFF66, 0xFFDC},
                                                                             {0x10000, 0x1EFFF},
                                                                             {0x20000, 0x3FFFF}});

}  // namespace

bool is_space(char32_t code) {
  if (code < 0x80) return code == ' ' || (code >= '\t' && code <= '\r');
  return (code >= 0x2000 && code <= 0x200B) ||
         is_among(code, U"\u00A0\u2028\u2029\u202F\u205F\u2060\u3000\uFEFF");
}

bool is_digit(char32_t code) {
  return code >= '0' && code <= '9';
}

bool starts_word(char32_t code) {
  if (code < 0x80)
    return (code >= 'a' && code <= 'z') || (code >= 'A' && code <= 'Z') || code == '_' || code == '?';
  return std::ranges::any_of(kLetterRanges,
                             [&](const auto& range) { return code >= range.first && code <= range.second; });
}

bool continues_word(char32_t code) {
  return starts_word(code) || is_digit(code) || code == '\'' ||
         (code >= 0x80 && is_among(code, U"’′²³¹\u200C\u200D"));
}

std::u32string_view closing_quotes(char32_t code) {
  if (code == '"') return U"\"";
  if (code == '\'') return U"'";
  if (is_among(code, U"“”„")) return U"\"“”";
  if (is_among(code, U"‘’")) return U"'‘’";
  return {};
}

}  // namespace delprop
