#pragma once

#include <exception>

#include "daemon/rpc/json_text.h"

namespace delprop::worker {

/// Describes why a job failed, as {code, message}. A fault in a data file adds {path, line}, and one in the
/// query's text adds the byte offsets {begin, end}.
rpc::Json failure_of(const std::exception& fault);

}  // namespace delprop::worker
