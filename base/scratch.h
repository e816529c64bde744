// Temporary files that must not outlive the process, even if it ends without running its destructors.
#pragma once

#include <filesystem>

namespace delprop {

/// Registers a file or folder with `remove_scratch_paths` for as long as this object lives. The object itself
/// neither creates nor removes the path.
class ScratchPath {
 public:
  explicit ScratchPath(std::filesystem::path path);
  ScratchPath(const ScratchPath&) = delete;
  ScratchPath& operator=(const ScratchPath&) = delete;
  ~ScratchPath();

 private:
  std::filesystem::path path_;
};

/// Removes every registered path. Any thread may call this, just before it ends the process.
void remove_scratch_paths();

}  // namespace delprop
