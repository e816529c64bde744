#pragma once

#include <iconv.h>

#include <optional>
#include <string>
#include <string_view>

#include "data/text/text_file.h"

namespace delprop::data {

inline constexpr std::string_view kUtf8 = "UTF-8";

/// Returns iconv's name for the encoding that a user typed, or nothing if iconv does not know it.
std::optional<std::string> known_encoding(std::string_view name);
/// Recognises an encoding by a byte-order mark at the start of a file, or by the zero bytes of UTF-16.
std::optional<Encoding> marked_encoding(std::string_view start);
/// Guesses the encoding of whole lines without a byte-order mark: UTF-8 if they are that, even with some
/// damage, and else the likeliest code page.
Encoding guess_encoding(std::string_view lines);
/// The bytes that a file in this encoding starts with; none unless it has a mark.
std::string_view byte_order_mark(const Encoding& encoding);

class Transcoder {
 public:
  Transcoder(std::string_view from, std::string_view to);
  Transcoder(const Transcoder&) = delete;
  Transcoder& operator=(const Transcoder&) = delete;
  ~Transcoder();

  /// Converts as much of `input` as it can, and appends that to `output`. A character that is cut short stays
  /// in `input`. Returns false at an invalid character.
  bool convert(std::string_view& input, std::string& output);
  /// Appends a character that was held back in case an accent followed.
  void finish(std::string& output);

 private:
  iconv_t handle_;
};

}  // namespace delprop::data
