#include "daemon/rpc/endpoint.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <utility>

namespace delprop::rpc {
namespace {

/// MessageType.Error in LSP.
constexpr int kErrorMessageType = 1;
/// Past this many unanswered requests the oldest is forgotten, so that a client that never answers cannot
/// make the server grow.
constexpr std::size_t kMaxAwaited = 256;

}  // namespace

Endpoint::Endpoint(Handlers handlers, std::function<void(std::string)> write)
    : handlers_(std::move(handlers)),
      outlet_(std::make_shared<Outlet>(
          [write = std::move(write)](std::string_view json) { write(framed(json)); })) {}

void Endpoint::receive(std::string_view bytes) {
  frames_.feed(bytes);
  while (const auto frame = frames_.next()) {
    try {
      if (!frame->fault.empty()) throw Error(ErrorCode::ParseError, frame->fault);
      dispatch(parse_json(frame->body));
    } catch (const Error& error) {
      Reply("null", outlet_).error(error);
    }
  }
}

void Endpoint::dispatch(const Json& message) {
  if (!message.is_object()) throw Error(ErrorCode::InvalidRequest, "a message must be one JSON object");
  const auto id = message.find("id");
  const auto method = message.find("method");
  if (method == message.end() && (message.contains("result") || message.contains("error"))) {
    handle_response(message);
    return;
  }
  const bool has_id = id != message.end();
  if (has_id && !id->is_number() && !id->is_string() && !id->is_null()) {
    throw Error(ErrorCode::InvalidRequest, "an id must be a number or a string");
  }
  const std::string id_text = has_id ? to_text(*id) : "null";
  if (method == message.end() || !method->is_string()) {
    Reply(id_text, outlet_).error(Error(ErrorCode::InvalidRequest, "the message names no method"));
    return;
  }
  static const Json no_params = Json::object();
  const auto given = message.find("params");
  // Lua cannot tell an empty object from an empty array.
  const Json& params = given == message.end() || given->empty() ? no_params : *given;
  if (has_id) {
    handle_request(id_text, method->get<std::string>(), params);
  } else {
    handle_notification(method->get<std::string>(), params);
  }
}

void Endpoint::handle_request(const std::string& id, const std::string& method, const Json& params) {
  const Reply reply(id, outlet_);
  reply.guard([&] { handlers_.request(method, params, reply); });
  if (!reply.pending()) return;
  std::erase_if(open_requests_, [](const auto& entry) { return !entry.second.pending(); });
  open_requests_.emplace(id, Reply::Weak(reply));
}

void Endpoint::handle_notification(const std::string& method, const Json& params) {
  log_faults(method, [&] {
    if (method != "$/cancelRequest") {
      handlers_.notification(method, params);
      return;
    }
    const std::string id = to_text(params.at("id"));
    while (const auto request = open_requests_.extract(id)) request.mapped().cancel();
  });
}

void Endpoint::handle_response(const Json& message) {
  const auto id = message.find("id");
  if (id == message.end() || !id->is_number_integer()) return;
  const auto awaited = awaited_.extract(id->get<std::int64_t>());
  if (!awaited) return;
  const auto result = message.find("result");
  log_faults("a response", [&] { awaited.mapped()(result == message.end() ? nullptr : &*result); });
}

void Endpoint::log_faults(std::string_view subject, const std::function<void()>& work) {
  try {
    work();
  } catch (const std::exception& fault) {
    notify("window/logMessage",
           {{"type", kErrorMessageType}, {"message", fmt::format("{} failed: {}", subject, fault.what())}});
  }
}

void Endpoint::notify(std::string_view method, const Json& params) {
  notify_text(method, to_text(params));
}

void Endpoint::notify_text(std::string_view method, std::string_view json) {
  (*outlet_)(fmt::format(R"({{"jsonrpc":"2.0","method":"{}","params":{}}})", method, json));
}

void Endpoint::request(std::string_view method, const Json& params, OnResponse on_response) {
  const std::int64_t id = ++last_id_;
  if (on_response) awaited_.emplace(id, std::move(on_response));
  if (awaited_.size() > kMaxAwaited) awaited_.erase(awaited_.begin());
  const std::string member = params.is_null() ? "" : R"(,"params":)" + to_text(params);
  (*outlet_)(fmt::format(R"({{"jsonrpc":"2.0","id":{},"method":"{}"{}}})", id, method, member));
}

void Endpoint::cancel_all() {
  for (const auto& [id, request] : std::exchange(open_requests_, {})) request.cancel();
}

}  // namespace delprop::rpc
