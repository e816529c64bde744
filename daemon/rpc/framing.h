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

/// Prefixes a body with its Content-Length header.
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
  /// Consumes the header if all of it has arrived, and otherwise leaves the state at Header. Returns why the
  /// frame is refused, or an empty string.
  std::string read_header();
  /// Gives up on a broken header, and returns the fault to report.
  std::string lose_track(std::string_view reason);
  /// Drops what has arrived of an oversized body. Returns whether all of it is gone.
  bool discard_body();
  /// Skips to the next Content-Length. Returns whether there is one yet.
  bool find_next_header();

  std::size_t max_body_;
  std::string buffer_;
  std::size_t consumed_ = 0;
  std::size_t body_size_ = 0;
  State state_ = State::Header;
};

}  // namespace delprop::rpc
