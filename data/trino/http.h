#pragma once

#include <chrono>
#include <memory>
#include <stop_token>
#include <string>
#include <vector>

namespace delprop::data {

struct Tls {
  bool is_on = false;
  bool verifies = true;
  std::string authorities;  ///< A PEM file of trusted authorities. If empty, the system's are used.
};

struct HttpRequest {
  const char* method = "GET";
  std::string url;
  std::vector<std::string> headers;
  std::string body;
  std::chrono::seconds timeout{60};  ///< How long the server may be silent.
};

struct HttpResponse {
  enum class Failure { None, Unreachable, Dropped, Tls, Other };
  Failure failure = Failure::None;
  long status = 0;
  std::string body;  ///< The body, or after a failure, a description of the failure.
  std::chrono::seconds retry_after{0};
  std::vector<std::string> headers;

  /// The value of a header, or an empty text if it is absent. Give the name in lower case.
  std::string header(std::string_view name) const;
};

/// Sends requests through libcurl, on a connection that is kept open. It follows no redirect, and with TLS on
/// it refuses plain HTTP.
class HttpClient {
 public:
  explicit HttpClient(Tls tls);

  /// Sends the request and waits for the response, which also reports any failure. Throws Stopped.
  HttpResponse send(const HttpRequest& request, const std::stop_token& stop);

 private:
  Tls tls_;
  std::shared_ptr<void> transfers_;
};

}  // namespace delprop::data
