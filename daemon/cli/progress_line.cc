#include "daemon/cli/progress_line.h"

#include <fmt/core.h>
#include <unistd.h>

#include <utility>

#include "base/escape.h"
#include "daemon/cli/console.h"
#include "daemon/report/summary.h"

namespace delprop {
namespace {

/// Work that ends sooner than this shows no progress at all.
constexpr std::chrono::milliseconds kFirstDrawDelay{400};
constexpr std::chrono::milliseconds kTerminalInterval{100};
constexpr std::chrono::milliseconds kLogInterval{1000};
constexpr std::string_view kEraseLine = "\r\x1b[K";

}  // namespace

ProgressLine::ProgressLine(bool also_in_logs, std::chrono::steady_clock::time_point start)
    : width_(terminal_width(STDERR_FILENO)),
      also_in_logs_(also_in_logs),
      start_(start),
      next_draw_(Clock::now() + kFirstDrawDelay) {}

void ProgressLine::update(const Progress& progress) {
  const std::scoped_lock lock(mutex_);
  latest_ = progress;
}

void ProgressLine::redraw() {
  const std::scoped_lock lock(mutex_);
  if ((width_ == 0 && !also_in_logs_) || Clock::now() < next_draw_) return;
  next_draw_ = Clock::now() + (width_ > 0 ? kTerminalInterval : kLogInterval);
  drawn_ = width_ > 0;
  const std::string line = stamped(progress_phrase(latest_));
  write_standard_error(drawn_ ? std::string(kEraseLine) + shorten(line, width_ - 1) : line + '\n');
}

void ProgressLine::erase(const std::function<void()>& print) {
  const std::scoped_lock lock(mutex_);
  if (std::exchange(drawn_, false)) write_standard_error(kEraseLine);
  if (print) print();
}

void ProgressLine::log(const std::string& line) {
  erase([&] { write_standard_error(stamped(line) + '\n'); });
}

std::string ProgressLine::stamped(const std::string& text) const {
  return fmt::format("[{:.2f} s] {}", std::chrono::duration<double>(Clock::now() - start_).count(),
                     escape_terminal(text));
}

}  // namespace delprop
