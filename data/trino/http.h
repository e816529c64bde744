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
  std::string authorities;  ///< A PEM file; the system's if empty.
};

struct HttpRequest {
  const char* method = "GET";
  std::string url;
  std::vector<std::string> headers;
  std::string body;
  std::chrono::seconds patience{60};  ///< How long the server may be silent.
};

struct HttpResponse {
  enum class Failure { None, Unreachable, Dropped, Tls, Other };
  Failure failure = Failure::None;
  long status = 0;
  std::string body;  ///< After a failure, its description.
  std::chrono::seconds retry_after{0};
  std::vector<std::string> headers;

  /// The value of a header, or an empty text if it is absent. Give the name in lower case.
  std::string header(std::string_view name) const;
};

/// Requests through libcurl, on a connection that is kept open. It follows no redirect, and with TLS on it
/// refuses plain HTTP.
class HttpClient {
 public:
  explicit HttpClient(Tls tls);

  /// Throws Stopped.
  HttpResponse send(const HttpRequest& request, const std::stop_token& stop);

 private:
  Tls tls_;
  std::shared_ptr<void> transfers_;
};

}  // namespace delprop::data
