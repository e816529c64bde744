#include "daemon/rpc/framing.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <charconv>

namespace delprop::rpc {
namespace {

constexpr std::string_view kLengthField = "content-length:";
constexpr std::size_t kIdleBufferBytes = std::size_t{1} << 20;
constexpr auto kNone = std::string_view::npos;

std::size_t find_length_field(std::string_view text) {
  const auto found = std::ranges::search(
      text, kLengthField, [](unsigned char have, char wanted) { return std::tolower(have) == wanted; });
  return found.empty() ? kNone : found.begin() - text.begin();
}

std::optional<std::size_t> parse_length(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
  text = text.substr(0, text.find_last_not_of(" \t") + 1);
  std::size_t length = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), length);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return length;
}

}  // namespace

std::string framed(std::string_view body) {
  return fmt::format("Content-Length: {}\r\n\r\n", body.size()).append(body);
}

void FrameReader::feed(std::string_view bytes) {
  buffer_.erase(0, consumed_);
  consumed_ = 0;
  if (buffer_.empty() && buffer_.capacity() > kIdleBufferBytes) buffer_.shrink_to_fit();
  buffer_.append(bytes);
}

std::optional<Frame> FrameReader::next() {
  if (state_ == State::Discarding && !discard_body()) return std::nullopt;
  if (state_ == State::Lost && !find_next_header()) return std::nullopt;
  if (state_ == State::Header) {
    if (std::string fault = read_header(); !fault.empty()) return Frame{.fault = std::move(fault)};
  }
  if (state_ != State::Body || unread().size() < body_size_) return std::nullopt;
  Frame frame{.body = std::string(unread().substr(0, body_size_))};
  consumed_ += body_size_;
  state_ = State::Header;
  return frame;
}

std::string FrameReader::read_header() {
  // People who type messages by hand end the body with a line break.
  consumed_ += std::min(unread().find_first_not_of("\r\n"), unread().size());
  const std::string_view header = unread().substr(0, kMaxHeaderBytes);
  std::optional<std::size_t> length;
  std::size_t offset = 0;
  while (true) {
    const std::size_t end = header.find('\n', offset);
    if (end == kNone) return header.size() < kMaxHeaderBytes ? "" : lose_track("is longer than 8 KiB");
    std::string_view line = header.substr(offset, end - offset);
    offset = end + 1;
    if (line.ends_with('\r')) line.remove_suffix(1);
    if (line.empty()) break;
    if (find_length_field(line) == 0) length = parse_length(line.substr(kLengthField.size()));
  }
  if (!length) return lose_track("has no valid Content-Length");
  consumed_ += offset;
  body_size_ = *length;
  if (body_size_ <= max_body_) {
    state_ = State::Body;
    return "";
  }
  state_ = State::Discarding;
  return fmt::format("the message has {} bytes, and the limit is {}", body_size_, max_body_);
}

std::string FrameReader::lose_track(std::string_view reason) {
  ++consumed_;
  state_ = State::Lost;
  return fmt::format("the message's header {}", reason);
}

bool FrameReader::discard_body() {
  const std::size_t dropped = std::min(body_size_, unread().size());
  consumed_ += dropped;
  body_size_ -= dropped;
  if (body_size_ == 0) state_ = State::Header;
  return body_size_ == 0;
}

bool FrameReader::find_next_header() {
  const std::size_t found = find_length_field(unread());
  if (found == kNone) {
    // The tail may be the start of the field's name.
    consumed_ += unread().size() - std::min(unread().size(), kLengthField.size() - 1);
    return false;
  }
  consumed_ += found;
  state_ = State::Header;
  return true;
}

}  // namespace delprop::rpc
