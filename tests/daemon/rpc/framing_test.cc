#include "daemon/rpc/framing.h"

#include <gmock/gmock.h>

#include <string>
#include <vector>

namespace delprop::rpc {
namespace {

/// Each expected frame is its body, or "!" for a fault. The stream is fed in chunks of many sizes.
void check_frames(std::string_view stream, const std::vector<std::string>& expected) {
  for (const std::size_t chunk : {1, 2, 3, 7, 64, 100'000}) {
    FrameReader reader(20);
    std::vector<std::string> found;
    for (std::size_t offset = 0; offset < stream.size(); offset += chunk) {
      reader.feed(stream.substr(offset, chunk));
      while (const auto frame = reader.next()) found.push_back(frame->fault.empty() ? frame->body : "!");
    }
    EXPECT_EQ(found, expected) << "in chunks of " << chunk;
  }
}

TEST(Framing, CountsBytes) {
  check_frames(framed("é\r\n\r\n") + framed("") + framed("{}"), {"é\r\n\r\n", "", "{}"});
}

TEST(Framing, TakesHeadersAsClientsWriteThem) {
  check_frames("Content-Type: x\r\ncontent-length:1 \r\n\r\na\nCONTENT-LENGTH: 1\nX: y\n\nb", {"a", "b"});
}

TEST(Framing, WaitsForTheWholeBody) {
  check_frames("Content-Length: 5\r\n\r\nabcd", {});
}

TEST(Framing, SkipsABodyThatIsTooLarge) {
  check_frames(framed(framed("a decoy")) + framed("next"), {"!", "next"});
}

TEST(Framing, RecoversFromABrokenHeader) {
  for (const std::string length : {"-1", "x", "", "1 2", "99999999999999999999999"}) {
    check_frames("Content-Length: " + length + "\r\n\r\n{}" + framed("next"), {"!", "next"});
  }
  check_frames(std::string(3 * kMaxHeaderBytes, 'x') + framed("next"), {"!", "next"});
}

TEST(Framing, RecoversFromALengthThatIsTooShort) {
  check_frames("Content-Length: 1\r\n\r\nabc" + framed("next"), {"a", "!", "next"});
}

}  // namespace
}  // namespace delprop::rpc
