#include "daemon/lsp/server.h"

#include <nlohmann/json.hpp>

#include "base/address.h"
#include "daemon/lsp/process.h"
#include "daemon/lsp/routes.h"
#include "daemon/lsp/workspace/changes.h"
#include "daemon/lsp/workspace/publish.h"
#include "daemon/rpc/uri.h"
#include "daemon/worker/arguments.h"

namespace delprop::lsp {
namespace {

/// How often the data files are checked for changes. Unlike file watchers, polling works with every client,
/// on network drives, and for files whose folder does not exist yet.
constexpr std::chrono::milliseconds kPollInterval{500};

std::int64_t version_of(const Json& text_document, std::int64_t otherwise) {
  const Json* version = worker::field(text_document, "version");
  return version != nullptr && version->is_number_integer() ? version->get<std::int64_t>() : otherwise;
}

std::size_t hash_of(const std::vector<Diagnostic>& diagnostics) {
  std::string all;
  for (const Diagnostic& diagnostic : diagnostics)
    all += std::to_string(diagnostic.span.begin) + diagnostic.message;
  return std::hash<std::string>()(all);
}

}  // namespace

Server::Server(rpc::EventLoop& loop, Settings defaults, Hooks hooks)
    : loop_(loop),
      defaults_(std::move(defaults)),
      on_exit_(std::move(hooks.on_exit)),
      endpoint_({std::bind_front(&Server::handle_request, this),
                 std::bind_front(&Server::handle_notification, this)},
                std::move(hooks.write)),
      workspace_{.settings = defaults_},
      schemas_(loop, workspace_, std::bind_front(&Server::on_schema_change, this)),
      commands_(loop, endpoint_, workspace_, schemas_, std::bind_front(&Server::publish, this)) {}

void Server::receive(std::string_view bytes) {
  endpoint_.receive(bytes);
}

void Server::stop() {
  stopped_ = true;
  publishing_ = watching_ = nullptr;
  for (auto& [key, open] : workspace_.documents) open.sql.fetching = nullptr;
  endpoint_.cancel_all();
}

void Server::handle_request(const std::string& method, const Json& params, const rpc::Reply& reply) {
  using enum rpc::ErrorCode;
  if (shut_down_ || stopped_) throw rpc::Error(InvalidRequest, "the server is shutting down");
  if (method == "initialize") {
    if (initialized_) throw rpc::Error(InvalidRequest, "the server is already initialized");
    return reply.result(initialize(params));
  }
  if (!initialized_) throw rpc::Error(ServerNotInitialized, "send initialize first");
  publish_edited();
  if (const Feature feature = feature_for(method)) {
    OpenDocument& open = workspace_.at(params.at("textDocument").at("uri"));
    if (!is_offered(method, open)) return reply.result(nullptr);
    const auto answer = [this, feature, params, reply] {
      reply.guard([&] {
        DocumentRequest request(workspace_, params);
        reply.result(feature(request));
      });
    };
    // A database server may take any time to give its schema, so the request does not wait for one.
    if (schemas_.update(open) && is_address(open.sql.location)) return answer();
    schemas_.when_ready(open, answer);
  } else if (method == "workspace/executeCommand") {
    commands_.execute(params, reply);
  } else if (method == "workspace/symbol") {
    reply.result(symbols_.find(workspace_, params.at("query")));
  } else if (method == "shutdown") {
    shut_down_ = true;
    endpoint_.cancel_all();
    reply.result(nullptr);
  } else {
    throw rpc::Error(MethodNotFound, "unknown method " + method);
  }
}

void Server::handle_notification(const std::string& method, const Json& params) {
  if (stopped_) return;
  if (method == "exit") return on_exit_();
  if (!initialized_ || shut_down_) return;
  if (method == "textDocument/didChange") {
    change_document(params);
  } else if (method == "textDocument/didOpen") {
    open_document(params);
  } else if (method == "textDocument/didClose") {
    close_document(params);
  } else if (method == "textDocument/didSave" || method == "workspace/didChangeWatchedFiles") {
    for (auto& [key, open] : workspace_.documents) {
      if (method == "textDocument/didSave" && Schemas::forget_if_faulty(open)) publish(open);
    }
    check_files();
  } else if (method == "initialized") {
    ask_for_configuration();
  } else if (method == "workspace/didChangeConfiguration") {
    const Json& ours = descend(params, {"settings", "delprop"});
    if (ours.is_null()) return ask_for_configuration();
    configure(ours);
  } else if (method == "workspace/didChangeWorkspaceFolders") {
    change_folders(params.at("event").at("added"), params.at("event").at("removed"));
    for (auto& [key, open] : workspace_.documents) publish(open);
  } else if (method == "window/workDoneProgress/cancel") {
    commands_.cancel_progress(params.at("token"));
  }
}

Json Server::initialize(const Json& params) {
  workspace_.client = read_client(params);
  if (const Json* folders = worker::field(params, "workspaceFolders");
      folders != nullptr && !folders->empty()) {
    change_folders(*folders, {});
  } else if (const Json* root = worker::field(params, "rootUri")) {
    change_folders(Json::array({{{"uri", *root}}}), {});
  }
  if (const Json* options = worker::field(params, "initializationOptions")) configure(*options);
  // A process that cannot be seen now lives in another container, and its number means nothing here.
  const Json* process = worker::field(params, "processId");
  if (process != nullptr && process->is_number_integer() && is_running(*process)) editor_process_ = *process;
  initialized_ = true;
  schedule_poll();
  return {{"capabilities", server_capabilities(workspace_.client)},
          {"serverInfo", {{"name", "delprop"}, {"version", DELPROP_VERSION}}}};
}

void Server::change_folders(const Json& added, const Json& removed) {
  const auto path_of = [](const Json& folder) {
    return rpc::path_of_uri(folder.at("uri").get<std::string>());
  };
  for (const Json& folder : removed) std::erase(workspace_.folders, path_of(folder));
  for (const Json& folder : added) workspace_.folders.push_back(path_of(folder));
  std::erase(workspace_.folders, "");
}

void Server::configure(const Json& settings) {
  const Settings before = workspace_.settings;
  for (const std::string& complaint : update_settings(settings, defaults_, workspace_.settings)) {
    endpoint_.notify("window/showMessage", {{"type", MessageType::Warning}, {"message", complaint}});
  }
  if (!initialized_) return;
  if (before.inlay_hints != workspace_.settings.inlay_hints && workspace_.client.refreshes_hints) {
    endpoint_.request("workspace/inlayHint/refresh", nullptr);
  }
  if (before.code_lens != workspace_.settings.code_lens && workspace_.client.refreshes_lenses) {
    endpoint_.request("workspace/codeLens/refresh", nullptr);
  }
  for (auto& [key, open] : workspace_.documents) {
    if (before.trusted != workspace_.settings.trusted || open.sql.is_withheld) open.sql.location.clear();
    publish(open);
  }
}

void Server::ask_for_configuration() {
  if (!workspace_.client.has_configuration) return;
  endpoint_.request("workspace/configuration", Json::parse(R"({"items": [{"section": "delprop"}]})"),
                    [this](const Json* sections) {
                      if (sections != nullptr && sections->is_array() && !sections->empty()) {
                        configure(sections->front());
                      }
                    });
}

void Server::open_document(const Json& params) {
  const Json& item = params.at("textDocument");
  const std::string uri = item.at("uri");
  const Json id = item.value("languageId", Json());
  const bool is_sql = id == "sql" || (id != "datalog" && uri.ends_with(".sql"));
  OpenDocument& open =
      workspace_.open(uri, version_of(item, 0), item.at("text"), is_sql ? Language::Sql : Language::Datalog);
  open.edited = true;
  publish(open);
}

void Server::change_document(const Json& params) {
  const Json& item = params.at("textDocument");
  OpenDocument& open = workspace_.at(item.at("uri"));
  // All the changes are parsed before any is applied, so that a malformed one leaves the text as it was.
  apply_changes(params.at("contentChanges").get<std::vector<ContentChange>>(), workspace_.client.encoding,
                open.document);
  open.version = version_of(item, open.version + 1);
  open.edited = true;
  open.solve_warnings.clear();
  // Edits that have already arrived go first, so a burst of them is analysed once.
  if (!publishing_) publishing_ = loop_.after({}, [this] { publish_edited(); });
}

void Server::close_document(const Json& params) {
  const std::string uri = workspace_.at(params.at("textDocument").at("uri")).uri;
  workspace_.close(uri);
  commands_.document_closed(uri);
  endpoint_.notify("textDocument/publishDiagnostics", {{"uri", uri}, {"diagnostics", Json::array()}});
}

void Server::publish(OpenDocument& open) {
  endpoint_.log_faults("analysing " + open.uri, [&] {
    // The schema of local files arrives quickly, so publishing waits for it and the verdicts do not flicker.
    if (open.is_enabled() && schemas_.update(open) && !is_address(open.sql.location)) return;
    const bool edited = std::exchange(open.edited, false);
    auto data_diagnostics = open.data_checks.run(open.document, workspace_.data_folder(open)).diagnostics;
    data_diagnostics.insert(data_diagnostics.end(), open.solve_warnings.begin(), open.solve_warnings.end());
    if (open.is_enabled() && !open.sql.failure.empty()) {
      data_diagnostics.push_back({open.sql.is_withheld ? Severity::Information : Severity::Warning,
                                  "database", open.sql.failure, open.document.lines().line_span(0)});
    }
    const std::size_t hash = hash_of(data_diagnostics);
    if (std::exchange(open.published_data_hash, hash) == hash && !edited) return;
    endpoint_.notify_text("textDocument/publishDiagnostics",
                          diagnostics_params(open, workspace_.positions(open), data_diagnostics));
  });
}

void Server::on_schema_change(OpenDocument& open) {
  open.edited = true;
  publish(open);
  if (workspace_.client.refreshes_hints) endpoint_.request("workspace/inlayHint/refresh", nullptr);
  if (workspace_.client.refreshes_lenses) endpoint_.request("workspace/codeLens/refresh", nullptr);
}

void Server::publish_edited() {
  publishing_ = nullptr;
  for (auto& [key, open] : workspace_.documents) {
    if (open.edited) publish(open);
  }
}

void Server::check_files() {
  for (auto& [key, open] : workspace_.documents) {
    if (open.data_checks.forget_changed_files() || Schemas::forget_if_changed(open)) publish(open);
  }
}

void Server::schedule_poll() {
  watching_ = loop_.after(kPollInterval, [this] {
    if (editor_process_ != 0 && !is_running(editor_process_)) return on_exit_();
    if (!shut_down_) check_files();
    schedule_poll();
  });
}

}  // namespace delprop::lsp
