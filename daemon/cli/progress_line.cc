#include "daemon/cli/progress_line.h"

#include <fmt/core.h>
#include <unistd.h>

#include <utility>

#include "base/escape.h"
#include "daemon/cli/console.h"
#include "daemon/report/summary.h"

namespace delprop {
namespace {

using std::chrono_literals::operator""ms;

constexpr std::string_view kEraseLine = "\r\x1b[K";

}  // namespace

ProgressLine::ProgressLine(bool also_in_logs)
    : width_(terminal_width(STDERR_FILENO)), also_in_logs_(also_in_logs), next_draw_(start_ + 400ms) {}

void ProgressLine::update(const Progress& progress) {
  const std::scoped_lock lock(mutex_);
  latest_ = progress;
}

void ProgressLine::redraw() {
  const std::scoped_lock lock(mutex_);
  if ((width_ == 0 && !also_in_logs_) || Clock::now() < next_draw_) return;
  next_draw_ = Clock::now() + (width_ > 0 ? 100ms : 1000ms);
  drawn_ = width_ > 0;
  write_standard_error(drawn_ ? std::string(kEraseLine) + shorten(describe(), width_ - 1)
                              : describe() + '\n');
}

void ProgressLine::erase(const std::function<void()>& print) {
  const std::scoped_lock lock(mutex_);
  if (std::exchange(drawn_, false)) write_standard_error(kEraseLine);
  if (print) print();
}

std::string ProgressLine::describe() {
  return fmt::format("[{:.1f} s] {}", std::chrono::duration<double>(Clock::now() - start_).count(),
                     escape_terminal(progress_phrase(latest_)));
}

}  // namespace delprop
