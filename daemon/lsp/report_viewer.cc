#include "daemon/lsp/report_viewer.h"

#include <fmt/core.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <nlohmann/json.hpp>

#include "daemon/rpc/uri.h"

namespace delprop::lsp {

ReportViewer::~ReportViewer() {
  std::error_code ignored;
  if (!folder_.empty()) std::filesystem::remove_all(folder_, ignored);
}

std::string ReportViewer::save(const std::string& view, const std::string& text) {
  if (folder_.empty()) {
    std::error_code error;
    std::string pattern = std::filesystem::temp_directory_path(error) / "delprop-XXXXXX";
    if (error || mkdtemp(pattern.data()) == nullptr) return "";
    folder_ = pattern;
  }
  // Each report gets a new name, or the editor would go on showing the old one.
  const std::string path = fmt::format("{}/{}-{}.txt", folder_, view, ++saved_);
  std::ofstream file(path);
  file << text << std::flush;
  return file ? path : "";
}

void ReportViewer::show(const ClientCapabilities& client, const std::string& view, const std::string& text) {
  const auto show_as_message = [this, text] {
    endpoint_.notify("window/showMessage", {{"type", MessageType::Info}, {"message", text}});
  };
  const std::string path = client.shows_documents ? save(view, text) : "";
  if (path.empty()) {
    show_as_message();
    return;
  }
  endpoint_.request("window/showDocument", {{"uri", rpc::uri_of_path(path)}, {"takeFocus", true}},
                    [show_as_message](const Json* result) {
                      if (result == nullptr || *result == Json{{"success", false}}) show_as_message();
                    });
}

}  // namespace delprop::lsp
