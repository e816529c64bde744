#pragma once

#include <string>
#include <utility>

namespace delprop::rpc {

/// Owns a file descriptor.
class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(other.release()) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor();

  int get() const { return number_; }
  int release() { return std::exchange(number_, -1); }

 private:
  int number_;
};

/// Passes on the result of a system call; if it is negative, throws std::system_error about `action`.
int checked(int result, const std::string& action);

/// Duplicates a descriptor. The copy is above the standard streams, and child processes do not inherit it.
Descriptor duplicate(int number);

/// Opens /dev/null as any standard stream that is closed, so that no other file takes its number.
void open_standard_streams();

/// Returns a private copy of standard output for the protocol's messages, and redirects whatever else is
/// printed there to standard error.
Descriptor take_standard_output();

}  // namespace delprop::rpc
