#include "daemon/worker/arguments.h"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "daemon/rpc/error.h"
#include "engine/request.h"

namespace delprop::worker {

const rpc::Json* field(const rpc::Json& object, const char* name) {
  const auto found = object.find(name);
  return found == object.end() || found->is_null() ? nullptr : &*found;
}

void refuse_field(std::string_view name, const rpc::Json& value, std::string_view wanted) {
  throw rpc::Error(rpc::ErrorCode::InvalidParams,
                   fmt::format("{} is {:.80}, and must be {}", name, rpc::to_text(value), wanted));
}

std::optional<double> time_limit_of(const rpc::Json& value) {
  if (value.is_null() || value == 0) return std::nullopt;
  if (!value.is_number() || value < 0) refuse_field("timeLimit", value, "a number of seconds");
  return value.get<double>();
}

std::optional<std::uint64_t> memory_limit_of(const rpc::Json& value) {
  const std::string text = value.is_string() ? value.get<std::string>() : rpc::to_text(value);
  if (value.is_null() || text.empty() || text == "0") return std::nullopt;
  const auto bytes = parse_size(text);
  if (!bytes) refuse_field("memoryLimit", value, R"(a number of bytes, or a size such as "2G")");
  return bytes;
}

std::vector<std::string> protected_relations(const rpc::Json& argument) {
  const rpc::Json* names = field(argument, "protect");
  if (names == nullptr || names->empty()) return {};
  if (!names->is_array() || !std::ranges::all_of(*names, &rpc::Json::is_string)) {
    refuse_field("protect", *names, "an array of names of relations");
  }
  return names->get<std::vector<std::string>>();
}

}  // namespace delprop::worker
