#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "base/scratch.h"

namespace delprop {

/// A file that appears whole or not at all: it is written beside its place, and moved there by commit().
/// A symbolic link is followed, and a file that is replaced keeps its permissions. Throws Fault.
class OutputFile {
 public:
  explicit OutputFile(std::string path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void write(std::string_view bytes);
  void commit();
  /// Where the content is until commit(), for a library that writes by name.
  const std::string& draft_path() const { return draft_path_; }

 private:
  [[noreturn]] void fail() const;

  std::string path_;
  std::string target_;
  std::string draft_path_;
  std::optional<ScratchPath> scratch_;
  int descriptor_ = -1;
};

void write_whole_file(const std::string& path, std::string_view bytes);

}  // namespace delprop
