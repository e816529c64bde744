#pragma once

#include <stdexcept>
#include <string>
#include <vector>

#include "base/address.h"
#include "data/connection.h"
#include "data/trino/http.h"

namespace delprop::data {

struct TrinoError : std::runtime_error {
  explicit TrinoError(const std::string& message, std::string advice = "")
      : std::runtime_error(message), advice(std::move(advice)) {}
  std::string advice;
};

/// Trino's client protocol: a statement is posted, and its pages are fetched link by link. Throws TrinoError
/// or Stopped.
class TrinoSession {
 public:
  /// Takes the login from the address, TRINO_PASSWORD or TRINO_ACCESS_TOKEN. It sends nothing yet.
  explicit TrinoSession(const Address& address);

  /// Runs a statement, and streams its rows a page at a time. If reading ends early, for any cause, the
  /// statement is cancelled on the server.
  void query(const std::string& sql, const OnRow& on_row, const std::stop_token& stop);

  /// Whether a transaction is open. A statement that fails or is cancelled ends its transaction.
  bool in_transaction() const { return !transaction_.empty(); }

 private:
  HttpRequest request(const char* method, const std::string& url) const;
  HttpResponse send_with_retries(const HttpRequest& request, const std::stop_token& stop);
  void cancel(const std::string& link) noexcept;

  std::string authorization_;
  Tls tls_;
  std::string origin_;
  std::vector<std::string> headers_;
  std::string transaction_;
  HttpClient http_;
  bool has_answered_ = false;  ///< The server has answered before, so it is worth retrying if unreachable.
};

}  // namespace delprop::data
