#pragma once

#include <string>
#include <utility>
#include <vector>

#include "solver/core/control.h"

namespace delprop {

/// The distinct pairs in a file of two columns and no header, in any dialect. Throws Fault.
std::vector<std::pair<std::string, std::string>> read_edge_list(const std::string& path,
                                                                const Control& control);

}  // namespace delprop
