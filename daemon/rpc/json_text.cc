#include "daemon/rpc/json_text.h"

#include <fmt/core.h>
#include <utf8proc.h>

#include <array>
#include <charconv>
#include <nlohmann/json.hpp>

#include "daemon/rpc/error.h"

namespace delprop::rpc {
namespace {

constexpr std::string_view kReplacement = "\xEF\xBF\xBD";
constexpr std::size_t kEscapeBytes = 6;  // \uXXXX

void check_limits(std::string_view text) {
  std::size_t depth = 0;
  std::size_t values = 0;
  bool in_string = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char byte = text[i];
    if (byte == '"') {
      in_string = !in_string;
    } else if (in_string) {
      i += byte == '\\';
    } else if (byte == ']' || byte == '}') {
      depth -= depth > 0;
    } else if (byte != ',' && byte != '[' && byte != '{') {
      continue;
    } else if (byte != ',' && ++depth > kMaxNesting) {
      throw Error(ErrorCode::ParseError, fmt::format("the message nests deeper than {} levels", kMaxNesting));
    } else if (++values > kMaxValues) {
      throw Error(ErrorCode::ParseError, fmt::format("the message has more than {} values", kMaxValues));
    }
  }
}

/// Appends the first character, or U+FFFD for a stray byte, and returns how many bytes it took.
std::size_t copy_character(std::string& out, std::string_view text) {
  utf8proc_int32_t character = 0;
  const auto size =
      utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text), &character);
  out += size > 0 ? text.substr(0, size) : kReplacement;
  return size > 0 ? size : 1;
}

/// Whether the text starts by escaping one of the 1,024 code units from `first` on.
bool escapes_surrogate(std::string_view text, unsigned first) {
  if (text.size() < kEscapeBytes || !text.starts_with("\\u")) return false;
  unsigned unit = 0;
  std::from_chars(text.data() + 2, text.data() + kEscapeBytes, unit, 16);
  return unit - first < 0x400;
}

std::string repair_unicode(std::string_view text) {
  std::string out;
  while (!text.empty()) {
    const bool high = escapes_surrogate(text, 0xD800);
    std::size_t taken = kEscapeBytes;
    if (high && escapes_surrogate(text.substr(kEscapeBytes), 0xDC00)) {
      taken = 2 * kEscapeBytes;
      out += text.substr(0, taken);
    } else if (high || escapes_surrogate(text, 0xDC00)) {
      out += kReplacement;
    } else if (text.starts_with("\\\\")) {
      taken = 2;
      out += text.substr(0, taken);
    } else {
      taken = copy_character(out, text);
    }
    text.remove_prefix(taken);
  }
  return out;
}

constexpr auto kNeedsNoEscape = [] {
  std::array<bool, 256> plain{};
  for (int byte = ' '; byte < 0x80; ++byte) plain[byte] = byte != '"' && byte != '\\';
  return plain;
}();

}  // namespace

Json parse_json(std::string_view text) {
  check_limits(text);
  const auto parse = [](std::string_view json) { return Json::parse(json, nullptr, false); };
  Json value = parse(text);
  if (value.is_discarded()) value = parse(repair_unicode(text));
  if (value.is_discarded()) throw Error(ErrorCode::ParseError, "the message is not valid JSON");
  return value;
}

std::string to_text(const Json& value) {
  return value.dump(-1, ' ', false, Json::error_handler_t::replace);
}

void append_quoted(std::string& out, std::string_view text) {
  out += '"';
  while (true) {
    std::size_t plain = 0;
    while (plain < text.size() && kNeedsNoEscape[static_cast<unsigned char>(text[plain])]) ++plain;
    out += text.substr(0, plain);
    text.remove_prefix(plain);
    if (text.empty()) break;
    const auto byte = static_cast<unsigned char>(text.front());
    if (byte >= 0x80) {
      text.remove_prefix(copy_character(out, text));
      continue;
    }
    out += byte < ' ' ? fmt::format("\\u{:04x}", byte) : std::string{'\\', text.front()};
    text.remove_prefix(1);
  }
  out += '"';
}

}  // namespace delprop::rpc
