#include "daemon/rpc/uri.h"

#include <fmt/core.h>

#include <cctype>
#include <charconv>

namespace delprop::rpc {
namespace {

/// Removes a prefix, in any case, from the text. Returns whether it was there.
bool skip_prefix(std::string_view& text, std::string_view lower_case) {
  if (text.size() < lower_case.size()) return false;
  for (std::size_t i = 0; i < lower_case.size(); ++i) {
    if (std::tolower(static_cast<unsigned char>(text[i])) != lower_case[i]) return false;
  }
  text.remove_prefix(lower_case.size());
  return true;
}

}  // namespace

std::string path_of_uri(std::string_view uri) {
  if (!skip_prefix(uri, "file:")) return "";
  if (skip_prefix(uri, "//")) skip_prefix(uri, "localhost");
  if (!uri.starts_with('/')) return "";
  std::string path;
  while (!uri.empty()) {
    unsigned byte = 0;
    const bool escape = uri.size() >= 3 && uri.front() == '%' &&
                        std::from_chars(&uri[1], &uri[1] + 2, byte, 16).ptr == &uri[1] + 2;
    path += escape ? static_cast<char>(byte) : uri.front();
    uri.remove_prefix(escape ? 3 : 1);
  }
  return path.find('\0') == std::string::npos ? path : "";
}

std::string uri_of_path(std::string_view absolute_path) {
  std::string uri = "file://";
  for (const char character : absolute_path) {
    const auto byte = static_cast<unsigned char>(character);
    const bool plain =
        std::isalnum(byte) != 0 || std::string_view("/-._~").find(character) != std::string::npos;
    uri += plain ? std::string(1, character) : fmt::format("%{:02X}", byte);
  }
  return uri;
}

}  // namespace delprop::rpc
