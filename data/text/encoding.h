#pragma once

#include <iconv.h>

#include <optional>
#include <string>
#include <string_view>

#include "data/text/text_file.h"

namespace delprop::data {

inline constexpr std::string_view kUtf8 = "UTF-8";

/// The name under which iconv knows what a user typed; empty if it does not.
std::optional<std::string> known_encoding(std::string_view name);
/// From a byte-order mark, or from the zero bytes of UTF-16.
std::optional<Encoding> marked_encoding(std::string_view start);
/// For whole lines of unmarked text: UTF-8 if it is that, or is damaged UTF-8; else the likeliest code page.
Encoding guess_encoding(std::string_view lines);
/// The bytes that a file in this encoding starts with; none unless it has a mark.
std::string_view byte_order_mark(const Encoding& encoding);

class Transcoder {
 public:
  Transcoder(std::string_view from, std::string_view to);
  Transcoder(const Transcoder&) = delete;
  Transcoder& operator=(const Transcoder&) = delete;
  ~Transcoder();

  /// Moves what it can from `input` to the end of `output`, leaving a character that is cut short.
  /// False at an invalid one.
  bool convert(std::string_view& input, std::string& output);
  /// Appends a character that was held back in case an accent followed.
  void finish(std::string& output);

 private:
  iconv_t handle_;
};

}  // namespace delprop::data
