#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

namespace delprop::data {

/// Enough of a file's status to notice that it has changed. All zero for a missing file.
struct FileStamp {
  std::uint64_t device = 0;
  std::uint64_t inode = 0;
  std::uint64_t size = 0;
  std::int64_t modified = 0;
  std::int64_t changed = 0;

  static FileStamp of(const std::string& path);
  bool exists() const { return inode != 0; }
  bool is_same_file(const FileStamp& other) const {
    return exists() && device == other.device && inode == other.inode;
  }
  friend bool operator==(const FileStamp&, const FileStamp&) = default;
};

/// A regular file, read with pread: a mapping would crash if the file shrank.
class InputFile {
 public:
  /// Throws Fault for anything but a readable regular file, and never waits.
  InputFile(const std::string& path, std::string source);
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;
  ~InputFile();

  /// Fills the buffer unless the file ends first, and returns the number of bytes read. Bytes that were
  /// appended after the file was opened are not read. Thread-safe.
  std::size_t read_at(std::uint64_t offset, char* buffer, std::size_t size) const;
  std::uint64_t size() const { return size_; }
  const std::string& path() const { return path_; }
  /// The file's name in messages.
  const std::string& source() const { return source_; }

 private:
  std::string path_;
  std::string source_;
  int descriptor_ = -1;
  std::uint64_t size_ = 0;
};

/// What errno says, starting in lower case.
std::string system_error_text();

}  // namespace delprop::data
