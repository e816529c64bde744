#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace delprop::lsp {

/// Tells whether a file changed, without opening it. All zero for a file that is not there.
struct WatchStamp {
  std::uint64_t inode = 0;
  std::int64_t size = 0;
  std::int64_t changed = 0;  ///< The file's ctime, in nanoseconds since the epoch.

  /// Whether the file changed too recently for the stamp to be trusted: it may still be growing, or change
  /// again within one tick of the clock.
  bool is_recent() const;
  friend bool operator==(const WatchStamp&, const WatchStamp&) = default;
};

WatchStamp stamp_of(const std::string& path);

/// Paths, each with the stamp that its file had when it was read.
using WatchedFiles = std::vector<std::pair<std::string, WatchStamp>>;

bool any_changed(const WatchedFiles& files);

}  // namespace delprop::lsp
