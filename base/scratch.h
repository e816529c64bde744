// Temporary files that must not outlive the process, even if it ends without running its destructors.
#pragma once

#include <filesystem>

namespace delprop {

/// While it lives, `remove_scratch_paths` removes this file or folder. It does not itself make or remove it.
class ScratchPath {
 public:
  explicit ScratchPath(std::filesystem::path path);
  ScratchPath(const ScratchPath&) = delete;
  ScratchPath& operator=(const ScratchPath&) = delete;
  ~ScratchPath();

 private:
  std::filesystem::path path_;
};

/// Any thread may call this, just before it ends the process.
void remove_scratch_paths();

}  // namespace delprop
