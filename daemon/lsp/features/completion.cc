#include "analysis/editor/completion.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "analysis/editor/signature.h"
#include "analysis/sql/completion.h"
#include "daemon/lsp/features/features.h"
#include "data/load/preview.h"

namespace delprop::lsp {
namespace {

constexpr std::size_t kMaxFolderEntries = 5'000;
/// InsertTextFormat.Snippet in LSP.
constexpr int kSnippetFormat = 2;

/// The number of the closest CompletionItemKind in LSP.
int completion_item_kind(editor::CompletionKind kind) {
  using enum editor::CompletionKind;
  switch (kind) {
    case Query:
      return 3;  // Function
    case Column:
      return 5;  // Field
    case Variable:
      return 6;
    case Relation:
      return 7;  // Class
    case Type:
      return 8;  // Interface
    case Option:
      return 10;  // Property
    case Keyword:
      return 14;
    case File:
      return 17;
    case Folder:
      return 19;
    case Value:
      break;
  }
  return 12;
}

std::vector<std::string> folder_entries(const std::filesystem::path& folder) {
  std::vector<std::string> names;
  std::error_code error;
  for (std::filesystem::directory_iterator entry(folder, error), end;
       !error && entry != end && names.size() < kMaxFolderEntries; entry.increment(error)) {
    const std::string name = entry->path().filename();
    std::error_code ignored;
    if (name.starts_with('.') || name.ends_with(".dl") || name.ends_with(".cq")) continue;
    names.push_back(entry->is_directory(ignored) ? name + '/' : name);
  }
  std::ranges::sort(names);
  return names;
}

editor::Completions complete_sql(const DocumentRequest& request) {
  const auto [replaced, items] =
      sql::complete(request.document.text(), request.offset(), request.document.schema());
  editor::Completions found{replaced};
  for (const sql::Suggestion& item : items) {
    using enum editor::CompletionKind;
    found.items.push_back({.label = item.label,
                           .kind = item.is_column ? Column : Relation,
                           .detail = item.detail,
                           .text = item.text});
  }
  return found;
}

}  // namespace

Json completion(DocumentRequest& request) {
  const std::filesystem::path folder = request.workspace.data_folder(request.open);
  const editor::DataLookup data{
      .list_folder = [&](const std::string& inner) { return folder_entries(folder / inner); },
      .read_header =
          [&](const Relation& relation) { return preview_inputs(relation, folder).front().header; }};
  const auto [replaced, found] = request.document.language() == Language::Sql
                                     ? complete_sql(request)
                                     : editor::complete(request.document, request.offset(), data);
  const Range range = request.positions.range(replaced);

  Json items = Json::array();
  for (const editor::CompletionItem& item : found) {
    const bool as_snippet = request.workspace.client.snippets && !item.snippet.empty();
    const std::string& plain = item.text.empty() ? item.label : item.text;
    Json json{{"label", item.label},
              {"kind", completion_item_kind(item.kind)},
              {"filterText", plain},  // Without it, Neovim filters nothing.
              {"sortText", fmt::format("{:06}", items.size())},
              {"textEdit", RangeEdit{range, as_snippet ? item.snippet : plain}}};
    if (!item.detail.empty()) json["detail"] = item.detail;
    if (as_snippet) json["insertTextFormat"] = kSnippetFormat;
    items.push_back(std::move(json));
  }
  return {{"isIncomplete", false}, {"items", std::move(items)}};
}

Json signature_help(DocumentRequest& request) {
  const auto help = editor::signature_help(request.document, request.offset());
  if (!help) return nullptr;
  const ClientCapabilities& client = request.workspace.client;
  Json parameters = Json::array();
  std::uint32_t start = count_units(help->signature.relation + "(", client.encoding);
  for (const editor::Parameter& parameter : help->signature.parameters) {
    const std::uint32_t end = start + count_units(parameter.label(), client.encoding);
    parameters.emplace_back()["label"] =
        client.parameter_offsets ? Json{start, end} : Json(parameter.label());
    start = end + count_units(", ", client.encoding);
  }
  const Json signature{{"label", help->signature.label()}, {"parameters", parameters}};
  return {
      {"signatures", Json::array({signature})}, {"activeSignature", 0}, {"activeParameter", help->argument}};
}

}  // namespace delprop::lsp
