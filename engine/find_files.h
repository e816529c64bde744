#pragma once

#include <string>
#include <vector>

namespace delprop {

/// The paths, each once, with each folder replaced by the query files under it, in order of name: .dl, .cq,
/// and .sql with a `delprop:` comment. It passes over hidden names, node_modules and links to folders. Throws
/// Fault.
std::vector<std::string> find_query_files(const std::vector<std::string>& paths);

}  // namespace delprop
