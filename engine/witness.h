#pragma once

#include <string>
#include <vector>

#include "analysis/witness/witness.h"
#include "base/control.h"
#include "engine/request.h"

namespace delprop {

struct WitnessResult {
  std::string query;
  Witness witness;
  std::vector<std::string> files;  ///< The paths of the files written, the query file first.
  std::vector<Message> warnings;
};

/// Writes into `folder` a query file and data that encode a graph as an instance of the request's NP-hard
/// query. `graph` is the path of an edge list, or "" for a small built-in graph. Only the files of an earlier
/// witness are replaced. Throws JobError or Fault.
WitnessResult write_witness(const Request& request, const std::string& graph, const std::string& folder,
                            const Control& control);

}  // namespace delprop
