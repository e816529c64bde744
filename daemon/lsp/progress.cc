#include "daemon/lsp/progress.h"

#include <nlohmann/json.hpp>
#include <utility>

namespace delprop::lsp {

struct WorkProgress::State {
  rpc::Endpoint& endpoint;
  Json token;
  std::string title;
  std::string message;
  bool begun = false;
  bool ended = false;

  void send(Json value) const {
    endpoint.notify("$/progress", {{"token", token}, {"value", std::move(value)}});
  }

  void begin() {
    begun = true;
    send({{"kind", "begin"}, {"title", title}, {"message", message}, {"cancellable", true}});
    // The work may be over before the client has accepted the token, and the client still waits for its end.
    if (ended) send({{"kind", "end"}});
  }
};

WorkProgress::WorkProgress(rpc::Endpoint& endpoint, const Json& token, const std::string& title, bool create)
    : state_(std::make_shared<State>(endpoint, token, title)) {
  if (token.is_null()) return;
  if (!create) {
    state_->begin();
    return;
  }
  endpoint.request("window/workDoneProgress/create", {{"token", token}},
                   [state = state_](const Json* result) {
                     if (result != nullptr) state->begin();
                   });
}

void WorkProgress::report(std::string_view message) {
  state_->message = message;
  if (state_->begun && !state_->ended) state_->send({{"kind", "report"}, {"message", message}});
}

void WorkProgress::end() {
  if (!std::exchange(state_->ended, true) && state_->begun) state_->send({{"kind", "end"}});
}

}  // namespace delprop::lsp
