// `workspace/executeCommand`, as docs/protocol.md describes it.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>

#include "daemon/lsp/report_viewer.h"
#include "daemon/lsp/workspace/workspace.h"
#include "daemon/rpc/endpoint.h"
#include "daemon/worker/pool.h"
#include "engine/explain.h"

namespace delprop::lsp {

class Commands {
 public:
  Commands(rpc::EventLoop& loop, rpc::Endpoint& endpoint, Workspace& workspace)
      : endpoint_(endpoint), workspace_(workspace), viewer_(endpoint), pool_(loop) {}

  static Json names();

  void execute(const Json& params, const rpc::Reply& reply);
  void cancel_progress(const Json& token);
  void document_closed(const std::string& uri) { pool_.release(uri); }

 private:
  using OnResult = std::function<void(std::string_view json)>;

  Json list_queries(const Json& argument);
  Explanation explanation(const Json& argument);
  void show(const Json& argument, const Json& token, const rpc::Reply& reply);
  void show_job(const Json& argument, const Json& token, const rpc::Reply& reply);
  /// `command` is "solve" or "curve". A failure goes to `reply`, and cancelling that stops the job.
  void start_job(const std::string& command, Json argument, Json token, const rpc::Reply& reply,
                 OnResult on_result);
  rpc::Error placed_error(const std::string& uri, const Json& failure);

  rpc::Endpoint& endpoint_;
  Workspace& workspace_;
  ReportViewer viewer_;
  std::map<std::string, rpc::Reply::Weak> by_progress_token_;
  std::uint64_t created_tokens_ = 0;
  worker::Pool pool_;
};

}  // namespace delprop::lsp
