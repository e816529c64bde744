#include "base/escape.h"

#include <fmt/core.h>
#include <utf8proc.h>

#include <algorithm>
#include <utility>

#include "base/unicode.h"

namespace delprop {
namespace {

/// Takes the first character off the text, and gives its code and its bytes.
std::pair<char32_t, std::string_view> take_character(std::string_view& text) {
  const Character character = first_character(text);
  const std::string_view bytes = text.substr(0, character.size);
  text.remove_prefix(bytes.size());
  return {character.code, bytes};
}

/// Whether the character can move the cursor, reorder the text around it, or make XML ill-formed.
bool is_unsafe(char32_t code) {
  return code < 0x20 || (code >= 0x7F && code < 0xA0) || (code >= 0x2028 && code <= 0x202E) ||
         (code >= 0x2066 && code <= 0x2069) || code == 0xFFFE || code == 0xFFFF || code == kInvalidCharacter;
}

std::string visible_escape(char32_t code, std::string_view bytes) {
  if (code == '\n') return "\\n";
  if (code == '\r') return "\\r";
  if (code == '\t') return "\\t";
  if (bytes.size() > 1) return fmt::format("\\u{:04x}", std::uint32_t{code});
  return fmt::format("\\x{:02x}", static_cast<unsigned char>(bytes[0]));
}

std::size_t cells(char32_t code) {
  return code == kInvalidCharacter ? 1 : utf8proc_charwidth(static_cast<int>(code));
}

}  // namespace

std::string escape_terminal(std::string_view text) {
  std::string out;
  while (!text.empty()) {
    const auto [code, bytes] = take_character(text);
    if (is_unsafe(code)) {
      out += visible_escape(code, bytes);
    } else {
      out += bytes;
    }
  }
  return out;
}

std::string escape_xml(std::string_view text) {
  std::string out;
  for (const char byte : escape_terminal(text)) {
    if (std::string_view("&<>\"'").find(byte) == std::string_view::npos) {
      out += byte;
    } else {
      out += fmt::format("&#{};", static_cast<int>(byte));
    }
  }
  return out;
}

std::string escape_markdown(std::string_view text) {
  std::string out;
  for (const char byte : escape_terminal(text)) {
    if (std::string_view("\\`*_[]<>|~&#!$").find(byte) != std::string_view::npos) out += '\\';
    out += byte;
  }
  return out;
}

void append_json_string(std::string& out, std::string_view text) {
  const auto is_plain = [](unsigned char byte) {
    return byte >= 0x20 && byte < 0x7F && byte != '"' && byte != '\\';
  };
  out += '"';
  while (!text.empty()) {
    const std::size_t plain = std::ranges::find_if_not(text, is_plain) - text.begin();
    out += text.substr(0, plain);
    text.remove_prefix(plain);
    if (text.empty()) break;
    const auto [code, bytes] = take_character(text);
    if (code == '"' || code == '\\') {
      out.append("\\").append(bytes);
    } else if (code == '\n' || code == '\r' || code == '\t') {
      out += visible_escape(code, bytes);
    } else if (is_unsafe(code)) {
      out += fmt::format("\\u{:04x}", code == kInvalidCharacter ? 0xFFFD : std::uint32_t{code});
    } else {
      out += bytes;
    }
  }
  out += '"';
}

std::size_t display_width(std::string_view text) {
  std::size_t width = 0;
  while (!text.empty()) width += cells(take_character(text).first);
  return width;
}

std::string shorten(std::string_view text, std::size_t width) {
  if (display_width(text) <= width) return std::string(text);
  std::string out;
  for (std::size_t used = 0;;) {
    const auto [code, bytes] = take_character(text);
    used += cells(code);
    if (used >= width) return out + "…";
    out += bytes;
  }
}

}  // namespace delprop
