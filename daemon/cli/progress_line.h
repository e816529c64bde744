#pragma once

#include <chrono>
#include <functional>
#include <mutex>
#include <string>

#include "base/control.h"

namespace delprop {

/// Shows long work on standard error: one line redrawn on a terminal, or a line a second in a log.
class ProgressLine {
 public:
  ProgressLine(bool also_in_logs, std::chrono::steady_clock::time_point start);
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() { erase(); }

  /// This may be called from any thread.
  void update(const Progress& progress);
  void log(const std::string& line);
  /// Call this often, and always from the same thread.
  void redraw();
  /// Erases the line, and runs `print` before it can be drawn again. From any thread.
  void erase(const std::function<void()>& print = {});

 private:
  using Clock = std::chrono::steady_clock;

  std::string stamped(const std::string& text) const;

  const std::size_t width_;
  const bool also_in_logs_;
  const Clock::time_point start_;
  Clock::time_point next_draw_;
  bool drawn_ = false;
  std::mutex mutex_;
  Progress latest_{"working"};
};

}  // namespace delprop
