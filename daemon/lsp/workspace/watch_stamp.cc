#include "daemon/lsp/workspace/watch_stamp.h"

#include <sys/stat.h>

#include <algorithm>
#include <chrono>

namespace delprop::lsp {

bool WatchStamp::is_recent() const {
  constexpr std::chrono::milliseconds kSettlingTime{250};
  const auto age = std::chrono::system_clock::now().time_since_epoch() - std::chrono::nanoseconds(changed);
  return std::chrono::abs(age) < kSettlingTime;
}

WatchStamp stamp_of(const std::string& path) {
  struct stat file{};
  if (stat(path.c_str(), &file) != 0) return {};
  return {file.st_ino, file.st_size, file.st_ctim.tv_sec * 1'000'000'000 + file.st_ctim.tv_nsec};
}

bool any_changed(const WatchedFiles& files) {
  return std::ranges::any_of(files, [](const auto& file) { return stamp_of(file.first) != file.second; });
}

}  // namespace delprop::lsp
