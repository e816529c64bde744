#include "daemon/worker/arguments.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "daemon/rpc/error.h"
#include "engine/options.h"

namespace delprop::worker {
namespace {

/// A JSON value as the user would have typed it on the command line. Whole numbers such as 1e21 and 4.0 are
/// written as plain digits.
std::string option_text(const rpc::Json& value) {
  if (value.is_string()) return value;
  if (!value.is_number_float()) return rpc::to_text(value);
  const double number = value;
  return number == std::floor(number) ? fmt::format("{:.0f}", number) : rpc::to_text(value);
}

}  // namespace

const rpc::Json* field(const rpc::Json& object, const char* name) {
  const auto found = object.find(name);
  return found == object.end() || found->is_null() ? nullptr : &*found;
}

bool is_empty_string(const rpc::Json& value) {
  return value.is_string() && value.get_ref<const std::string&>().empty();
}

void refuse_field(std::string_view name, const rpc::Json& value, std::string_view wanted) {
  throw rpc::Error(rpc::ErrorCode::InvalidParams,
                   fmt::format("{} is {:.80}, and must be {}", name,
                               name == "database" ? "malformed" : rpc::to_text(value), wanted));
}

Request request_of(const rpc::Json& argument) {
  Request request;
  for (const RequestOption& option : request_options()) {
    if (!option.is_flag()) continue;
    const OptionText& text = option.text;
    const std::string name = field_name(text.name);
    const rpc::Json* value = field(argument, name.c_str());
    // Lua sends an empty list as {}, and a settings page sends 0 or "" for a limit that is not set.
    if (value != nullptr && value->empty() && text.repeats) request.given[text.name] = {};
    if (value == nullptr || value->empty() || is_empty_string(*value)) continue;
    if (name.ends_with("Limit") && option_text(*value) == "0") continue;
    if (text.repeats && !(value->is_array() && std::ranges::all_of(*value, &rpc::Json::is_string)))
      refuse_field(name, *value, "an array of strings");
    for (const rpc::Json& item : text.repeats ? *value : rpc::Json::array({*value})) {
      if (item.is_structured() || !set_option(request, text.name, option_text(item)))
        refuse_field(name, item, text.wanted_phrase());
    }
  }
  return request;
}

std::optional<double> time_limit_of(const rpc::Json& value) {
  return request_of({{"timeLimit", value}}).search.time_limit;
}

std::optional<std::uint64_t> memory_limit_of(const rpc::Json& value) {
  return request_of({{"memoryLimit", value}}).search.memory_limit;
}

}  // namespace delprop::worker
