#include "data/text/text_writer.h"

#include <array>

#include "base/fault.h"
#include "base/phrases.h"

namespace delprop::data {
namespace {

constexpr std::size_t kBufferBytes = 64 << 10;

}  // namespace

TextWriter::TextWriter(OutputFile& file, const Encoding& encoding, bool is_gzip)
    : file_(file), pending_(byte_order_mark(encoding)) {
  if (encoding.name != kUtf8) transcoder_.emplace(kUtf8, encoding.name);
  constexpr int kGzipWindowBits = MAX_WBITS + 16;
  constexpr int kDefaultMemoryLevel = 8;
  if (is_gzip && deflateInit2(&gzip_.emplace(), Z_DEFAULT_COMPRESSION, Z_DEFLATED, kGzipWindowBits,
                              kDefaultMemoryLevel, Z_DEFAULT_STRATEGY) != Z_OK) {
    throw std::bad_alloc();
  }
}

TextWriter::~TextWriter() {
  if (gzip_) deflateEnd(&*gzip_);
}

void TextWriter::write(std::string_view text) {
  if (!transcoder_) {
    pending_ += text;
  } else if (!transcoder_->convert(text, pending_)) {
    throw Fault(quote_value(text) + " cannot be written back in its encoding; save the input as UTF-8");
  }
  if (pending_.size() >= kBufferBytes) flush(Z_NO_FLUSH);
}

void TextWriter::finish() {
  if (transcoder_) transcoder_->finish(pending_);
  flush(Z_FINISH);
}

void TextWriter::flush(int mode) {
  if (gzip_) {
    std::array<char, kBufferBytes> packed{};
    gzip_->next_in = reinterpret_cast<Bytef*>(pending_.data());
    gzip_->avail_in = pending_.size();
    do {
      gzip_->next_out = reinterpret_cast<Bytef*>(packed.data());
      gzip_->avail_out = packed.size();
      deflate(&*gzip_, mode);
      file_.write({packed.data(), packed.size() - gzip_->avail_out});
    } while (gzip_->avail_out == 0);
  } else {
    file_.write(pending_);
  }
  pending_.clear();
}

}  // namespace delprop::data
