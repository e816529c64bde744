// Fetches the schemas of the databases that SQL documents read. The fetching happens off the event loop, so
// that a slow or broken connection never holds up an edit.
#pragma once

#include <functional>

#include "daemon/lsp/workspace/workspace.h"
#include "daemon/rpc/event_loop.h"

namespace delprop::lsp {

class Schemas {
 public:
  /// `on_change` runs when a document's schema, or the reason that it has none, has arrived.
  Schemas(rpc::EventLoop& loop, Workspace& workspace, std::function<void(OpenDocument&)> on_change)
      : loop_(loop), workspace_(workspace), on_change_(std::move(on_change)) {}

  /// Starts to fetch the schema that a SQL document lacks, if any. Returns whether a fetch is under way.
  bool update(OpenDocument& open);
  /// Runs `proceed` once the document's schema is fetched, or at once if there is nothing to fetch.
  void when_ready(OpenDocument& open, std::function<void()> proceed);
  /// Records that the user ran a command on a SQL document. That turns its diagnostics on, allows connecting
  /// to its server, and retries a fetch that failed.
  void opt_in(OpenDocument& open);
  /// Forgets a local schema if the document has errors, since a folder may then be read in another dialect.
  /// Returns whether it did.
  static bool forget_if_faulty(OpenDocument& open);

  /// Forgets a schema whose files have changed, and says whether it did.
  static bool forget_if_changed(OpenDocument& open);

 private:
  void fetch(OpenDocument& open, const std::string& location);

  rpc::EventLoop& loop_;
  Workspace& workspace_;
  std::function<void(OpenDocument&)> on_change_;
};

}  // namespace delprop::lsp
