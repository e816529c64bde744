#pragma once

#include <exception>

#include "daemon/rpc/json_text.h"

namespace delprop::worker {

/// Why a job failed: {code, message}, with {path, line} in a data file or {begin, end} in the query's text.
rpc::Json failure_of(const std::exception& fault);

}  // namespace delprop::worker
