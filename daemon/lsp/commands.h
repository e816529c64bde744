// `workspace/executeCommand`, as docs/protocol.md describes it.
#pragma once

#include <cstdint>
#include <functional>
#include <list>
#include <map>
#include <string>
#include <string_view>

#include "daemon/lsp/report_viewer.h"
#include "daemon/lsp/schemas.h"
#include "daemon/lsp/workspace/workspace.h"
#include "daemon/rpc/endpoint.h"
#include "daemon/worker/pool.h"
#include "engine/explain.h"

namespace delprop::lsp {

class Commands {
 public:
  /// `publish` sends a document's diagnostics again, if they have changed.
  Commands(rpc::EventLoop& loop, rpc::Endpoint& endpoint, Workspace& workspace, Schemas& schemas,
           std::function<void(OpenDocument&)> publish)
      : loop_(loop),
        endpoint_(endpoint),
        workspace_(workspace),
        schemas_(schemas),
        publish_(std::move(publish)),
        viewer_(endpoint),
        pool_(loop) {}

  static Json names();

  void execute(const Json& params, const rpc::Reply& reply);
  void cancel_progress(const Json& token);
  void document_closed(const std::string& uri) { pool_.release(uri); }

 private:
  using OnResult = std::function<void(std::string_view json)>;

  Json list_queries(const Json& argument);
  Json question_edits(const Json& argument);
  /// With the language, and the settings in place of the fields that it lacks. Throws if trust forbids it.
  Json completed(Json argument);
  void explain_then(const Json& argument, const rpc::Reply& reply,
                    const std::function<void(const Explanation&)>& proceed);
  void ask_for_k(const Json& argument, const std::string& query, const Json& token, const rpc::Reply& reply);
  void keep_fixes(const std::string& uri, std::int64_t version, std::string_view result);
  void show(const Json& argument, const Json& token, const rpc::Reply& reply);
  void show_job(const Json& argument, const Json& token, const rpc::Reply& reply);
  /// `command` is "solve", "curve" or "row". A failure goes to `reply`, and cancelling that stops the job.
  void start_job(const std::string& command, Json argument, Json token, const rpc::Reply& reply,
                 OnResult on_result);
  rpc::Error placed_error(const std::string& uri, const Json& failure);

  rpc::EventLoop& loop_;
  rpc::Endpoint& endpoint_;
  Workspace& workspace_;
  Schemas& schemas_;
  std::function<void(OpenDocument&)> publish_;
  std::list<rpc::Subscription> explaining_;
  ReportViewer viewer_;
  std::map<std::string, rpc::Reply::Weak> by_progress_token_;
  std::uint64_t created_tokens_ = 0;
  worker::Pool pool_;
};

}  // namespace delprop::lsp
