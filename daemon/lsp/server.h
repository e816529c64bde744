// One client's conversation: its life cycle, the text it keeps in step, and the dispatch of its requests.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "daemon/lsp/commands.h"
#include "daemon/lsp/symbol_search.h"
#include "daemon/lsp/workspace/workspace.h"
#include "daemon/rpc/endpoint.h"
#include "daemon/rpc/event_loop.h"

namespace delprop::lsp {

class Server {
 public:
  struct Hooks {
    std::function<void(std::string bytes)> write;
    /// Runs when the client asks to exit, or its process ends. It must not destroy the server before it
    /// returns.
    std::function<void()> on_exit;
  };

  Server(rpc::EventLoop& loop, Settings defaults, Hooks hooks);

  void receive(std::string_view bytes);
  /// Answers every open request as cancelled, and handles no later message.
  void stop();
  /// The status is 0 only if the client asked for a shutdown.
  int exit_status() const { return shut_down_ ? 0 : 1; }

 private:
  void handle_request(const std::string& method, const Json& params, const rpc::Reply& reply);
  void handle_notification(const std::string& method, const Json& params);

  Json initialize(const Json& params);
  void change_folders(const Json& added, const Json& removed);
  void configure(const Json& settings);
  void ask_for_configuration();

  void open_document(const Json& params);
  void change_document(const Json& params);
  void close_document(const Json& params);

  /// Sends the diagnostics after an edit, or if the warnings on data files differ from those last sent.
  void publish(OpenDocument& open);
  void publish_edited();
  /// Publishes a SQL document's diagnostics again, and has the client refresh its hints and lenses.
  void on_schema_change(OpenDocument& open);
  /// Publishes again for each document whose data files have changed.
  void check_files();
  /// Starts the timer that keeps checking the data files, and whether the editor's process is alive.
  void schedule_poll();

  rpc::EventLoop& loop_;
  Settings defaults_;
  std::function<void()> on_exit_;
  rpc::Endpoint endpoint_;
  Workspace workspace_;
  Schemas schemas_;
  Commands commands_;
  SymbolSearch symbols_;
  rpc::Subscription publishing_;
  rpc::Subscription watching_;
  int editor_process_ = 0;  ///< The editor's process id; 0 if it is not watched.
  bool initialized_ = false;
  bool shut_down_ = false;
  bool stopped_ = false;
};

}  // namespace delprop::lsp
