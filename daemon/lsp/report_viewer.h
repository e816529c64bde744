#pragma once

#include <string>

#include "daemon/lsp/workspace/client.h"
#include "daemon/rpc/endpoint.h"

namespace delprop::lsp {

/// Shows text reports in an editor that has no plugin to do it. Its temporary files go when it does.
class ReportViewer {
 public:
  explicit ReportViewer(rpc::Endpoint& endpoint) : endpoint_(endpoint) {}
  ReportViewer(const ReportViewer&) = delete;
  ReportViewer& operator=(const ReportViewer&) = delete;
  ~ReportViewer();

  void show(const ClientCapabilities& client, const std::string& view, const std::string& text);

 private:
  /// Returns the file's path, or nothing if it could not be written.
  std::string save(const std::string& view, const std::string& text);

  rpc::Endpoint& endpoint_;
  std::string folder_;
  int saved_ = 0;
};

}  // namespace delprop::lsp
