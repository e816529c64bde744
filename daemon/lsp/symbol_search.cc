#include "daemon/lsp/symbol_search.h"

#include <cctype>
#include <chrono>
#include <filesystem>

#include "base/fault.h"
#include "daemon/lsp/features/features.h"
#include "daemon/rpc/uri.h"
#include "data/text/text_file.h"

namespace delprop::lsp {
namespace {

constexpr std::size_t kMaxVisitedEntries = 50'000;
constexpr std::size_t kMaxIndexedBytes = std::size_t{1} << 20;
constexpr std::size_t kMaxFoundSymbols = 1'000;
constexpr std::chrono::milliseconds kIndexingTime{300};

/// Whether `pattern` is a subsequence of `name`, ignoring case.
bool matches_subsequence(std::string_view name, std::string_view pattern) {
  const auto lower = [](unsigned char byte) { return std::tolower(byte); };
  for (const char byte : name) {
    if (!pattern.empty() && lower(byte) == lower(pattern.front())) pattern.remove_prefix(1);
  }
  return pattern.empty();
}

std::vector<std::string> query_files_in(const std::string& folder) {
  namespace fs = std::filesystem;
  std::vector<std::string> files;
  std::error_code error;
  fs::recursive_directory_iterator entry(folder, fs::directory_options::skip_permission_denied, error);
  for (std::size_t visited = 0; !error && entry != fs::end(entry) && visited < kMaxVisitedEntries;
       ++visited, entry.increment(error)) {
    const std::string name = entry->path().filename();
    if (name.starts_with('.') || name == "node_modules") {
      entry.disable_recursion_pending();
    } else if (name.ends_with(".dl") || name.ends_with(".cq")) {
      files.push_back(entry->path());
    }
  }
  return files;
}

Json flat_symbols(const Document& document, const std::string& uri, PositionEncoding encoding) {
  Positions positions(document, encoding);
  Json flat = Json::array();
  flatten_symbols(editor::outline(document), "", uri, positions, flat);
  return flat;
}

Json symbols_on_disk(const std::string& path, PositionEncoding encoding) {
  try {
    return flat_symbols(Document(read_text_file(path, kMaxIndexedBytes).text), rpc::uri_of_path(path),
                        encoding);
  } catch (const Fault&) {
    return Json::array();  // The file is too large, or is not text.
  }
}

}  // namespace

void SymbolSearch::refresh(const Workspace& workspace) {
  auto earlier = std::exchange(files_, {});
  const auto deadline = std::chrono::steady_clock::now() + kIndexingTime;
  bool has_read = false;
  for (const std::string& folder : workspace.folders) {
    for (const std::string& path : query_files_in(folder)) {
      if (workspace.documents.contains(path)) continue;
      files_.insert(earlier.extract(path));
      IndexedFile& file = files_[path];
      const WatchStamp stamp = stamp_of(path);
      if (stamp == file.stamp || (has_read && std::chrono::steady_clock::now() > deadline)) continue;
      // A recent stamp cannot be trusted, so it is not kept, and the next search reads the file again.
      file = {stamp.is_recent() ? WatchStamp{} : stamp, symbols_on_disk(path, workspace.client.encoding)};
      has_read = true;
    }
  }
}

Json SymbolSearch::find(const Workspace& workspace, const std::string& pattern) {
  refresh(workspace);
  Json found = Json::array();
  const auto add_matches = [&](const Json& symbols) {
    for (const Json& symbol : symbols) {
      if (found.size() < kMaxFoundSymbols &&
          matches_subsequence(symbol["name"].get_ref<const std::string&>(), pattern)) {
        found.push_back(symbol);
      }
    }
  };
  for (const auto& [key, open] : workspace.documents) {
    add_matches(flat_symbols(open.document, open.uri, workspace.client.encoding));
  }
  for (const auto& [path, file] : files_) add_matches(file.symbols);
  return found;
}

}  // namespace delprop::lsp
