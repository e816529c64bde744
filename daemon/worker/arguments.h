// The fields that commands and settings share. A malformed one throws rpc::Error with InvalidParams.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "daemon/rpc/json_text.h"
#include "engine/request.h"

namespace delprop::worker {

/// Null if the member is missing or null, or if `object` is none.
const rpc::Json* field(const rpc::Json& object, const char* name);

bool is_empty_string(const rpc::Json& value);

[[noreturn]] void refuse_field(std::string_view name, const rpc::Json& value, std::string_view wanted);

/// Reads a limit in seconds. Null and 0 mean that there is none.
std::optional<double> time_limit_of(const rpc::Json& value);
/// Reads a limit in bytes. Null, 0 and "" mean that there is none.
std::optional<std::uint64_t> memory_limit_of(const rpc::Json& value);

/// Builds a request, without its file, from the fields that are named after the options.
Request request_of(const rpc::Json& argument);

}  // namespace delprop::worker
