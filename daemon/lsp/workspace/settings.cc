#include "daemon/lsp/workspace/settings.h"

#include <nlohmann/json.hpp>

#include "daemon/rpc/error.h"
#include "daemon/worker/arguments.h"

namespace delprop::lsp {
namespace {

bool switch_of(const std::string& name, const Json& value) {
  if (!value.is_null() && !value.is_boolean()) worker::refuse_field(name, value, "true or false");
  return value != false;
}

void update_setting(const std::string& name, const Json& value, const Settings& defaults,
                    Settings& settings) {
  if (name == "inlayHints") {
    settings.inlay_hints = switch_of(name, value);
  } else if (name == "codeLens") {
    settings.code_lens = switch_of(name, value);
  } else if (name == "trusted") {
    settings.trusted = switch_of(name, value);
  } else if (name == "dataFolder" || name == "database") {
    if (!value.is_null() && !value.is_string()) worker::refuse_field(name, value, "a path");
    const auto place = name == "database" ? &Settings::database : &Settings::data_folder;
    settings.*place =
        value.is_null() || worker::is_empty_string(value) ? defaults.*place : value.get<std::string>();
  } else if (name == "timeLimit") {
    const auto seconds = worker::time_limit_of(value);
    settings.time_limit = seconds ? seconds : defaults.time_limit;
  } else if (name == "memoryLimit") {
    const auto bytes = worker::memory_limit_of(value);
    settings.memory_limit = bytes ? bytes : defaults.memory_limit;
  }
}

}  // namespace

std::vector<std::string> update_settings(const Json& json, const Settings& defaults, Settings& settings) {
  std::vector<std::string> complaints;
  if (!json.is_object()) return complaints;
  for (const auto& [name, value] : json.items()) {
    try {
      update_setting(name, value, defaults, settings);
    } catch (const rpc::Error& error) {
      complaints.push_back(std::string("The delprop setting ") + error.what() + ".");
    }
  }
  return complaints;
}

}  // namespace delprop::lsp
