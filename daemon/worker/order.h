// A job as the worker understands it: the argument of `delprop.solve` or `delprop.curve`, checked.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "daemon/report/render.h"
#include "engine/request.h"
#include "solver/solver.h"

namespace delprop::worker {

struct Order {
  JobRequest request;
  std::string uri;
  std::optional<Goal> goal;  ///< Empty for a curve.
  std::string format_name;   ///< Empty for the command's own JSON.
  Format format = Format::Json;
  std::size_t max_points = 0;  ///< 0 for all.
  std::string identity;        ///< Equal for two orders that differ only in how the result is shown.
};

/// Throws rpc::Error if the argument is malformed.
Order parse_order(std::string_view job);

}  // namespace delprop::worker
