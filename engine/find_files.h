#pragma once

#include <string>
#include <vector>

namespace delprop {

/// The paths, each once, with each folder replaced by the .dl and .cq files under it, in order of name. The
/// search passes over hidden names, node_modules and links to folders. Throws Fault.
std::vector<std::string> find_query_files(const std::vector<std::string>& paths);

}  // namespace delprop
