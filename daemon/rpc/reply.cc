#include "daemon/rpc/reply.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <utility>

#include "base/escape.h"

namespace delprop::rpc {
namespace {

/// The exception's message without the library's prefix, such as "[json.exception.type_error.302] ".
std::string_view plain_message(const Json::exception& fault) {
  const std::string_view message = fault.what();
  return message.substr(message.find(' ') + 1);
}

}  // namespace

struct Reply::State {
  std::string id;
  std::weak_ptr<Outlet> outlet;
  std::function<void()> stop_work;
  bool pending = true;

  ~State() {
    if (pending) fail(Error(ErrorCode::InternalError, "the server dropped the request"));
  }

  void answer(std::string_view member, std::string_view json) {
    if (!std::exchange(pending, false)) return;
    stop_work = nullptr;
    if (const auto send = outlet.lock()) {
      (*send)(fmt::format(R"({{"jsonrpc":"2.0","id":{},"{}":{}}})", id, member, json));
    }
  }

  void fail(const Error& error) {
    std::string json = fmt::format(R"({{"code":{},"message":)", static_cast<int>(error.code()));
    append_json_string(json, error.what());
    if (!error.data().empty()) json += R"(,"data":)" + error.data();
    answer("error", json + "}");
  }
};

bool Reply::Weak::pending() const {
  const auto state = state_.lock();
  return state && state->pending;
}

void Reply::Weak::cancel() const {
  if (auto state = state_.lock()) Reply(std::move(state)).cancel();
}

Reply::Reply(std::string id, std::weak_ptr<Outlet> outlet) : state_(std::make_shared<State>()) {
  state_->id = std::move(id);
  state_->outlet = std::move(outlet);
}

Reply::Reply(std::shared_ptr<State> state) : state_(std::move(state)) {}

bool Reply::pending() const {
  return state_->pending;
}

void Reply::result(const Json& value) const {
  result_text(to_text(value));
}

void Reply::result_text(std::string_view json) const {
  state_->answer("result", json);
}

void Reply::error(const Error& error) const {
  state_->fail(error);
}

void Reply::guard(const std::function<void()>& work) const {
  try {
    work();
  } catch (const Error& fault) {
    error(fault);
  } catch (const Json::exception& fault) {
    error(Error(ErrorCode::InvalidParams, fmt::format("invalid parameters: {}", plain_message(fault))));
  } catch (const std::exception& fault) {
    error(Error(ErrorCode::InternalError, fault.what()));
  }
}

void Reply::on_cancel(std::function<void()> stop_work) const {
  if (pending()) state_->stop_work = std::move(stop_work);
}

void Reply::cancel() const {
  const auto stop_work = std::exchange(state_->stop_work, nullptr);
  // Stopping the work may drop the copy that this was called on.
  const auto state = state_;
  if (stop_work) stop_work();
  state->fail(Error(ErrorCode::RequestCancelled, "the request was cancelled"));
}

}  // namespace delprop::rpc
