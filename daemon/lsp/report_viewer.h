#pragma once

#include <string>

#include "daemon/lsp/workspace/client.h"
#include "daemon/rpc/endpoint.h"

namespace delprop::lsp {

/// Shows text reports in an editor that has no plugin to do it. The destructor removes the temporary files.
class ReportViewer {
 public:
  explicit ReportViewer(rpc::Endpoint& endpoint) : endpoint_(endpoint) {}
  ReportViewer(const ReportViewer&) = delete;
  ReportViewer& operator=(const ReportViewer&) = delete;
  ~ReportViewer();

  /// Has the client open the text as a temporary file named after `view`, or failing that show it as a
  /// message.
  void show(const ClientCapabilities& client, const std::string& view, const std::string& text);

 private:
  /// Writes the text to a new temporary file. Returns its path, or an empty string if it could not be
  /// written.
  std::string save(const std::string& view, const std::string& text);

  rpc::Endpoint& endpoint_;
  std::string folder_;
  int saved_ = 0;
};

}  // namespace delprop::lsp
