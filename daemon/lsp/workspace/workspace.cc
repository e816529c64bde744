#include "daemon/lsp/workspace/workspace.h"

#include <filesystem>

#include "base/address.h"
#include "daemon/rpc/error.h"
#include "daemon/rpc/uri.h"

namespace delprop::lsp {
namespace {

std::string document_key(const std::string& uri) {
  const std::string path = rpc::path_of_uri(uri);
  return path.empty() ? uri : path;
}

}  // namespace

OpenDocument& Workspace::open(const std::string& uri, std::int64_t version, std::string text,
                              Language language) {
  return documents[document_key(uri)] = {uri, rpc::path_of_uri(uri), version,
                                         Document(std::move(text), language)};
}

void Workspace::close(const std::string& uri) {
  documents.erase(document_key(uri));
}

OpenDocument* Workspace::find(const std::string& uri) {
  const auto found = documents.find(document_key(uri));
  return found == documents.end() ? nullptr : &found->second;
}

OpenDocument& Workspace::at(const std::string& uri) {
  OpenDocument* found = find(uri);
  if (found == nullptr) throw rpc::Error(rpc::ErrorCode::InvalidParams, uri + " is not open");
  return *found;
}

std::filesystem::path Workspace::root_of(const OpenDocument& open) const {
  namespace fs = std::filesystem;
  const fs::path own = fs::path(open.path).parent_path();
  std::string root;
  for (const std::string& folder : folders) {
    const bool holds_it = open.path.starts_with((fs::path(folder) / "").native());
    if (holds_it && folder.size() > root.size()) root = folder;
  }
  if (root.empty()) root = folders.empty() ? own.native() : folders.front();
  std::error_code ignored;
  return fs::current_path(ignored) / root;
}

std::string Workspace::data_folder(const OpenDocument& open) const {
  if (settings.data_folder.empty() && !open.path.empty())
    return std::filesystem::path(open.path).parent_path();
  return (root_of(open) / settings.data_folder).lexically_normal();
}

std::string Workspace::database(const OpenDocument& open) const {
  for (const QueryEntry& entry : open.document.queries()) {
    const Setting* named = last_setting(entry.settings, "database");
    if (named == nullptr) continue;
    return is_address(named->value) ? named->value
                                    : (std::filesystem::path(data_folder(open)) / named->value).native();
  }
  if (settings.database.empty() || is_address(settings.database)) return settings.database;
  return root_of(open) / settings.database;
}

QueryFile Workspace::source(const OpenDocument& open) const {
  const std::string name = open.path.empty() ? open.uri : open.path.substr(open.path.rfind('/') + 1);
  return {open.document.text(), name, open.path};
}

}  // namespace delprop::lsp
