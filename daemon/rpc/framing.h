// The base protocol of LSP: a Content-Length header, a blank line, and that many bytes.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace delprop::rpc {

inline constexpr std::size_t kMaxHeaderBytes = std::size_t{8} << 10;
inline constexpr std::size_t kMaxMessageBytes = std::size_t{128} << 20;

struct Frame {
  std::string body;
  std::string fault;  ///< Why there is no body; empty for a good frame.
};

/// The body with its header.
std::string framed(std::string_view body);

/// Cuts a stream into frames, wherever its chunks happen to end. A frame that is too large is dropped as
/// it arrives; after a broken header, reading resumes at the next Content-Length.
class FrameReader {
 public:
  explicit FrameReader(std::size_t max_body = kMaxMessageBytes) : max_body_(max_body) {}

  void feed(std::string_view bytes);
  /// The next whole frame, or nothing until more bytes are fed.
  std::optional<Frame> next();

 private:
  enum class State { Header, Body, Discarding, Lost };

  std::string_view unread() const { return std::string_view(buffer_).substr(consumed_); }
  /// Returns why the header is refused, or nothing. Leaves the state at Header until it is whole.
  std::string read_header();
  std::string lose_track(std::string_view reason);
  bool discard_body();
  bool find_next_header();

  std::size_t max_body_;
  std::string buffer_;
  std::size_t consumed_ = 0;
  std::size_t body_size_ = 0;
  State state_ = State::Header;
};

}  // namespace delprop::rpc
