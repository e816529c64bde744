// A job as the worker understands it: the argument of `delprop.solve`, `.curve` or `.row`, checked.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "daemon/report/render.h"
#include "engine/request.h"

namespace delprop::worker {

struct Order {
  Request request;
  std::string uri;
  bool is_curve = false;
  std::string result_id;           ///< If set, that result is shown again, and nothing is solved.
  std::optional<std::size_t> row;  ///< For `delprop.row`: a place in that result's deletions.
  std::string format_name;         ///< Empty for the command's own JSON.
  Format format = Format::Json;
  std::size_t max_points = 0;  ///< 0 for all.
};

/// Throws rpc::Error if the argument is malformed.
Order parse_order(std::string_view job);

}  // namespace delprop::worker
