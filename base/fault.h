#pragma once

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "base/diagnostic.h"

namespace delprop {

/// Where something is: a line of a data file, a span of the query file, both or neither.
struct Place {
  std::string path;        ///< Empty if no data file is concerned.
  std::uint64_t line = 0;  ///< Counted from 1; 0 stands for the whole file.
  std::optional<Span> span;
};

/// Something the user should know, which does not stop the work.
struct Notice {
  Severity severity = Severity::Warning;
  std::string code;
  std::string message;
  Place place;
  std::vector<Fix> fixes{};  ///< Edits of the query file that fix the problem.
};

/// A fault in the query, the data or the request. The message gives the cause and how to fix it.
class Fault : public std::runtime_error {
 public:
  explicit Fault(const std::string& message, Place place = {})
      : std::runtime_error(message), place_(std::move(place)) {}
  const Place& place() const { return place_; }

 private:
  Place place_;
};

/// A stop was requested before there was any result to give.
class Stopped : public std::runtime_error {
 public:
  Stopped() : std::runtime_error("stopped before any solution was found") {}
};

}  // namespace delprop
