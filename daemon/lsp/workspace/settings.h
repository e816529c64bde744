#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "daemon/lsp/workspace/protocol.h"

namespace delprop::lsp {

struct Settings {
  bool inlay_hints = true;
  bool code_lens = true;
  std::string data_folder;
  std::string database;
  bool trusted = true;
  std::optional<double> time_limit;
  std::optional<std::uint64_t> memory_limit;

  friend bool operator==(const Settings&, const Settings&) = default;
};

/// Changes the settings that `json` names. One that is malformed keeps its value, and gets a complaint.
std::vector<std::string> update_settings(const Json& json, const Settings& defaults, Settings& settings);

}  // namespace delprop::lsp
