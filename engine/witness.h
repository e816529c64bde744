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
  std::vector<std::string> files;  ///< The query file first.
  std::vector<Message> warnings;
};

/// Writes the database for the edge list in the file `graph`, or for a small built-in one if that is empty.
/// Only the files of an earlier witness are replaced. Throws JobError or Fault.
WitnessResult write_witness(const Request& request, const std::string& graph, const std::string& folder,
                            const Control& control);

}  // namespace delprop
