#include "data/text/byte_stream.h"

#include <fmt/core.h>
#include <zlib.h>

#include <array>

#include "base/fault.h"
#include "data/text/limits.h"

namespace delprop::data {

struct ByteStream::Gzip {
  Gzip() {
    // Adding 16 to the window bits selects the gzip format.
    if (inflateInit2(&stream, MAX_WBITS + 16) != Z_OK) throw std::bad_alloc();
  }
  Gzip(const Gzip&) = delete;
  Gzip& operator=(const Gzip&) = delete;
  ~Gzip() { inflateEnd(&stream); }

  z_stream stream{};
  std::array<char, 1 << 16> input{};
  std::uint64_t unpacked = 0;
  bool between_members = false;  ///< One gzip member has ended, and another may follow.
};

ByteStream::ByteStream(const InputFile& file) : file_(file) {
  std::array<char, 2> magic{};
  file.read_at(0, magic.data(), magic.size());
  if (magic[0] == '\x1f' && magic[1] == '\x8b') gzip_ = std::make_unique<Gzip>();
}

ByteStream::~ByteStream() = default;

std::size_t ByteStream::read(char* buffer, std::size_t size) {
  if (gzip_) return unpack(buffer, size);
  const std::size_t count = file_.read_at(offset_, buffer, size);
  offset_ += count;
  return count;
}

bool ByteStream::refill() {
  z_stream& stream = gzip_->stream;
  stream.next_in = reinterpret_cast<Bytef*>(gzip_->input.data());
  stream.avail_in = file_.read_at(offset_, gzip_->input.data(), gzip_->input.size());
  offset_ += stream.avail_in;
  return stream.avail_in > 0;
}

std::size_t ByteStream::unpack(char* buffer, std::size_t size) {
  const Place place{.path = file_.source()};
  z_stream& stream = gzip_->stream;
  stream.next_out = reinterpret_cast<Bytef*>(buffer);
  stream.avail_out = size;
  while (stream.avail_out > 0) {
    if (stream.avail_in == 0 && !refill()) {
      if (gzip_->between_members) break;
      throw Fault("the gzip data is cut short; download or compress the file again", place);
    }
    if (gzip_->between_members && *stream.next_in == 0) {  // Archivers pad with zeros.
      ++stream.next_in;
      --stream.avail_in;
      continue;
    }
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    if (status != Z_OK && status != Z_STREAM_END) {
      throw Fault("the gzip data is damaged; download or compress the file again", place);
    }
    gzip_->between_members = status == Z_STREAM_END;
    if (gzip_->between_members) inflateReset(&stream);
  }
  const std::size_t count = size - stream.avail_out;
  gzip_->unpacked += count;
  if (gzip_->unpacked > kFreeGzipBytes && gzip_->unpacked / kMaxGzipRatio > offset_) {
    throw Fault(fmt::format("the gzip data expands more than {} times, which is the limit; if it is what you "
                            "meant, unpack it and link the result",
                            kMaxGzipRatio),
                place);
  }
  return count;
}

}  // namespace delprop::data
