// What the library reports, and how it fails.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

#define DELPROP_API __attribute__((visibility("default")))

namespace delprop::api {

struct Message {
  std::string severity;  ///< "error", "warning", "information" or "hint".
  std::string code;      ///< Such as "np-hard". May be empty.
  std::string text;
  std::string path;          ///< The query file or a data file. May be empty.
  std::uint64_t line = 0;    ///< The line counts from 1, and is 0 if unknown.
  std::uint64_t column = 0;  ///< The column counts code points from 1, and is 0 if unknown.
};

/// A fault in the query, the data or the request. what() gives the place as path:line:column, and the cause.
class DELPROP_API Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A stop was requested before there was any result to give.
class DELPROP_API Interrupted : public Error {
 public:
  using Error::Error;
};

}  // namespace delprop::api
