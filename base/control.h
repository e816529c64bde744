#pragma once

#include <functional>
#include <optional>
#include <stop_token>
#include <string>
#include <utility>

#include "base/fault.h"

namespace delprop {

struct Progress {
  std::string stage;                    ///< What is being done, such as "reading routes.csv".
  std::optional<double> fraction;       ///< How much of this stage is done, from 0 to 1.
  std::optional<double> cost;           ///< The cost of the best solution so far, in the user's units.
  std::optional<double> lower_bound;    ///< A proven lower bound on the cost, in the user's units.
  std::optional<double> removed;        ///< With a budget, what the best solution so far removes.
  std::optional<double> removed_bound;  ///< With a budget, a proven upper bound on `removed`.
};

/// How a caller watches and stops long work.
struct Control {
  std::stop_token stop;
  /// Receives progress reports, from any thread but never from two at once. May be empty.
  std::function<void(const Progress&)> on_progress;
  /// Receives the lines of `--verbose`, such as an improvement and its technique, or the SQL sent. It is
  /// called from any thread but never from two at once, and may be empty.
  std::function<void(const std::string&)> on_log;

  void log(const std::string& line) const {
    if (on_log) on_log(line);
  }
  void report(const Progress& progress) const {
    if (on_progress) on_progress(progress);
  }
  void throw_if_stopped() const {
    if (stop.stop_requested()) throw Stopped();
  }
};

}  // namespace delprop
