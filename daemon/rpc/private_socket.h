#pragma once

#include <string>

#include "daemon/rpc/descriptor.h"

namespace delprop::rpc {

/// A listening Unix socket that only its owner can open. The destructor removes its file.
class PrivateSocket {
 public:
  /// Listens at `path`. It replaces a socket that a dead server left there, but no other file. Throws
  /// std::runtime_error.
  explicit PrivateSocket(std::string path);
  PrivateSocket(const PrivateSocket&) = delete;
  PrivateSocket& operator=(const PrivateSocket&) = delete;
  ~PrivateSocket();

  Descriptor listener() const { return duplicate(socket_.get()); }

 private:
  std::string path_;
  Descriptor socket_;
};

}  // namespace delprop::rpc
