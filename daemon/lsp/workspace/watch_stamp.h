#pragma once

#include <cstdint>
#include <string>

namespace delprop::lsp {

/// Tells whether a file changed, without opening it. All zero for a file that is not there.
struct WatchStamp {
  std::uint64_t inode = 0;
  std::int64_t size = 0;
  std::int64_t changed = 0;  ///< Nanoseconds since the epoch.

  /// The file may still have been growing when this was taken, or change again within one tick of the clock.
  bool is_recent() const;
  friend bool operator==(const WatchStamp&, const WatchStamp&) = default;
};

WatchStamp stamp_of(const std::string& path);

}  // namespace delprop::lsp
