#include "daemon/rpc/json_text.h"

#include <fmt/core.h>

#include <charconv>
#include <nlohmann/json.hpp>

#include "base/unicode.h"
#include "daemon/rpc/error.h"

namespace delprop::rpc {
namespace {

constexpr std::string_view kReplacement = "\xEF\xBF\xBD";
constexpr std::size_t kEscapeBytes = 6;  // \uXXXX
constexpr unsigned kFirstHighSurrogate = 0xD800;
constexpr unsigned kFirstLowSurrogate = 0xDC00;

/// Throws Error if the text passes kMaxNesting or kMaxValues. It counts brackets and commas, so that no value
/// is built first.
void check_limits(std::string_view text) {
  std::size_t depth = 0;
  std::size_t values = 0;
  bool in_string = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char byte = text[i];
    if (byte == '"') {
      in_string = !in_string;
    } else if (in_string) {
      if (byte == '\\') ++i;
    } else if (byte == ']' || byte == '}') {
      if (depth > 0) --depth;
    } else if (byte == ',' || byte == '[' || byte == '{') {
      if (byte != ',' && ++depth > kMaxNesting)
        throw Error(ErrorCode::ParseError,
                    fmt::format("the message nests deeper than {} levels", kMaxNesting));
      if (++values > kMaxValues)
        throw Error(ErrorCode::ParseError, fmt::format("the message has more than {} values", kMaxValues));
    }
  }
}

/// Whether the text starts by escaping one of the 1,024 code units from `first` on.
bool escapes_surrogate(std::string_view text, unsigned first) {
  if (text.size() < kEscapeBytes || !text.starts_with("\\u")) return false;
  unsigned unit = 0;
  std::from_chars(text.data() + 2, text.data() + kEscapeBytes, unit, 16);
  return unit - first < 0x400;
}

/// Replaces invalid UTF-8 and the escapes of lone surrogates by U+FFFD.
std::string repair_unicode(std::string_view text) {
  std::string out;
  while (!text.empty()) {
    const bool high = escapes_surrogate(text, kFirstHighSurrogate);
    std::size_t taken = kEscapeBytes;
    if (high && escapes_surrogate(text.substr(kEscapeBytes), kFirstLowSurrogate)) {
      taken = 2 * kEscapeBytes;
      out += text.substr(0, taken);
    } else if (high || escapes_surrogate(text, kFirstLowSurrogate)) {
      out += kReplacement;
    } else if (text.starts_with("\\\\")) {
      taken = 2;
      out += text.substr(0, taken);
    } else {
      const Character character = first_character(text);
      taken = character.size;
      out += character.code == kInvalidCharacter ? kReplacement : text.substr(0, taken);
    }
    text.remove_prefix(taken);
  }
  return out;
}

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

}  // namespace delprop::rpc
