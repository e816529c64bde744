#pragma once

#include <string>
#include <string_view>

namespace delprop::rpc {

/// The absolute path that a `file:` URI names on this machine; empty for any other URI.
std::string path_of_uri(std::string_view uri);
std::string uri_of_path(std::string_view absolute_path);

}  // namespace delprop::rpc
