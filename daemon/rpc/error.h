#pragma once

#include <stdexcept>
#include <string>
#include <utility>

namespace delprop::rpc {

enum class ErrorCode {
  ParseError = -32700,
  InvalidRequest = -32600,
  MethodNotFound = -32601,
  InvalidParams = -32602,
  InternalError = -32603,
  ServerNotInitialized = -32002,
  RequestCancelled = -32800,
  RequestFailed = -32803,
};

/// A JSON-RPC error. If a handler throws one, it becomes the reply to the request.
class Error : public std::runtime_error {
 public:
  Error(ErrorCode code, const std::string& message, std::string data = "")
      : std::runtime_error(message), code_(code), data_(std::move(data)) {}

  ErrorCode code() const { return code_; }
  /// The error's data as JSON text, which is empty if it has none.
  const std::string& data() const { return data_; }

 private:
  ErrorCode code_;
  std::string data_;
};

}  // namespace delprop::rpc
