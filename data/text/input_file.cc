#include "data/text/input_file.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cctype>
#include <cerrno>
#include <system_error>

#include "base/fault.h"

namespace delprop::data {
namespace {

std::int64_t nanoseconds(const timespec& time) {
  return static_cast<std::int64_t>(static_cast<std::uint64_t>(time.tv_sec) * 1'000'000'000 + time.tv_nsec);
}

[[noreturn]] void refuse(const std::string& source, const std::string& reason) {
  throw Fault(fmt::format("cannot read {}: {}", source, reason), {.path = source});
}

const char* why_irregular(mode_t mode) {
  if (S_ISDIR(mode)) return "it is a folder; name a file in it";
  if (S_ISFIFO(mode)) return "it is a pipe, not a regular file; save its content to a file";
  return "it is a device or a socket, not a regular file";
}

}  // namespace

std::string system_error_text() {
  std::string text = std::generic_category().message(errno);
  text[0] = static_cast<char>(std::tolower(static_cast<unsigned char>(text[0])));
  return text;
}

FileStamp FileStamp::of(const std::string& path) {
  struct stat status{};
  if (::stat(path.c_str(), &status) != 0) return {};
  return {status.st_dev, status.st_ino, static_cast<std::uint64_t>(status.st_size),
          nanoseconds(status.st_mtim), nanoseconds(status.st_ctim)};
}

InputFile::InputFile(const std::string& path, std::string source) : path_(path), source_(std::move(source)) {
  // Merely opening a device can have effects, so look first; then look again, in case it was swapped.
  struct stat status{};
  if (::stat(path.c_str(), &status) != 0) refuse(source_, system_error_text());
  if (!S_ISREG(status.st_mode)) refuse(source_, why_irregular(status.st_mode));
  descriptor_ = ::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
  if (descriptor_ < 0) refuse(source_, system_error_text());
  if (::fstat(descriptor_, &status) != 0 || !S_ISREG(status.st_mode)) {
    ::close(descriptor_);
    refuse(source_, why_irregular(status.st_mode));
  }
  size_ = status.st_size;
}

InputFile::~InputFile() {
  ::close(descriptor_);
}

std::size_t InputFile::read_at(std::uint64_t offset, char* buffer, std::size_t size) const {
  size = std::min<std::uint64_t>(size, size_ - std::min(size_, offset));
  std::size_t done = 0;
  while (done < size) {
    const ssize_t count = ::pread(descriptor_, buffer + done, size - done, static_cast<off_t>(offset + done));
    if (count == 0) break;
    if (count > 0) {
      done += count;
    } else if (errno != EINTR) {
      refuse(source_, system_error_text());
    }
  }
  return done;
}

}  // namespace delprop::data
