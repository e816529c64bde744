// Hardness that can be run: a database on which solving the query solves a problem on a graph.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/model/query.h"

namespace delprop {

/// For vertex cover a name is one vertex wherever it stands. For the other problems the graph is bipartite,
/// and a left and a right vertex may have the same name.
struct GraphEdge {
  std::string left;
  std::string right;
  friend auto operator<=>(const GraphEdge&, const GraphEdge&) = default;
};

struct WitnessTable {
  std::string relation;
  std::string file;  ///< The plain file name by which the query text links it.
  std::vector<std::vector<std::string>> tuples;
  std::string content;  ///< The tuples, as that file must hold them.
};

struct Witness {
  std::string problem;     ///< "partial-vertex-cover", "minimum-k-union" or "vertex-cover"
  std::string meaning;     ///< Sentences on how to read a solution.
  std::string query_text;  ///< For `query.dl`, beside the tables' files.
  std::vector<WitnessTable> tables;
  std::size_t edges = 0;  ///< Distinct ones.
  /// In decimal: covering j edges is removing j times this many answers. Empty for vertex cover.
  std::string answers_per_edge;
  std::size_t extra_cost = 0;  ///< For vertex cover: what removing every answer costs besides the cover.
  std::string left_relation;   ///< Deleting one of its tuples picks a left vertex.
  std::string right_relation;
  std::string edge_relation;
};

/// Encodes the graph as data. Gives nothing unless the query, as declared, is NP-hard.
std::optional<Witness> build_witness(const Query& query, std::vector<GraphEdge> edges);

}  // namespace delprop
