#pragma once

#include <algorithm>
#include <chrono>

#include "solver/core/request.h"

namespace delprop {

/// Shares one time limit among several searches.
class TimeShare {
 public:
  explicit TimeShare(const SearchOptions& options) : options_(options) {
    if (!options.time_limit && options.method == Method::Auto) options_.time_limit = kDefaultTimeLimitSeconds;
    start_ = options.started.value_or(start_);
    options_.started.reset();
  }

  bool is_over() const { return options_.time_limit && seconds_left() <= 0; }

  /// The options for the next search, which gets the time that is left divided by `searches`.
  SearchOptions next_of(std::size_t searches) const {
    SearchOptions share = options_;
    if (share.time_limit) share.time_limit = std::max(seconds_left(), 0.0) / static_cast<double>(searches);
    return share;
  }

 private:
  double seconds_left() const {
    return *options_.time_limit -
           std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

  SearchOptions options_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace delprop
