#include "data/text/output_file.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <utility>

#include "base/fault.h"
#include "data/text/input_file.h"

namespace delprop {

OutputFile::OutputFile(std::string path) : path_(std::move(path)) {
  const std::unique_ptr<char, decltype(&std::free)> real(::realpath(path_.c_str(), nullptr), &std::free);
  target_ = real ? real.get() : path_;
  struct stat status{};
  const bool replaces = ::stat(path_.c_str(), &status) == 0;
  if (replaces && !S_ISREG(status.st_mode)) {
    throw Fault(fmt::format("cannot write {}: it is not a regular file", path_));
  }
  if (replaces && ::access(target_.c_str(), W_OK) != 0) fail();
  const std::string folder = target_.substr(0, target_.rfind('/') + 1);
  for (int attempt = 0; descriptor_ < 0; ++attempt) {
    draft_path_ = fmt::format("{}.delprop-{}-{}.tmp", folder, ::getpid(), attempt);
    descriptor_ =
        ::open(draft_path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, replaces ? 0600 : 0666);
    if (descriptor_ < 0 && errno != EEXIST) fail();
  }
  scratch_.emplace(draft_path_);
  if (replaces) ::fchmod(descriptor_, status.st_mode & 0777);
}

OutputFile::~OutputFile() {
  ::close(descriptor_);
  if (!draft_path_.empty()) ::unlink(draft_path_.c_str());
}

void OutputFile::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(descriptor_, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) fail();
    if (count > 0) bytes.remove_prefix(count);
  }
}

void OutputFile::commit() {
  if (::fsync(descriptor_) != 0 || std::rename(draft_path_.c_str(), target_.c_str()) != 0) fail();
  draft_path_.clear();
}

void OutputFile::fail() const {
  throw Fault(fmt::format("cannot write {}: {}", path_, data::system_error_text()));
}

void write_whole_file(const std::string& path, std::string_view bytes) {
  OutputFile file(path);
  file.write(bytes);
  file.commit();
}

}  // namespace delprop
