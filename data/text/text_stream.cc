#include "data/text/text_stream.h"

#include <fmt/core.h>

#include <array>

#include "base/unicode.h"

namespace delprop::data {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kPieceBytes = 64 << 10;

struct OtherFormat {
  std::string_view magic;
  std::string_view advice;
};

constexpr std::array<OtherFormat, 9> kOtherFormats = {{
    {"SQLite format 3\0"sv, "a SQLite database; add IO=sqlite to its .input"},
    {"PK\x03\x04", "a zip archive or a workbook; unpack it, or save the sheet as CSV"},
    {"\xd0\xcf\x11\xe0", "an Excel workbook; save the sheet as CSV"},
    {"PAR1\x15", "a Parquet file; export it as CSV"},
    {"\x28\xb5\x2f\xfd", "compressed with zstd; unpack it, or use gzip"},
    {"\xfd\x37zXZ", "compressed with xz; unpack it, or use gzip"},
    {"BZh91AY&SY", "compressed with bzip2; unpack it, or use gzip"},
    {"<!DOCTYPE ", "a web page; download the data itself"},
    {"version https://git-lfs", "a Git LFS pointer; run `git lfs pull`"},
}};

template <typename Stream>
bool append_from(Stream& stream, std::string& text, std::size_t size) {
  const std::size_t used = text.size();
  text.resize(used + size);
  text.resize(used + stream.read(text.data() + used, size));
  return text.size() == used + size;
}

std::string_view whole_lines(std::string_view bytes) {
  return bytes.substr(0, bytes.find_last_of("\r\n") + 1);
}

}  // namespace

Encoding detect_encoding(const InputFile& file, const std::optional<std::string>& stated) {
  ByteStream stream(file);
  std::string top;
  const bool has_more = append_from(stream, top, kPieceBytes);
  for (const OtherFormat& format : kOtherFormats) {
    if (!top.starts_with(format.magic)) continue;
    throw Fault(fmt::format("this is not a table in text: it is {}", format.advice), {.path = file.source()});
  }
  const auto marked = marked_encoding(top);
  if (marked && (marked->byte_order_mark || !stated || stated->starts_with("UTF-16"))) return *marked;
  if (stated) return {*stated};
  if (const std::size_t zero = top.find('\0'); zero != std::string::npos) {
    throw Fault("this is not a text file: it holds a zero byte; if it is text, name its `encoding`",
                {file.source(), count_line_ends(top.substr(0, zero)) + 1});
  }
  return guess_encoding(has_more ? whole_lines(top) : top);
}

Encoding guess_encoding_throughout(const InputFile& file, const Control& control) {
  ByteStream stream(file);
  std::string evidence;
  std::string piece;
  for (bool has_more = true; has_more && evidence.size() < 64 * kPieceBytes;) {
    control.throw_if_stopped();
    has_more = append_from(stream, piece, kPieceBytes);
    std::string_view lines = whole_lines(piece);
    if (!has_more || lines.empty()) lines = piece;
    if (!is_ascii(lines)) evidence += lines;
    piece.erase(0, lines.size());
  }
  return guess_encoding(evidence);
}

TextStream::TextStream(const InputFile& file, Encoding encoding)
    : file_(file), encoding_(std::move(encoding)), bytes_(file) {
  std::array<char, 4> mark{};
  bytes_.read(mark.data(), byte_order_mark(encoding_).size());
  if (encoding_.name != kUtf8) transcoder_.emplace(encoding_.name, kUtf8);
}

std::size_t TextStream::read(char* buffer, std::size_t size) {
  if (!transcoder_) return bytes_.read(buffer, size);
  std::size_t done = 0;
  while (done < size && (delivered_ < decoded_.size() || decode_more())) {
    const std::size_t count = decoded_.copy(buffer + done, size - done, delivered_);
    delivered_ += count;
    done += count;
  }
  return done;
}

bool TextStream::append_to(std::string& text, std::size_t size) {
  return append_from(*this, text, size);
}

bool TextStream::decode_more() {
  if (ended_) return false;
  // A last carriage return stays, so that it is counted once with the line feed that may follow.
  const std::size_t done = decoded_.size() - (decoded_.ends_with('\r') ? 1 : 0);
  line_ends_ += count_line_ends(std::string_view(decoded_).substr(0, done));
  decoded_.erase(0, done);
  delivered_ = decoded_.size();
  ended_ = !append_from(bytes_, undecoded_, kPieceBytes);
  std::string_view rest = undecoded_;
  if (!transcoder_->convert(rest, decoded_) || (ended_ && !rest.empty())) {
    throw Fault(fmt::format("this line is not valid {}; name the file's `encoding`, or save it as UTF-8",
                            encoding_.name),
                {file_.source(), line_ends_ + count_line_ends(decoded_) + 1});
  }
  if (ended_) transcoder_->finish(decoded_);
  undecoded_.erase(0, undecoded_.size() - rest.size());
  return true;
}

}  // namespace delprop::data
