// Reads the JSON fields that LSP commands and settings share. A malformed field throws rpc::Error with
// InvalidParams.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "daemon/rpc/json_text.h"
#include "engine/request.h"

namespace delprop::worker {

/// The member `name` of a JSON object. Returns null if the member is missing or null, or if `object` is not
/// an object.
const rpc::Json* field(const rpc::Json& object, const char* name);

bool is_empty_string(const rpc::Json& value);

/// Throws the error for a malformed field. It quotes the value, except that of "database", which may hold a
/// password.
[[noreturn]] void refuse_field(std::string_view name, const rpc::Json& value, std::string_view wanted);

/// Reads a limit in seconds. Null and 0 mean that there is none.
std::optional<double> time_limit_of(const rpc::Json& value);
/// Reads a limit in bytes. Null, 0 and "" mean that there is none.
std::optional<std::uint64_t> memory_limit_of(const rpc::Json& value);

/// Builds a request, without its file, from the fields that are named after the options.
Request request_of(const rpc::Json& argument);

}  // namespace delprop::worker
