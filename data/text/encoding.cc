#include "data/text/encoding.h"

#include <fmt/core.h>
#include <uchardet.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cerrno>
#include <memory>

#include "base/fault.h"
#include "base/unicode.h"

namespace delprop::data {
namespace {

using namespace std::string_view_literals;

struct Mark {
  std::string_view bytes;
  std::string_view encoding;
};

// UTF-32LE's mark starts with UTF-16LE's, so it comes first.
constexpr std::array<Mark, 5> kMarks = {{{"\xef\xbb\xbf", kUtf8},
                                         {"\xff\xfe\0\0"sv, "UTF-32LE"},
                                         {"\0\0\xfe\xff"sv, "UTF-32BE"},
                                         {"\xff\xfe", "UTF-16LE"},
                                         {"\xfe\xff", "UTF-16BE"}}};

bool is_open(iconv_t handle) {
  return reinterpret_cast<std::intptr_t>(handle) != -1;
}

bool iconv_knows(const std::string& name) {
  iconv_t handle = ::iconv_open("UTF-8", name.c_str());
  if (is_open(handle)) ::iconv_close(handle);
  return is_open(handle);
}

std::optional<std::string> decode(std::string_view bytes, std::string_view encoding) {
  std::string text;
  if (!Transcoder(encoding, kUtf8).convert(bytes, text)) return std::nullopt;
  return text;
}

bool is_high(char byte) {
  return static_cast<unsigned char>(byte) >= 0x80;
}

/// Whether the bytes look like a Latin script, in which accented letters stand alone among ASCII ones. In
/// other scripts, high bytes come in runs.
bool looks_latin(std::string_view bytes) {
  std::size_t high = 0;
  std::size_t alone = 0;
  for (std::size_t at = 0; at < bytes.size(); ++at) {
    if (!is_high(bytes[at])) continue;
    ++high;
    const bool in_run =
        (at > 0 && is_high(bytes[at - 1])) || (at + 1 < bytes.size() && is_high(bytes[at + 1]));
    alone += in_run ? 0 : 1;
  }
  return 2 * alone >= high;
}

/// How often a symbol or a capital that is not ASCII stands inside a word, as when the code page is wrong.
std::size_t count_oddities(std::string_view text) {
  std::size_t count = 0;
  for (std::size_t at = 1; at < text.size(); ++at) {
    if (!is_high(text[at]) || std::isalpha(static_cast<unsigned char>(text[at - 1])) == 0) continue;
    utf8proc_int32_t code = 0;
    const auto length = utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(&text[at]),
                                         static_cast<utf8proc_ssize_t>(text.size() - at), &code);
    const bool inside =
        at + length < text.size() && std::islower(static_cast<unsigned char>(text[at + length])) != 0;
    const bool joins_words = code == U'’' || code == U'´' || code == U'–' || code == U'—' || code == 0xa0;
    count += inside && !joins_words && utf8proc_category(code) != UTF8PROC_CATEGORY_LL ? 1 : 0;
  }
  return count;
}

/// Picks the Latin code page that gives the fewest oddities. uchardet would need more text than a list of
/// names has.
std::string latin_code_page(std::string_view bytes) {
  std::string best = "ISO-8859-1";
  std::size_t fewest = bytes.size();
  for (const char* name : {"WINDOWS-1252", "WINDOWS-1250", "MACINTOSH", "CP850"}) {
    const auto text = decode(bytes, name);
    if (const std::size_t oddities = text ? count_oddities(*text) : fewest; 2 * oddities < fewest) {
      best = name;
      fewest = oddities;
    }
  }
  return best;
}

std::optional<std::string> other_code_page(std::string_view bytes) {
  const std::unique_ptr<uchardet, decltype(&uchardet_delete)> detector(uchardet_new(), &uchardet_delete);
  uchardet_handle_data(detector.get(), bytes.data(), bytes.size());
  uchardet_data_end(detector.get());
  std::string name = uchardet_get_charset(detector.get());
  if (name == "SHIFT_JIS") name = "CP932";  // Windows writes CP932, which also keeps the backslash.
  if (name.empty() || name == kUtf8 || !iconv_knows(name) || !decode(bytes, name)) return std::nullopt;
  return name;
}

}  // namespace

std::optional<std::string> known_encoding(std::string_view name) {
  std::string spelled;
  std::string bare;
  for (const unsigned char letter : name) {
    const bool separator = letter == '-' || letter == '_' || letter == ' ';
    if (std::isalnum(letter) == 0 && !separator) return std::nullopt;
    spelled += static_cast<char>(std::toupper(letter));
    if (!separator) bare += spelled.back();
  }
  if (bare.empty()) return std::nullopt;
  if (bare == "UTF8" || bare == "UTF8SIG" || bare == "UTF8BOM") return std::string(kUtf8);
  if (bare == "UTF16" || bare == "UNICODE") return "UTF-16LE";
  if (bare == "MACROMAN") return "MACINTOSH";
  if (iconv_knows(spelled)) return spelled;
  if (iconv_knows(bare)) return bare;
  return std::nullopt;
}

std::optional<Encoding> marked_encoding(std::string_view start) {
  for (const Mark& mark : kMarks) {
    if (start.starts_with(mark.bytes)) return Encoding{std::string(mark.encoding), true};
  }
  start = start.substr(0, 4096);
  // In UTF-16, ASCII characters put many zero bytes at offsets of one parity.
  std::array<std::size_t, 2> zeros{};
  for (std::size_t at = 0; at < start.size(); ++at) zeros[at % 2] += start[at] == 0 ? 1 : 0;
  const auto [fewer, more] = std::minmax(zeros[0], zeros[1]);
  if (more < 2 || 8 * more < start.size() || more <= 4 * fewer) return std::nullopt;
  return Encoding{zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE"};
}

Encoding guess_encoding(std::string_view lines) {
  constexpr std::size_t kEnoughBytes = 256 << 10;
  std::string invalid;
  std::size_t valid_lines = 0;
  std::size_t invalid_lines = 0;
  while (!lines.empty() && invalid.size() < kEnoughBytes) {
    const auto end = std::ranges::find_if(lines, [](char byte) { return byte == '\n' || byte == '\r'; });
    const std::string_view line = lines.substr(0, end - lines.begin() + 1);
    lines.remove_prefix(line.size());
    if (is_ascii(line)) continue;
    if (is_utf8(line)) {
      ++valid_lines;
    } else {
      ++invalid_lines;
      invalid += line.substr(0, kEnoughBytes);
    }
  }
  // Latin text is almost never valid UTF-8 by chance, and other scripts seldom are.
  const bool latin = looks_latin(invalid);
  if (valid_lines >= invalid_lines || (latin && valid_lines > 0)) return {};
  const auto other = latin ? std::nullopt : other_code_page(invalid);
  return {.name = other ? *other : latin_code_page(invalid), .guessed = true};
}

std::string_view byte_order_mark(const Encoding& encoding) {
  const auto* mark = std::ranges::find(kMarks, encoding.name, &Mark::encoding);
  return encoding.byte_order_mark && mark != kMarks.end() ? mark->bytes : "";
}

Transcoder::Transcoder(std::string_view from, std::string_view to)
    : handle_(::iconv_open(std::string(to).c_str(), std::string(from).c_str())) {
  if (!is_open(handle_)) throw Fault(fmt::format("this system cannot convert {} to {}", from, to));
}

Transcoder::~Transcoder() {
  ::iconv_close(handle_);
}

bool Transcoder::convert(std::string_view& input, std::string& output) {
  while (!input.empty()) {
    const std::size_t used = output.size();
    std::size_t room = 2 * input.size() + 16;
    output.resize(used + room);
    char* from = const_cast<char*>(input.data());
    char* to = output.data() + used;
    std::size_t left = input.size();
    const int error = ::iconv(handle_, &from, &left, &to, &room) == static_cast<std::size_t>(-1) ? errno : 0;
    input.remove_prefix(input.size() - left);
    output.resize(output.size() - room);
    if (error != E2BIG) return error != EILSEQ;
  }
  return true;
}

void Transcoder::finish(std::string& output) {
  std::array<char, 16> rest{};
  char* to = rest.data();
  std::size_t room = rest.size();
  ::iconv(handle_, nullptr, nullptr, &to, &room);
  output.append(rest.data(), to);
}

}  // namespace delprop::data
