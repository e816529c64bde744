#pragma once

#include <string>
#include <utility>
#include <vector>

#include "base/control.h"
#include "base/fault.h"

namespace delprop {

struct EdgeList {
  std::vector<std::pair<std::string, std::string>> edges;
  std::vector<Notice> notices;
};

/// Reads the distinct pairs in a text file of two columns and no header. Throws Fault.
EdgeList read_edge_list(const std::string& path, const Control& control);

}  // namespace delprop
