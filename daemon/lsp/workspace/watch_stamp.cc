#include "daemon/lsp/workspace/watch_stamp.h"

#include <sys/stat.h>

#include <chrono>

namespace delprop::lsp {

bool WatchStamp::is_recent() const {
  const auto age = std::chrono::system_clock::now().time_since_epoch() - std::chrono::nanoseconds(changed);
  return std::chrono::abs(age) < std::chrono::milliseconds(250);
}

WatchStamp stamp_of(const std::string& path) {
  struct stat file{};
  if (stat(path.c_str(), &file) != 0) return {};
  return {file.st_ino, file.st_size, file.st_ctim.tv_sec * 1'000'000'000 + file.st_ctim.tv_nsec};
}

}  // namespace delprop::lsp
