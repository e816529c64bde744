// Whole text files, such as query files, in any encoding. Everything here throws Fault.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "analysis/model/limits.h"

namespace delprop {

struct Encoding {
  std::string name = "UTF-8";  ///< The encoding's name, as iconv knows it.
  bool byte_order_mark = false;
  bool guessed = false;  ///< The encoding is a legacy code page that was guessed from the bytes.

  friend bool operator==(const Encoding&, const Encoding&) = default;
};

struct DecodedText {
  std::string text;  ///< Valid UTF-8 without a byte-order mark; line ends are as they were.
  Encoding encoding;
};

/// Detects the encoding of the bytes, and decodes them. `source` names the text in messages.
DecodedText decode_text(std::string_view bytes, const std::string& source);
/// Encodes UTF-8 text, with any byte-order mark, to save a file as it was found.
std::string encode_text(std::string_view text, const Encoding& encoding);

/// Reads and decodes a file. It refuses anything but a regular file, without waiting on it.
DecodedText read_text_file(const std::string& path, std::size_t max_bytes = kMaxQueryFileBytes);
DecodedText read_standard_input(const std::string& source, std::size_t max_bytes = kMaxQueryFileBytes);

}  // namespace delprop
