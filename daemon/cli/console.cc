#include "daemon/cli/console.h"

#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <ostream>
#include <streambuf>

#include "daemon/cli/supervisor.h"
#include "daemon/report/message_text.h"
#include "data/text/output_file.h"

namespace delprop {
namespace {

/// Writes the whole text, waiting if the descriptor is not ready. Returns 0, or the errno of the failure.
int write_all(int descriptor, std::string_view text) {
  while (!text.empty()) {
    const ssize_t written = write(descriptor, text.data(), text.size());
    if (written >= 0) {
      text.remove_prefix(written);
    } else if (errno == EAGAIN) {
      pollfd ready{descriptor, POLLOUT, 0};
      poll(&ready, 1, -1);
    } else if (errno != EINTR) {
      return errno;
    }
  }
  return 0;
}

/// A stream that hands its text on in large pieces, and lets the sink's exceptions through.
class SinkStream : private std::streambuf, public std::ostream {
 public:
  explicit SinkStream(std::function<void(std::string_view)> sink)
      : std::ostream(this), sink_(std::move(sink)) {
    exceptions(badbit);
  }

 private:
  std::streamsize xsputn(const char* text, std::streamsize size) override {
    constexpr std::size_t kFlushBytes = 1 << 16;
    pending_.append(text, size);
    if (pending_.size() >= kFlushBytes) sync();
    return size;
  }
  int overflow(int byte) override {
    pending_ += static_cast<char>(byte);
    return 0;
  }
  int sync() override {
    sink_(pending_);
    pending_.clear();
    return 0;
  }

  std::function<void(std::string_view)> sink_;
  std::string pending_;
};

std::string_view environment(const char* name) {
  const char* const value = std::getenv(name);
  return value == nullptr ? "" : value;
}

/// The colours and width for one output stream. `terminal_columns` is 0 if that stream is not a terminal.
TextStyle style_for(const Invocation& call, std::size_t terminal_columns) {
  TextStyle style;
  style.palette.enabled = call.colour == "auto" ? terminal_columns > 0 && environment("NO_COLOR").empty()
                                                : call.colour == "always";
  if (terminal_columns > 0) style.width = std::min(style.width, terminal_columns);
  style.shown = call.shown.value_or(style.shown);
  return style;
}

}  // namespace

void write_standard_output(std::string_view text) {
  const int error = write_all(STDOUT_FILENO, text);
  if (error != 0 && error != EPIPE)
    throw Fault("cannot write to standard output: " + std::generic_category().message(error));
}

void write_standard_error(std::string_view text) {
  write_all(STDERR_FILENO, text);
}

std::size_t terminal_width(int descriptor) {
  constexpr std::size_t kAssumedColumns = 80;
  constexpr std::size_t kMinColumns = 20;
  winsize size{};
  if (ioctl(descriptor, TIOCGWINSZ, &size) != 0 || environment("TERM") == "dumb") return 0;
  return size.ws_col == 0 ? kAssumedColumns : std::max<std::size_t>(size.ws_col, kMinColumns);
}

Console::Console(const Invocation& call)
    : output_(call.output),
      result_style_(style_for(call, output_.empty() ? terminal_width(STDOUT_FILENO) : 0)),
      message_style_(style_for(call, terminal_width(STDERR_FILENO))) {}

void Console::check_output(const std::vector<std::string>& inputs) const {
  if (output_.empty()) return;
  std::error_code error;
  for (const std::string& input : inputs) {
    if (std::filesystem::equivalent(input, output_, error)) {
      throw Fault("this file is an input, so --output will not replace it; choose another name",
                  {.path = output_});
    }
  }
  // A trial opening shows whether the file can be written. Pipes and devices are not tried, since opening a
  // pipe twice would end its reader early.
  if (!std::filesystem::is_other(std::filesystem::status(output_, error))) const OutputFile trial(output_);
}

void Console::write_result(const std::function<void(std::ostream&)>& render) const {
  const auto render_into = [&](std::function<void(std::string_view)> sink) {
    SinkStream stream(std::move(sink));
    render(stream);
    stream.flush();
  };
  if (output_.empty()) return render_into(write_standard_output);
  const BlockedSignals blocked;  // A signal would leave the temporary file behind.
  OutputFile file(output_);
  render_into([&](std::string_view text) { file.write(text); });
  file.commit();
}

void Console::report(const std::vector<Message>& messages, const QueryFile& source) const {
  if (messages.empty()) return;
  const MessagePrinter printer(source, message_style_.palette);
  for (const Message& message : messages) write_standard_error(printer.text(message));
}

}  // namespace delprop
