#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>

#include "data/text/input_file.h"

namespace delprop::data {

/// A file's bytes from start to end, unpacked if it is gzip. Throws Fault.
class ByteStream {
 public:
  explicit ByteStream(const InputFile& file);
  ~ByteStream();

  bool is_gzip() const { return gzip_ != nullptr; }
  /// Fills the buffer unless the content ends first, and returns the number of bytes read.
  std::size_t read(char* buffer, std::size_t size);
  /// How far into the file reading has come.
  std::uint64_t offset() const { return offset_; }

 private:
  struct Gzip;
  std::size_t unpack(char* buffer, std::size_t size);
  bool refill();

  const InputFile& file_;
  std::uint64_t offset_ = 0;
  std::unique_ptr<Gzip> gzip_;
};

}  // namespace delprop::data
