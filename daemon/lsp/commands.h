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

  /// The names of the commands, as a JSON array.
  static Json names();

  void execute(const Json& params, const rpc::Reply& reply);
  /// Cancels the request whose progress is reported under this token.
  void cancel_progress(const Json& token);
  void document_closed(const std::string& uri) { pool_.release(uri); }

 private:
  using OnResult = std::function<void(std::string_view json)>;

  Json list_queries(const Json& argument);
  Json question_edits(const Json& argument);
  /// Adds the query's name and language to an argument, and fills in from the settings the fields that
  /// neither it nor the query's comments give. Throws if it names a server and the workspace is not trusted.
  Json with_defaults(Json argument);
  /// Classifies the argument's query and passes the explanation to `proceed`. A failure goes to `reply`.
  void explain_then(const Json& argument, const rpc::Reply& reply,
                    const std::function<void(const Explanation&)>& proceed);
  void ask_for_k(const Json& argument, const std::string& query, const Json& token, const rpc::Reply& reply);
  /// Turns the warnings of a solve that have fixes into diagnostics, so that the editor offers the fixes. It
  /// does nothing if the document has changed since `version`.
  void keep_fixes(const std::string& uri, std::int64_t version, std::string_view result);
  /// Carries out `delprop.show`, which displays a text report in an editor that has no plugin.
  void show(const Json& argument, const Json& token, const rpc::Reply& reply);
  void show_job(const Json& argument, const Json& token, const rpc::Reply& reply);
  /// Sends a "solve", "curve" or "row" command to a worker. A failure goes to `reply`, and cancelling `reply`
  /// cancels the job.
  void start_job(const std::string& command, Json argument, Json token, const rpc::Reply& reply,
                 OnResult on_result);
  /// Converts a failure, as worker::failure_of() describes it, to an error whose data holds the LSP location.
  rpc::Error placed_error(const std::string& uri, const Json& failure);

  rpc::EventLoop& loop_;
  rpc::Endpoint& endpoint_;
  Workspace& workspace_;
  Schemas& schemas_;
  std::function<void(OpenDocument&)> publish_;
  std::list<rpc::Subscription> explaining_;  ///< The SQL queries that are being explained in the background.
  ReportViewer viewer_;
  std::map<std::string, rpc::Reply::Weak> by_progress_token_;
  std::uint64_t created_tokens_ = 0;
  worker::Pool pool_;
};

}  // namespace delprop::lsp
