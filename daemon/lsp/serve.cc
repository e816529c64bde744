#include "daemon/lsp/serve.h"

#include <fmt/core.h>
#include <malloc.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <list>

#include "daemon/lsp/process.h"
#include "daemon/lsp/server.h"
#include "daemon/rpc/private_socket.h"

namespace delprop {
namespace lsp {
namespace {

/// How long a client that is leaving has to read its last replies.
constexpr std::chrono::seconds kDrainTime{2};
constexpr std::chrono::milliseconds kParentCheckInterval{500};

/// A server and the stream that it talks through.
class EditorConnection {
 public:
  /// `on_closed` gets the exit status, and may destroy the connection.
  EditorConnection(rpc::EventLoop& loop, std::unique_ptr<rpc::Stream> stream, const Settings& defaults,
                   std::function<void(EditorConnection&, int)> on_closed)
      : loop_(loop),
        stream_(std::move(stream)),
        server_(loop, defaults,
                {.write = [this](std::string bytes) { stream_->write(std::move(bytes)); },
                 .on_exit = [this] { close(); }}),
        on_closed_(std::move(on_closed)) {
    stream_->read(
        [this](std::string_view bytes) {
          try {
            server_.receive(bytes);
          } catch (const std::exception& fault) {
            // Only a lack of memory gets this far. The other clients of a daemon carry on.
            fmt::print(stderr, "delprop: error: closing a connection: {}\n", fault.what());
            close();
          }
        },
        [this] { close(); });
  }

 private:
  /// Stops the server, and calls `on_closed_` once the last replies are sent or kDrainTime has passed.
  void close() {
    if (close_timer_) return;
    server_.stop();
    const auto close_after = [this](std::chrono::milliseconds delay) {
      close_timer_ =
          loop_.after(delay, [this, on_closed = on_closed_] { on_closed(*this, server_.exit_status()); });
    };
    close_after(kDrainTime);
    stream_->finish([close_after] { close_after({}); });
  }

  rpc::EventLoop& loop_;
  std::unique_ptr<rpc::Stream> stream_;
  Server server_;
  std::function<void(EditorConnection&, int)> on_closed_;
  rpc::Subscription close_timer_;
};

class Daemon {
 public:
  explicit Daemon(const ServeOptions& options)
      : options_(options),
        defaults_{
            .data_folder = options.data_folder.empty() ? "" : std::filesystem::absolute(options.data_folder),
            .time_limit = options.time_limit,
            .memory_limit = options.memory_limit},
        signals_(loop_.on_signal({SIGINT, SIGTERM, SIGHUP}, [this] { loop_.stop(); })) {
    if (options.client_process) watch_parent();
  }

  int serve_stdio() {
    int status = 1;
    const EditorConnection connection(loop_,
                                      loop_.open(rpc::duplicate(STDIN_FILENO), rpc::take_standard_output()),
                                      defaults_, [&](EditorConnection&, int exit_status) {
                                        status = exit_status;
                                        loop_.stop();
                                      });
    loop_.run();
    return status;
  }

  int listen() {
    const rpc::PrivateSocket socket(options_.socket);
    std::list<EditorConnection> connections;
    const auto forget = [&](EditorConnection& closed, int) {
      connections.remove_if([&](const EditorConnection& other) { return &other == &closed; });
    };
    const auto accepting = loop_.on_connection(socket.listener(), [&](rpc::Descriptor client) {
      try {
        connections.emplace_back(loop_, loop_.open(std::move(client)), defaults_, forget);
      } catch (const std::exception& fault) {
        fmt::print(stderr, "delprop: error: refusing a connection: {}\n", fault.what());
      }
    });
    fmt::print(stderr, "delprop: listening on {}\n", options_.socket);
    loop_.run();
    return 0;
  }

 private:
  void watch_parent() {
    watching_ = loop_.after(kParentCheckInterval, [this] {
      if (!is_running(*options_.client_process)) return loop_.stop();
      watch_parent();
    });
  }

  const ServeOptions& options_;
  Settings defaults_;
  rpc::EventLoop loop_;
  rpc::Subscription signals_;
  rpc::Subscription watching_;
};

}  // namespace
}  // namespace lsp

int serve(const ServeOptions& options) {
  try {
    std::signal(SIGPIPE, SIG_IGN);
    // Each keystroke frees a few megabytes that the next one needs, so the allocator keeps that much.
    mallopt(M_MMAP_THRESHOLD, 4 << 20);
    mallopt(M_TRIM_THRESHOLD, 16 << 20);
    rpc::open_standard_streams();
    lsp::Daemon daemon(options);
    return options.socket.empty() ? daemon.serve_stdio() : daemon.listen();
  } catch (const std::exception& fault) {
    fmt::print(stderr, "delprop: error: {}\n", fault.what());
    return 1;
  }
}

}  // namespace delprop
