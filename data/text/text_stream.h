#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

#include "base/control.h"
#include "data/text/byte_stream.h"
#include "data/text/encoding.h"

namespace delprop::data {

/// Detects the encoding from the top of the file. A byte-order mark wins over `stated`. Throws Fault if the
/// file is not text.
Encoding detect_encoding(const InputFile& file, const std::optional<std::string>& stated);
/// Guesses the encoding from all of a file whose top passed for UTF-8.
Encoding guess_encoding_throughout(const InputFile& file, const Control& control);

/// A file's text as UTF-8, without a byte-order mark. A file that is said to be UTF-8 is passed on
/// unchecked, so that cells which nobody uses cost nothing. Throws Fault.
class TextStream {
 public:
  TextStream(const InputFile& file, Encoding encoding);

  /// Fills the buffer unless the text ends first, and returns the number of bytes read.
  std::size_t read(char* buffer, std::size_t size);
  /// Appends up to `size` bytes to `text`. Returns false if the stream ended first.
  bool append_to(std::string& text, std::size_t size);

  /// Whether the text is the file's own bytes after the mark, and so can be read from any offset.
  bool is_verbatim() const { return !bytes_.is_gzip() && !transcoder_; }
  std::uint64_t file_offset() const { return bytes_.offset(); }

 private:
  bool decode_more();

  const InputFile& file_;
  Encoding encoding_;
  ByteStream bytes_;
  std::optional<Transcoder> transcoder_;
  std::string undecoded_;
  std::string decoded_;
  std::size_t delivered_ = 0;    ///< How many bytes of `decoded_` have been read.
  std::uint64_t line_ends_ = 0;  ///< How many line ends came before `decoded_`.
  bool ended_ = false;
};

}  // namespace delprop::data
