#pragma once

#include <zlib.h>

#include <optional>
#include <string>
#include <string_view>

#include "data/text/encoding.h"
#include "data/text/output_file.h"

namespace delprop::data {

/// Writes UTF-8 text to a file in its encoding, with gzip if asked: the reverse of TextStream. Each write
/// must hold whole characters. Throws Fault.
class TextWriter {
 public:
  TextWriter(OutputFile& file, const Encoding& encoding, bool is_gzip);
  TextWriter(const TextWriter&) = delete;
  TextWriter& operator=(const TextWriter&) = delete;
  ~TextWriter();

  void write(std::string_view text);
  void finish();

 private:
  void flush(int mode);

  OutputFile& file_;
  std::optional<Transcoder> transcoder_;
  std::optional<z_stream> gzip_;
  std::string pending_;
};

}  // namespace delprop::data
