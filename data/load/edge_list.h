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

/// The distinct pairs in a file of two columns and no header, in any dialect. Throws Fault.
EdgeList read_edge_list(const std::string& path, const Control& control);

}  // namespace delprop
