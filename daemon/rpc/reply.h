#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "daemon/rpc/error.h"
#include "daemon/rpc/json_text.h"

namespace delprop::rpc {

/// Takes the JSON text of one message.
using Outlet = std::function<void(std::string_view)>;

/// The duty to answer one request exactly once. Copies share it: only the first answer is sent, and if the
/// last copy goes without one, an internal error is.
class Reply {
  struct State;

 public:
  /// Refers to a reply without keeping it alive.
  class Weak {
   public:
    explicit Weak(const Reply& reply) : state_(reply.state_) {}
    bool pending() const;
    void cancel() const;

   private:
    std::weak_ptr<State> state_;
  };

  /// `id` is JSON text.
  Reply(std::string id, std::weak_ptr<Outlet> outlet);

  bool pending() const;
  void result(const Json& value) const;
  void result_text(std::string_view json) const;
  void error(const Error& error) const;
  /// Runs `work`, and answers with an error if it throws.
  void guard(const std::function<void()>& work) const;

  /// `stop_work` runs if the request is cancelled before it is answered. It must not hold this reply.
  void on_cancel(std::function<void()> stop_work) const;
  void cancel() const;

 private:
  explicit Reply(std::shared_ptr<State> state);
  std::shared_ptr<State> state_;
};

}  // namespace delprop::rpc
