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

/// Seconds; empty for null or 0.
std::optional<double> time_limit_of(const rpc::Json& value);
/// Bytes; empty for null, 0 or "".
std::optional<std::uint64_t> memory_limit_of(const rpc::Json& value);

/// From the fields named after the options; without its file.
Request request_of(const rpc::Json& argument);

}  // namespace delprop::worker
