#include "base/scratch.h"

#include <mutex>
#include <set>

namespace delprop {
namespace {

struct ScratchPaths {
  std::mutex mutex;
  std::multiset<std::filesystem::path> paths;
};

/// The registry of paths. It is never destroyed, since a thread may still use it while the process exits.
ScratchPaths& scratch_paths() {
  static ScratchPaths& all = *new ScratchPaths();
  return all;
}

}  // namespace

ScratchPath::ScratchPath(std::filesystem::path path) : path_(std::move(path)) {
  const std::scoped_lock lock(scratch_paths().mutex);
  scratch_paths().paths.insert(path_);
}

ScratchPath::~ScratchPath() {
  const std::scoped_lock lock(scratch_paths().mutex);
  scratch_paths().paths.extract(path_);
}

void remove_scratch_paths() {
  const std::scoped_lock lock(scratch_paths().mutex);
  for (const std::filesystem::path& path : scratch_paths().paths) {
    std::error_code ignored;
    std::filesystem::remove_all(path, ignored);
  }
}

}  // namespace delprop
