// A job as the worker understands it: the validated argument of `delprop.solve`, `delprop.curve` or
// `delprop.row`.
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
  std::string uri;  ///< The URI of the query's document.
  bool is_curve = false;
  std::string result_id;           ///< If set, that result is shown again, and nothing is solved.
  std::optional<std::size_t> row;  ///< For `delprop.row`: an index into the deletions of `result_id`.
  std::string format_name;         ///< The format asked for; empty for the command's own JSON.
  Format format = Format::Json;
  std::size_t max_points = 0;  ///< The most points of a curve to send; 0 for all.
};

/// Parses the content of a Tag::Job frame. Throws rpc::Error or WrongRequest if its argument is malformed.
Order parse_order(std::string_view job);

}  // namespace delprop::worker
