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
  bool trusted = true;               ///< If false, the language server connects to no database server.
  std::optional<double> time_limit;  ///< In seconds.
  std::optional<std::uint64_t> memory_limit;  ///< In bytes.
};

inline constexpr const char* kUntrustedMessage =
    "this workspace is not trusted, so delprop connects to no server";

/// Changes the settings that `json` names. A malformed setting keeps its old value. Returns a message for the
/// user about each of those.
std::vector<std::string> update_settings(const Json& json, const Settings& defaults, Settings& settings);

}  // namespace delprop::lsp
