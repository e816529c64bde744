#pragma once

#include <chrono>
#include <functional>
#include <mutex>
#include <string>

#include "base/control.h"

namespace delprop {

/// Shows the progress of long work on standard error. On a terminal it redraws one line. Elsewhere it writes
/// a line each second if `also_in_logs` is set, and otherwise nothing.
class ProgressLine {
 public:
  ProgressLine(bool also_in_logs, std::chrono::steady_clock::time_point start);
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() { erase(); }

  /// Records the progress for the next redraw. It may be called from any thread.
  void update(const Progress& progress);
  /// Prints a line that stays, for --verbose.
  void log(const std::string& line);
  /// Draws the latest progress if a redraw is due. Call it often, and always from the same thread.
  void redraw();
  /// Erases the line, and runs `print` before the line can be drawn again. It may be called from any thread.
  void erase(const std::function<void()>& print = {});

 private:
  using Clock = std::chrono::steady_clock;

  /// The text, escaped for a terminal and prefixed with the seconds since `start_`.
  std::string stamped(const std::string& text) const;

  const std::size_t width_;  ///< In columns; 0 if standard error is not a terminal.
  const bool also_in_logs_;
  const Clock::time_point start_;
  Clock::time_point next_draw_;
  bool drawn_ = false;
  std::mutex mutex_;
  Progress latest_{"working"};
};

}  // namespace delprop
