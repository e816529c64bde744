// One side of a JSON-RPC 2.0 conversation. It knows neither where its bytes go nor what its methods mean.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <string_view>

#include "daemon/rpc/framing.h"
#include "daemon/rpc/json_text.h"
#include "daemon/rpc/reply.h"

namespace delprop::rpc {

/// The receivers of incoming messages. Missing or null parameters arrive as an empty object.
struct Handlers {
  /// Handles a request. An exception that it throws becomes the reply.
  std::function<void(const std::string& method, const Json& params, const Reply& reply)> request;
  /// Handles a notification. An exception that it throws is sent to the client's log.
  std::function<void(const std::string& method, const Json& params)> notification;
};

class Endpoint {
 public:
  /// Receives the response to an outgoing request. `result` is null if the other side answered with an error.
  using OnResponse = std::function<void(const Json* result)>;

  Endpoint(Handlers handlers, std::function<void(std::string bytes)> write);

  /// Handles every message that these bytes complete. `$/cancelRequest` is handled here.
  void receive(std::string_view bytes);

  void notify(std::string_view method, const Json& params);
  /// Sends a notification whose parameters are JSON text already.
  void notify_text(std::string_view method, std::string_view json);
  void request(std::string_view method, const Json& params, OnResponse on_response = nullptr);

  /// Answers every open request as cancelled.
  void cancel_all();
  /// Runs work that has no request to answer, and sends what it throws to the client's log.
  void log_faults(std::string_view subject, const std::function<void()>& work);

 private:
  void dispatch(const Json& message);
  void handle_request(const std::string& id, const std::string& method, const Json& params);
  void handle_notification(const std::string& method, const Json& params);
  void handle_response(const Json& message);

  Handlers handlers_;
  std::shared_ptr<Outlet> outlet_;
  FrameReader frames_;
  /// Incoming requests, by the JSON text of their id.
  std::multimap<std::string, Reply::Weak> open_requests_;
  std::map<std::int64_t, OnResponse> awaited_;  ///< Outgoing requests that have no response yet, by id.
  std::int64_t last_id_ = 0;
};

}  // namespace delprop::rpc
