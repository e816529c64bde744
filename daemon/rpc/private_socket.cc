#include "daemon/rpc/private_socket.h"

#include <fmt/core.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include <cerrno>
#include <stdexcept>

namespace delprop::rpc {
namespace {

Descriptor new_socket() {
  return Descriptor(
      checked(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0), "create a socket"));
}

[[noreturn]] void refuse(const std::string& path, std::string_view reason) {
  throw std::runtime_error(fmt::format("cannot listen on {}: {}", path, reason));
}

void remove_if_abandoned(const std::string& path, const sockaddr_un& address) {
  struct stat file{};
  if (lstat(path.c_str(), &file) != 0) return;
  if (!S_ISSOCK(file.st_mode)) refuse(path, "it exists and is not a socket; choose another path");
  const Descriptor probe = new_socket();
  if (connect(probe.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0 ||
      errno != ECONNREFUSED) {
    refuse(path, "another server is using it; stop that one or choose another path");
  }
  checked(unlink(path.c_str()), "remove the old socket " + path);
}

}  // namespace

PrivateSocket::PrivateSocket(std::string path) : path_(std::move(path)), socket_(new_socket()) {
  sockaddr_un address{.sun_family = AF_UNIX};
  if (path_.size() >= sizeof address.sun_path) {
    refuse(path_, fmt::format("a socket's path must be shorter than {} bytes", sizeof address.sun_path));
  }
  path_.copy(address.sun_path, path_.size());
  remove_if_abandoned(path_, address);

  // Changing the mode afterwards would leave a moment in which anyone could connect.
  const mode_t old_mask = umask(S_IXUSR | S_IRWXG | S_IRWXO);
  const int bound = bind(socket_.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address);
  umask(old_mask);
  checked(bound, "listen on " + path_);
  checked(listen(socket_.get(), SOMAXCONN), "listen on " + path_);
}

PrivateSocket::~PrivateSocket() {
  unlink(path_.c_str());
}

}  // namespace delprop::rpc
