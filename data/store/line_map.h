#pragma once

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <vector>

#include "base/types.h"

namespace delprop::data {

/// Maps each row to its line. It is run-length encoded, so rows on consecutive lines take no room.
class LineMap {
 public:
  void add(std::uint64_t first_line, Row count) {
    if (count == 0) return;
    if (runs_.empty() || runs_.back().line_of(size_) != first_line) runs_.push_back({size_, first_line});
    size_ += count;
  }

  void append(const LineMap& other, std::uint64_t first_line) {
    for (const Run& run : other.runs_) {
      const Run moved{size_ + run.row, first_line + run.line};
      if (runs_.empty() || runs_.back().line_of(moved.row) != moved.line) runs_.push_back(moved);
    }
    size_ += other.size_;
  }

  void clear() {
    runs_.clear();
    size_ = 0;
  }

  Row size() const { return size_; }
  std::uint64_t line_of(Row row) const {
    assert(row < size_);
    return (std::ranges::upper_bound(runs_, row, {}, &Run::row) - 1)->line_of(row);
  }

 private:
  struct Run {
    Row row;
    std::uint64_t line;

    std::uint64_t line_of(Row later) const { return line + (later - row); }
  };

  std::vector<Run> runs_;
  Row size_ = 0;
};

}  // namespace delprop::data
