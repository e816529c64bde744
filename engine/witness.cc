#include "engine/witness.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "data/load/edge_list.h"
#include "data/text/output_file.h"
#include "data/text/text_file.h"
#include "engine/explain.h"

namespace delprop {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kSignature =
    "// Written by `delprop witness`, which may replace this file and its data.\n";

std::vector<GraphEdge> read_graph(const std::string& path, std::vector<Message>& warnings,
                                  const Control& control) {
  // Taking the busiest vertex first needs four vertices for these six edges, and the best cover three.
  if (path.empty())
    return {{"u0", "v1"}, {"u0", "v2"}, {"u0", "v3"}, {"u1", "v1"}, {"u2", "v2"}, {"u3", "v3"}};
  std::vector<GraphEdge> edges;
  EdgeList list = read_edge_list(path, control);
  std::ranges::move(to_messages(list.notices, {}), std::back_inserter(warnings));
  edges.reserve(list.edges.size());
  for (auto& [left, right] : list.edges) edges.push_back({std::move(left), std::move(right)});
  if (edges.empty())
    throw Fault("the graph has no edges; give one on each line, as two columns", {.path = path});
  return edges;
}

Witness build_or_refuse(const Explanation& chosen, std::vector<GraphEdge> edges) {
  if (std::optional<Witness> witness = build_witness(chosen.query, std::move(edges)))
    return std::move(*witness);
  throw Fault(fmt::format("{} has no witness: that needs an NP-hard query, and its verdict is {}",
                          chosen.query.name, verdict_name(chosen.classification.verdict)),
              {.span = chosen.query.span});
}

/// Throws Fault if one of the files exists, unless an earlier witness wrote it and it is no input of this
/// one.
void refuse_to_replace(const std::vector<std::string>& files, const std::string& query_file,
                       const std::string& graph) {
  std::error_code error;
  const std::string earlier =
      fs::is_regular_file(files.front(), error) ? read_text_file(files.front()).text : "";
  for (const std::string& file : files) {
    if (!fs::exists(fs::symlink_status(file, error))) continue;
    const bool ours = earlier.starts_with(kSignature) &&
                      (file == files.front() ||
                       earlier.find(fs::path(file).filename().string() + '"') != std::string::npos);
    if (ours && !fs::equivalent(file, query_file, error) && !fs::equivalent(file, graph, error)) continue;
    throw Fault("the witness would replace this file; give --out a new folder", {.path = file});
  }
}

}  // namespace

WitnessResult write_witness(const Request& request, const std::string& graph, const std::string& folder,
                            const Control& control) {
  Explanation chosen = explain(request);
  WitnessResult result{chosen.query.name,
                       build_or_refuse(chosen, read_graph(graph, chosen.warnings, control)),
                       {fs::path(folder) / "query.dl"},
                       std::move(chosen.warnings)};
  const std::vector<WitnessTable>& tables = result.witness.tables;
  for (const WitnessTable& table : tables) result.files.push_back(fs::path(folder) / table.file);
  refuse_to_replace(result.files, request.file.path, graph);

  std::error_code error;
  fs::create_directories(folder, error);
  if (error) throw Fault("cannot make this folder: " + error.message(), {.path = folder});
  write_whole_file(result.files.front(), std::string(kSignature) + result.witness.query_text);
  for (std::size_t i = 0; i < tables.size(); ++i) write_whole_file(result.files[i + 1], tables[i].content);
  return result;
}

}  // namespace delprop
