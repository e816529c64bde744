#include "data/text/text_file.h"

#include <fmt/core.h>
#include <unistd.h>

#include <array>
#include <cerrno>

#include "base/fault.h"
#include "base/phrases.h"
#include "base/unicode.h"
#include "data/text/encoding.h"
#include "data/text/input_file.h"

namespace delprop {
namespace {

void check_size(std::uint64_t size, std::size_t max_bytes, const std::string& source) {
  if (size <= max_bytes) return;
  throw Fault(
      fmt::format("{} is larger than the limit of {} MiB; keep rows in data files, linked with .input",
                  source, max_bytes >> 20),
      {.path = source});
}

}  // namespace

DecodedText decode_text(std::string_view bytes, const std::string& source) {
  const auto marked = data::marked_encoding(bytes);
  DecodedText decoded{.encoding = marked ? *marked : data::guess_encoding(bytes)};
  bytes.remove_prefix(data::byte_order_mark(decoded.encoding).size());
  if (decoded.encoding.name == data::kUtf8) {
    decoded.text = bytes.substr(0, valid_utf8_length(bytes));
    bytes.remove_prefix(decoded.text.size());
  } else {
    data::Transcoder transcoder(decoded.encoding.name, data::kUtf8);
    transcoder.convert(bytes, decoded.text);
    transcoder.finish(decoded.text);
  }
  const std::string_view text = decoded.text;
  if (const std::size_t zero = text.find('\0'); zero != std::string_view::npos) {
    throw Fault("this is not a text file: it holds a zero byte",
                {source, count_line_ends(text.substr(0, zero)) + 1});
  }
  if (!bytes.empty()) {
    throw Fault(
        fmt::format("this line is not valid {}, as the rest of the file is; save the file again as UTF-8",
                    decoded.encoding.name),
        {source, count_line_ends(text) + 1});
  }
  return decoded;
}

std::string encode_text(std::string_view text, const Encoding& encoding) {
  std::string bytes(data::byte_order_mark(encoding));
  data::Transcoder transcoder(data::kUtf8, encoding.name);
  if (!transcoder.convert(text, bytes) || !text.empty()) {
    throw Fault(fmt::format("{} cannot be written in {}", quote_value(text), encoding.name));
  }
  transcoder.finish(bytes);
  return bytes;
}

DecodedText read_text_file(const std::string& path, std::size_t max_bytes) {
  const data::InputFile file(path, path);
  check_size(file.size(), max_bytes, path);
  std::string bytes(file.size(), '\0');
  bytes.resize(file.read_at(0, bytes.data(), bytes.size()));
  return decode_text(bytes, path);
}

DecodedText read_standard_input(const std::string& source, std::size_t max_bytes) {
  std::string bytes;
  std::array<char, 1 << 16> buffer{};
  while (const ssize_t count = ::read(STDIN_FILENO, buffer.data(), buffer.size())) {
    if (count < 0 && errno == EINTR) continue;
    if (count < 0) throw Fault("cannot read standard input: " + data::system_error_text());
    bytes.append(buffer.data(), count);
    check_size(bytes.size(), max_bytes, source);
  }
  return decode_text(bytes, source);
}

}  // namespace delprop
