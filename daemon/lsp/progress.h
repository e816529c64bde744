#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "daemon/lsp/workspace/protocol.h"
#include "daemon/rpc/endpoint.h"

namespace delprop::lsp {

/// Sends the `$/progress` notifications of one piece of work. The destructor sends the end, unless end() has.
class WorkProgress {
 public:
  /// A null token reports nothing. With `create`, the client is first asked to accept the token.
  WorkProgress(rpc::Endpoint& endpoint, const Json& token, const std::string& title, bool create);
  WorkProgress(const WorkProgress&) = delete;
  WorkProgress& operator=(const WorkProgress&) = delete;
  ~WorkProgress() { end(); }

  void report(std::string_view message);
  void end();

 private:
  struct State;
  std::shared_ptr<State> state_;
};

}  // namespace delprop::lsp
