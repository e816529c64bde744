#include "daemon/rpc/event_loop.h"

#include <sys/socket.h>
#include <sys/wait.h>

#include <array>
#include <boost/asio/io_context.hpp>
#include <boost/asio/posix/stream_descriptor.hpp>
#include <boost/asio/signal_set.hpp>
#include <boost/asio/steady_timer.hpp>
#include <csignal>
#include <deque>
#include <map>
#include <thread>
#include <tuple>
#include <utility>

namespace delprop::rpc {
namespace {

namespace asio = boost::asio;
using Failure = boost::system::error_code;

/// Past this much unsent output a stream stops reading, so a peer that never reads cannot fill the memory.
constexpr std::size_t kMaxUnsentBytes = std::size_t{64} << 20;
constexpr std::chrono::milliseconds kAcceptRetry{100};

/// A completion handler that does nothing once its owner is gone, and keeps the owner while it runs.
template <typename Owner, typename Handler>
auto while_alive(const std::shared_ptr<Owner>& owner, Handler handler) {
  return [weak = std::weak_ptr(owner), handler = std::move(handler)](const auto&... arguments) {
    if (const auto alive = weak.lock()) handler(*alive, arguments...);
  };
}

/// The state of a stream. Pending reads and writes share it, so it outlives the stream until they complete.
struct Pump : std::enable_shared_from_this<Pump> {
  Pump(asio::io_context& context, Descriptor from, Descriptor to)
      : input(context, from.release()), output(context, to.release()) {}

  void read_more() {
    if (reading || !wants_input || unsent > kMaxUnsentBytes) return;
    reading = true;
    input.async_read_some(asio::buffer(chunk),
                          [self = shared_from_this()](Failure failure, std::size_t size) {
                            self->reading = false;
                            if (failure) self->end_input();
                            if (self->wants_input) self->on_bytes({self->chunk.data(), size});
                            self->read_more();
                          });
  }

  void write_more() {
    output.async_write_some(asio::buffer(outbox.front()) + sent,
                            [self = shared_from_this()](Failure failure, std::size_t size) {
                              if (failure) return self->break_output();
                              self->advance(size);
                            });
  }

  void advance(std::size_t size) {
    unsent -= size;
    sent += size;
    if (sent == outbox.front().size()) {
      outbox.pop_front();
      sent = 0;
    }
    if (outbox.empty()) {
      report_finished();
    } else {
      write_more();
    }
    read_more();
  }

  void break_output() {
    broken = true;
    outbox.clear();
    report_finished();
    end_input();
  }

  void end_input() {
    if (std::exchange(wants_input, false)) on_end();
  }

  void report_finished() {
    if (const auto callback = std::exchange(on_finished, nullptr)) callback();
  }

  asio::posix::stream_descriptor input;
  asio::posix::stream_descriptor output;
  std::function<void(std::string_view)> on_bytes;
  std::function<void()> on_end;
  std::function<void()> on_finished;
  std::array<char, std::size_t{64} << 10> chunk{};
  std::deque<std::string> outbox;
  std::size_t sent = 0;    ///< How many bytes of the first string in the outbox have gone.
  std::size_t unsent = 0;  ///< How many bytes of the whole outbox have yet to go.
  bool wants_input = false;
  bool reading = false;
  bool broken = false;
};

class DescriptorStream final : public Stream {
 public:
  explicit DescriptorStream(std::shared_ptr<Pump> pump) : pump_(std::move(pump)) {}

  ~DescriptorStream() override {
    pump_->wants_input = false;
    pump_->on_finished = nullptr;
    // A terminal is shared with the shell, which expects it to block.
    for (auto* descriptor : {&pump_->input, &pump_->output}) {
      Failure ignored;
      std::ignore = descriptor->native_non_blocking(false, ignored);
      std::ignore = descriptor->close(ignored);
    }
  }

  void read(std::function<void(std::string_view)> on_bytes, std::function<void()> on_end) override {
    pump_->on_bytes = std::move(on_bytes);
    pump_->on_end = std::move(on_end);
    pump_->wants_input = true;
    pump_->read_more();
  }

  void write(std::string bytes) override {
    if (pump_->broken) return;
    pump_->unsent += bytes.size();
    pump_->outbox.push_back(std::move(bytes));
    if (pump_->outbox.size() == 1) pump_->write_more();
  }

  void finish(std::function<void()> on_finished) override {
    pump_->wants_input = false;
    pump_->on_finished = std::move(on_finished);
    if (pump_->outbox.empty()) pump_->report_finished();
  }

 private:
  std::shared_ptr<Pump> pump_;
};

struct Acceptor : std::enable_shared_from_this<Acceptor> {
  Acceptor(asio::io_context& context, Descriptor listener, std::function<void(Descriptor)> callback)
      : socket(context, listener.release()), pause(context), on_connection(std::move(callback)) {
    socket.native_non_blocking(true);
  }

  void accept_waiting() {
    int client = -1;
    while ((client = accept4(socket.native_handle(), nullptr, nullptr, SOCK_CLOEXEC)) >= 0) {
      on_connection(Descriptor(client));
    }
    const auto again =
        while_alive(shared_from_this(), [](Acceptor& self, Failure) { self.accept_waiting(); });
    if (errno == EAGAIN) {
      socket.async_wait(asio::posix::descriptor_base::wait_read, again);
    } else {  // The process is most likely out of descriptors, so it tries again later.
      pause.expires_after(kAcceptRetry);
      pause.async_wait(again);
    }
  }

  asio::posix::stream_descriptor socket;
  asio::steady_timer pause;
  std::function<void(Descriptor)> on_connection;
};

struct Child {
  Child(int id, std::function<void(int)> callback) : process(id), on_exit(std::move(callback)) {}
  ~Child() {
    if (reaped) return;
    kill(process, SIGTERM);
    kill(process, SIGCONT);  // A stopped process cannot act on SIGTERM.
  }

  int process;
  std::function<void(int)> on_exit;
  bool reaped = false;
};

}  // namespace

struct EventLoop::State {
  /// Reaps children as SIGCHLD announces them. The loop never blocks on one, since a killed process takes a
  /// while to give back its memory.
  void reap_on_signal() {
    child_signal.async_wait([this](Failure failure, int) {
      if (failure) return;
      int status = 0;
      for (int process = 0; (process = waitpid(-1, &status, WNOHANG)) > 0;) {
        const auto entry = children.extract(process);
        if (const auto child = entry ? entry.mapped().lock() : nullptr) {
          child->reaped = true;
          child->on_exit(status);
        }
      }
      reap_on_signal();
    });
  }

  asio::io_context context{1};
  asio::signal_set child_signal{context, SIGCHLD};
  std::map<int, std::weak_ptr<Child>> children;
};

EventLoop::EventLoop() : state_(std::make_unique<State>()) {
  state_->reap_on_signal();
}

EventLoop::~EventLoop() {
  for (const auto& [process, child] : state_->children) {
    while (waitpid(process, nullptr, 0) < 0 && errno == EINTR) continue;
  }
}

void EventLoop::run() {
  state_->context.run();
}

void EventLoop::stop() {
  state_->context.stop();
}

Subscription EventLoop::after(std::chrono::milliseconds delay, std::function<void()> callback) {
  auto timer = std::make_shared<asio::steady_timer>(state_->context, delay);
  timer->async_wait(while_alive(timer, [callback = std::move(callback)](auto&, Failure) { callback(); }));
  return timer;
}

Subscription EventLoop::in_background(std::function<void(std::stop_token)> work,
                                      std::function<void()> on_done) {
  // The thread signals that it is done by closing its end of a socket pair. So it never touches the loop,
  // which it may outlive.
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
    throw std::system_error(errno, std::generic_category(), "socketpair");
  }
  Descriptor theirs(ends[1]);
  const std::shared_ptr<Stream> ours = open(Descriptor(ends[0]));
  ours->read([](std::string_view) {}, std::move(on_done));
  std::stop_source stop;
  std::thread([work = std::move(work), token = stop.get_token(), end = std::move(theirs)] {
    work(token);
  }).detach();
  return {ours.get(), [ours, stop](void*) mutable { stop.request_stop(); }};
}

Subscription EventLoop::on_signal(const std::vector<int>& signals, std::function<void()> callback) {
  auto set = std::make_shared<asio::signal_set>(state_->context);
  for (const int signal : signals) set->add(signal);
  set->async_wait(while_alive(set, [callback = std::move(callback)](auto&, Failure, int) { callback(); }));
  return set;
}

Subscription EventLoop::on_connection(Descriptor listener, std::function<void(Descriptor)> callback) {
  auto acceptor = std::make_shared<Acceptor>(state_->context, std::move(listener), std::move(callback));
  acceptor->accept_waiting();
  return acceptor;
}

Subscription EventLoop::adopt_child(int process, std::function<void(int)> on_exit) {
  auto child = std::make_shared<Child>(process, std::move(on_exit));
  state_->children[process] = child;
  return child;
}

std::unique_ptr<Stream> EventLoop::open(Descriptor input, Descriptor output) {
  return std::make_unique<DescriptorStream>(
      std::make_shared<Pump>(state_->context, std::move(input), std::move(output)));
}

std::unique_ptr<Stream> EventLoop::open(Descriptor socket) {
  Descriptor copy = duplicate(socket.get());
  return open(std::move(socket), std::move(copy));
}

}  // namespace delprop::rpc
