#include "engine/find_files.h"

#include <algorithm>
#include <filesystem>
#include <set>

#include "analysis/document.h"
#include "base/fault.h"
#include "data/text/text_file.h"

namespace delprop {
namespace {

namespace fs = std::filesystem;

/// Whether the path is a .sql file with a `delprop:` comment. Most SQL in a folder is written for other
/// tools.
bool opts_in(const fs::path& path) {
  try {
    return path.extension() == ".sql" && Document(read_text_file(path).text, Language::Sql).opts_in();
  } catch (const Fault&) {
    return false;
  }
}

void search(const fs::path& folder, std::vector<std::string>& found) {
  std::error_code error;
  std::vector<fs::directory_entry> entries(fs::directory_iterator(folder, error), {});
  if (error) throw Fault("cannot list this folder: " + error.message(), {.path = folder});
  std::ranges::sort(entries);
  for (const fs::directory_entry& entry : entries) {
    const fs::path& path = entry.path();
    if (path.filename().native().starts_with('.') || path.filename() == "node_modules") continue;
    if (entry.is_directory(error)) {
      if (!entry.is_symlink(error)) search(path, found);
    } else if (path.extension() == ".dl" || path.extension() == ".cq" || opts_in(path)) {
      found.push_back(path.native().starts_with("./") ? path.native().substr(2) : path.native());
    }
  }
}

}  // namespace

std::vector<std::string> find_query_files(const std::vector<std::string>& paths) {
  std::vector<std::string> found;
  std::error_code error;
  for (const std::string& path : paths) {
    if (path != "-" && fs::is_directory(path, error)) {
      search(path, found);
    } else {
      found.push_back(path);
    }
  }
  std::set<fs::path> seen;
  std::erase_if(found, [&](const std::string& path) {
    return !seen.insert(fs::absolute(path, error).lexically_normal()).second;
  });
  return found;
}

}  // namespace delprop
