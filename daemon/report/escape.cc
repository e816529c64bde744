#include "daemon/report/escape.h"

#include <fmt/core.h>
#include <utf8proc.h>

#include <algorithm>

namespace delprop {
namespace {

struct Character {
  std::string_view bytes;
  int code = -1;  ///< Negative for a byte that is not UTF-8.
};

Character take_character(std::string_view& text) {
  Character character;
  const auto length = utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                                       static_cast<utf8proc_ssize_t>(text.size()), &character.code);
  if (length <= 0) character.code = -1;
  character.bytes = text.substr(0, std::max<utf8proc_ssize_t>(length, 1));
  text.remove_prefix(character.bytes.size());
  return character;
}

/// Such a character can move the cursor, reorder the text around it, or make XML ill-formed.
bool is_unsafe(int code) {
  return code < 0x20 || (code >= 0x7F && code < 0xA0) || (code >= 0x2028 && code <= 0x202E) ||
         (code >= 0x2066 && code <= 0x2069) || code == 0xFFFE || code == 0xFFFF;
}

std::string visible_escape(const Character& character) {
  if (character.code == '\n') return "\\n";
  if (character.code == '\r') return "\\r";
  if (character.code == '\t') return "\\t";
  if (character.code >= 0x80) return fmt::format("\\u{:04x}", character.code);
  return fmt::format("\\x{:02x}", static_cast<unsigned char>(character.bytes[0]));
}

std::size_t cells(const Character& character) {
  return character.code < 0 ? 1 : utf8proc_charwidth(character.code);
}

}  // namespace

std::string escape_terminal(std::string_view text) {
  std::string out;
  while (!text.empty()) {
    const Character character = take_character(text);
    if (is_unsafe(character.code)) {
      out += visible_escape(character);
    } else {
      out += character.bytes;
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
    const Character character = take_character(text);
    if (character.code == '"' || character.code == '\\') {
      out.append("\\").append(character.bytes);
    } else if (character.code == '\n' || character.code == '\r' || character.code == '\t') {
      out += visible_escape(character);
    } else if (is_unsafe(character.code)) {
      out += fmt::format("\\u{:04x}", character.code < 0 ? 0xFFFD : character.code);
    } else {
      out += character.bytes;
    }
  }
  out += '"';
}

std::size_t display_width(std::string_view text) {
  std::size_t width = 0;
  while (!text.empty()) width += cells(take_character(text));
  return width;
}

std::string shorten(std::string_view text, std::size_t width) {
  if (display_width(text) <= width) return std::string(text);
  std::string out;
  for (std::size_t used = 0;;) {
    const Character character = take_character(text);
    used += cells(character);
    if (used >= width) return out + "…";
    out += character.bytes;
  }
}

}  // namespace delprop
